// Refuses a file that is too large at once, and not after minutes of sending it.

import { byId, element } from "./dom.js";

export function checkSizes(input) {
  input.addEventListener("change", () => {
    const tooLarge = [...input.files].filter((file) => file.size > Number(input.dataset.largest));
    const notice = (file) =>
      element("p", { className: "problem error" }, `${file.name} · ${input.dataset.tooLarge}`);
    byId("document-fault").replaceChildren(...tooLarge.map(notice));
    if (tooLarge.length) input.value = "";
  });
}
