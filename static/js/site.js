// Runs on every page. Everything here is an extra: the pages work without it.

import { attachWhenChosen } from "./documents.js";
import { startGrid } from "./grid/grid.js";
import { csrfToken } from "./grid/server.js";
import { sendUnsavedEdits } from "./grid/unsaved.js";
import { gettext } from "./language.js";
import { startMappingPage } from "./mapping.js";
import { keepUnsentTexts } from "./unsent.js";
import { showWaiting } from "./waiting.js";

const answers = document.querySelector("form[data-save]");
if (answers) startGrid(answers);
sendUnsavedEdits(document.getElementById("leftovers"));
keepUnsentTexts();
for (const input of document.querySelectorAll("[data-largest]")) attachWhenChosen(input);
for (const form of document.querySelectorAll("form[data-mapping]")) startMappingPage(form);
for (const button of document.querySelectorAll("[data-busy]")) showWaiting(button);

// Signing in again in another tab renews the token, so the one in the page may be out of date.
document.addEventListener("submit", (event) => {
  const token = event.target.elements.csrfmiddlewaretoken;
  if (token) token.value = csrfToken() || token.value;
});

for (const button of document.querySelectorAll("[data-print]")) {
  button.hidden = false;
  button.onclick = () => print();
}

for (const button of document.querySelectorAll("[data-copy]")) {
  button.hidden = !navigator.clipboard;
  button.onclick = async () => {
    await navigator.clipboard.writeText(document.getElementById(button.dataset.copy).value);
    button.textContent = gettext("Copied");
  };
}

for (const button of document.querySelectorAll("[data-confirm]")) {
  button.onclick = () => confirm(button.dataset.confirm);
}

// Another language draws the page again. The grid keeps its cells; other forms would not.
document.querySelector("main").addEventListener("input", ({ target: { form } }) => {
  if (form?.method !== "post" || form === answers || "guard" in form.dataset) return;
  for (const button of document.querySelectorAll(".languages button")) {
    button.onclick = () =>
      confirm(
        gettext(
          "If you change the language now, you lose what you have typed on this page. Continue?",
        ),
      );
  }
});

// "Tick all" and "Take all" in the heading of a table.
for (const control of document.querySelectorAll("[data-all]")) {
  control.hidden = false;
  control.onclick = () => {
    const wanted = control.dataset.all ? `[value="${control.dataset.all}"]` : "[type=checkbox]";
    for (const input of control.closest("table").querySelectorAll(`tbody ${wanted}:enabled`)) {
      input.checked = control.checked ?? true;
    }
  };
}

// Long work goes on in short requests, each of which shows how far it is.
document.querySelector("form[data-goes-on]")?.requestSubmit();

// A row's explanation opens at its label, not in the middle of the window.
for (const label of document.querySelectorAll(".about")) {
  label.addEventListener("click", () => {
    const { left, top, bottom } = label.getBoundingClientRect();
    const opensBelow = bottom < innerHeight / 2;
    const topRightBottom = opensBelow
      ? `${bottom + 4}px auto auto`
      : `auto auto ${innerHeight - top + 4}px`;
    const { style } = label.popoverTargetElement;
    style.inset = `${topRightBottom} ${Math.max(left, 8)}px`;
    style.margin = 0;
  });
}

// A long form that does not save by itself asks before it is left.
for (const form of document.querySelectorAll("form[data-guard]")) {
  const ask = (event) => event.preventDefault();
  form.addEventListener("input", () => addEventListener("beforeunload", ask));
  form.addEventListener("submit", () => removeEventListener("beforeunload", ask));
}

addEventListener("beforeprint", () => {
  for (const details of document.querySelectorAll("details")) details.open = true;
});
