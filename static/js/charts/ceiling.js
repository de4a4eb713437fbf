// A slider that moves the ceiling along the cost curve. The server finds each mix.

import { byId, element } from "../dom.js";
import { DECIMAL_MARK } from "../language.js";
import { Figure } from "./figure.js";

// The fields that choose a ceiling.
const WAYS = ["ceiling", "cut", "highest_cost"];

function clearOthers(form, kept) {
  for (const name of WAYS) if (name !== kept) form.elements[name].value = "";
}

/** The index of the last stop at or above a ceiling in tonnes, or 0 if there is none. */
function stopAt(stops, ceiling) {
  if (!ceiling) return 0;
  const index = stops.findLastIndex((stop) => Number(stop.tonnes) >= Number(ceiling));
  return Math.max(0, index);
}

/** Resolves to the elements that show the cheapest mix on that page, or to a notice of failure. */
async function fetchMix(address, failure) {
  const page = await fetch(address).then(
    (response) => response.text(),
    () => "",
  );
  const plan = new DOMParser().parseFromString(page, "text/html").getElementById("plan");
  return plan?.children ?? [element("p", { className: "notice error", role: "alert" }, failure)];
}

export function startSlider(holder, figures) {
  const stops = JSON.parse(holder.querySelector("script").textContent).map(([tonnes, text, x]) => ({
    tonnes,
    text,
    x,
  }));
  const slider = holder.querySelector("input");
  const output = holder.querySelector("output");
  const form = byId("curve-form");
  const plan = byId("plan");
  const curve = figures.find(({ figure }) => figure.closest("#marginal"));
  let shown = figures.filter(({ figure }) => plan.contains(figure));
  let isFetching = false;

  slider.max = stops.length - 1;
  slider.value = stopAt(stops, holder.dataset.ceiling);
  holder.hidden = false;

  // The offer of a plan answers the form as it was, so it goes when the form changes.
  form.addEventListener("input", ({ target }) => {
    if (WAYS.includes(target.name)) clearOthers(form, target.name);
    const offer = plan.querySelector(".as-plan");
    offer?.replaceChildren(offer.dataset.outdated);
  });

  /** One request at a time, and then another if the slider has moved on meanwhile. */
  async function follow() {
    if (isFetching) return;
    isFetching = true;
    const wanted = slider.value;
    // The page's own filters, not those that were changed in the form but not shown.
    const address = new URL(location);
    for (const name of WAYS) address.searchParams.delete(name);
    address.searchParams.set("ceiling", stops[wanted].tonnes);
    const mix = await fetchMix(address, holder.dataset.failure);
    for (const figure of shown) figure.remove();
    plan.replaceChildren(...mix);
    shown = [...plan.querySelectorAll("figure.chart")].map((figure) => new Figure(figure));
    history.replaceState(null, "", address);
    isFetching = false;
    if (slider.value === wanted) plan.ariaBusy = "false";
    else follow();
  }

  slider.addEventListener("input", () => {
    const { tonnes, text, x } = stops[slider.value];
    output.value = text;
    slider.ariaValueText = text;
    form.elements.ceiling.value = tonnes.replace(".", DECIMAL_MARK);
    clearOthers(form, "ceiling");
    if (curve) {
      curve.spec.marks = [[text, x]];
      curve.chart.draw();
    }
    plan.ariaBusy = "true";
    follow();
  });
}
