// Attaches a file as soon as it is chosen, since all else on a table's page saves itself.
// One that is too large is refused at once, and not after minutes of sending it.

import { byId, element } from "./dom.js";

export function attachWhenChosen(input) {
  const button = input.form.querySelector("button[value=attach]");
  button.hidden = true;
  input.addEventListener("change", () => {
    const tooLarge = [...input.files].filter((file) => file.size > Number(input.dataset.largest));
    const notice = (file) =>
      element("p", { className: "problem error" }, `${file.name} · ${input.dataset.tooLarge}`);
    byId("document-fault").replaceChildren(...tooLarge.map(notice));
    if (tooLarge.length) input.value = "";
    else if (input.files.length) button.click();
  });
}
