// Turns a table's form into a grid that saves as it is filled in.

import { Cell } from "./cell.js";
import { showReply, showState } from "./display.js";
import { Editor } from "./editor.js";
import { Messages } from "./messages.js";
import { Saver } from "./saver.js";
import { isPageBehind } from "./store.js";

export function startGrid(form) {
  const seen = Object.entries(JSON.parse(form.elements.seen.value));
  const cells = new Map(seen.map(([key, state]) => [key, new Cell(form, key, state)]));
  const modes = new URLSearchParams(location.search);
  const messages = new Messages(form, cells);
  const saver = new Saver({
    address: form.dataset.save + (modes.has("amounts") ? "?amounts" : ""),
    money: form.elements.money.value,
    showsGaps: modes.has("check"),
    title: form.dataset.title,
    cells,
    onReply: (reply) => showReply(form, messages, reply),
    onChange: () => showState(form, saver),
  });
  new Editor(form, cells, saver, messages);
  form.querySelector("#save-only").hidden = true;

  // A quick hand may have typed before this script ran.
  for (const cell of cells.values()) if (cell.text !== cell.shown) saver.note(cell);
  saver.adoptUnsavedEdits();
  if (saver.pending.size || isPageBehind()) saver.flush({ refresh: true });

  saveBeforeLeaving(form, cells, saver);
  addEventListener("online", () => saver.flush());
  document.addEventListener("visibilitychange", () => {
    if (!document.hidden || saver.pending.size) saver.flush({ refresh: !document.hidden });
  });
  const goToCell = () => cells.get(location.hash.replace("#id_", ""))?.input.focus();
  addEventListener("hashchange", goToCell);
  goToCell();
  // An empty table is ready for typing or pasting.
  const isEmpty = [...cells.values()].every((cell) => !cell.text);
  if (isEmpty && document.activeElement === document.body && !location.hash) {
    form.querySelector(".grid input")?.focus({ preventScroll: true });
  }
}

function saveBeforeLeaving(form, cells, saver) {
  let mayLeave = false;
  document.addEventListener("click", async (event) => {
    const link = event.target.closest("a[href]:not([target], [href^='#'])");
    const opensElsewhere = event.ctrlKey || event.metaKey || event.shiftKey;
    if (!link || mayLeave || !saver.hasWork || opensElsewhere) return;
    event.preventDefault();
    // A download would lack the unsaved changes. Other pages deliver them, or list them.
    if (!(await saver.finish()) && link.hasAttribute("download")) return;
    mayLeave = true;
    link.click();
    mayLeave = false;
  });

  document.addEventListener("submit", async (event) => {
    if (saver.hasWork && !mayLeave) {
      event.preventDefault();
      if (!(await saver.finish()) && event.target === form) {
        return document.querySelector("#conflicts button")?.focus();
      }
      // A form cannot be sent from within its own submit event.
      await new Promise((resolve) => setTimeout(resolve));
      mayLeave = true;
      event.target.requestSubmit(event.submitter);
      mayLeave = false;
    } else if (event.target === form) {
      // Everything is saved, so the post must show no cell as changed.
      const states = [...cells.values()].map((cell) => [cell.key, [cell.kept, cell.text]]);
      form.elements.seen.value = JSON.stringify(Object.fromEntries(states));
    }
  });

  addEventListener("beforeunload", (event) => {
    const editsAreAtRisk = saver.pending.size && (saver.failure || !saver.isStored);
    if (saver.isWaiting || editsAreAtRisk) event.preventDefault();
  });
  addEventListener("pagehide", () => saver.flush());
}
