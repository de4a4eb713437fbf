// A slider that moves the ceiling along the cost curve. The server finds each mix.

import { element } from "../dom.js";
import { DECIMAL_MARK } from "../language.js";
import { Figure } from "./figure.js";

export function startSlider(holder, figures) {
  const stops = JSON.parse(holder.querySelector("script").textContent).map(([tonnes, text, x]) => ({
    tonnes,
    text,
    x,
  }));
  const [slider, output] = [holder.querySelector("input"), holder.querySelector("output")];
  const [form, plan] = [document.getElementById("curve-form"), document.getElementById("plan")];
  const curve = figures.find(({ figure }) => figure.closest("#marginal"));
  let shown = figures.filter(({ figure }) => plan.contains(figure));
  let isFetching = false;

  const asked = holder.dataset.ceiling;
  slider.max = stops.length - 1;
  slider.value = asked
    ? Math.max(
        0,
        stops.findLastIndex((stop) => Number(stop.tonnes) >= Number(asked)),
      )
    : 0;
  holder.hidden = false;

  /** One request at a time, and then another if the slider has moved on meanwhile. */
  async function follow() {
    if (isFetching) return;
    isFetching = true;
    const wanted = slider.value;
    // The page's own filters, not those that were changed in the form but not shown.
    const address = new URL(location);
    address.searchParams.set("ceiling", stops[wanted].tonnes);
    address.searchParams.delete("cut");
    const page = await fetch(address).then(
      (response) => response.text(),
      () => "",
    );
    const found = new DOMParser().parseFromString(page, "text/html").getElementById("plan");
    for (const figure of shown) figure.remove();
    plan.replaceChildren(
      ...(found?.children ?? [
        element("p", { className: "notice error", role: "alert" }, holder.dataset.failure),
      ]),
    );
    shown = [...plan.querySelectorAll("figure.chart")].map((figure) => new Figure(figure));
    history.replaceState(null, "", address);
    isFetching = false;
    if (slider.value === wanted) plan.ariaBusy = "false";
    else follow();
  }

  slider.addEventListener("input", () => {
    const { tonnes, text, x } = stops[slider.value];
    output.value = slider.ariaValueText = text;
    form.elements.ceiling.value = tonnes.replace(".", DECIMAL_MARK);
    form.elements.cut.value = "";
    if (curve) {
      curve.spec.marks[1] = [text, x, null];
      curve.chart.draw();
    }
    plan.ariaBusy = "true";
    follow();
  });
}
