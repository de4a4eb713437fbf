// Shows what the server says, and how saving stands. No rule or formula lives in the browser.

import { button, count, element, quoted } from "../dom.js";

const byId = (id) => document.getElementById(id);

export function showReply(form, cells, reply) {
  if (reply.table !== form.dataset.table) {
    const link = element("a", { href: location.pathname + location.search }, "Show that table");
    return report("warning", "Someone has chosen the other rates table. This one is saved, but does not count. ", link);
  }
  for (const total of form.querySelectorAll("[data-total]")) {
    total.textContent = reply.totals[total.dataset.total] ?? "–";
    mark(total, reply.severities[total.dataset.total]);
  }
  for (const { key, input } of cells.values()) {
    mark(input.closest("td"), reply.severities[key]);
    input.setAttribute("aria-invalid", reply.severities[key] === "error");
  }
  for (const place of form.querySelectorAll("[data-notes]")) {
    const notes = reply.notes[place.dataset.notes] ?? [];
    // A screen reader would read unchanged messages out again.
    if (place.textContent === notes.map(([, message]) => message).join("")) continue;
    place.replaceChildren(...notes.map(([kind, message]) => element("p", { className: `problem ${kind}` }, message)));
  }
  for (const state of document.querySelectorAll("[data-step]")) {
    const [kind, words] = reply.steps[state.dataset.step] ?? ["", ""];
    Object.assign(state, { className: `state ${kind}`, textContent: words });
  }
  for (const row of byId("effect").tBodies[0].rows) {
    const texts = reply.effect.find(([year]) => year === row.cells[0].textContent) ?? [];
    row.querySelectorAll("span, small").forEach((part, at) => (part.textContent = texts[at + 1] ?? ""));
  }
  strikeOutMended(Object.values(reply.notes).flat().map(([, message]) => message));
}

function mark(cell, severity) {
  for (const kind of ["error", "warning"]) cell?.classList.toggle(kind, kind === severity);
}

/** Striking out keeps the table where it is; removing a line would move it under the pointer. */
function strikeOutMended(messages) {
  for (const link of byId("error-summary")?.querySelectorAll("li a") ?? []) {
    link.classList.toggle("text-decoration-line-through", !messages.includes(link.textContent));
  }
}

export function showState(form, saver) {
  const { failure, conflicts, pending } = saver;
  const kept = saver.isStored ? "Your changes are kept in this browser." : "Keep this page open.";
  let state = ["done", "Saved"];
  if (failure?.kind === "signed-out") {
    const link = element("a", { href: form.dataset.signIn, target: "_blank" }, "Sign in again in a new tab");
    state = ["error", "Not saved: your sign-in has expired. ", link, `. ${kept}`];
  } else if (failure?.kind === "refused") {
    state = ["error", `Not saved. ${failure.message} ${kept}`];
  } else if (failure) {
    state = ["error", `Not saved: no connection to the server. Trying again. ${kept}`];
  } else if (pending.size > conflicts.length) {
    state = ["", "Saving…"];
  } else if (conflicts.length) {
    state = ["error", `Not saved: choose a value for ${count(conflicts.length, "cell")}.`];
  }
  const [kind, ...words] = state;
  const fresh = element("p", {}, ...words);
  const place = byId("save-state");
  if (place.textContent !== fresh.textContent) place.replaceChildren(...fresh.childNodes);
  place.className = kind;
  form.toggleAttribute("data-failed", kind === "error");
  byId("effect").classList.toggle("stale", kind === "error");
  showConflicts(saver);
}

function showConflicts(saver) {
  const notices = saver.conflicts.map(({ key, text, theirs: [, shown] }) => {
    const cell = saver.cells.get(key);
    const choose = (keepMine) => () => {
      saver.settle(key, { keepMine });
      cell.input.focus();
    };
    return element(
      "div",
      { className: "notice error" },
      element("p", {}, `${cell.label}: someone else saved ${quoted(shown)}, and you typed ${quoted(text)}.`),
      element("div", { className: "buttons" }, button("Use mine", choose(true)), button("Keep theirs", choose(false))),
    );
  });
  const place = byId("conflicts");
  if (place.textContent !== notices.map((notice) => notice.textContent).join("")) place.replaceChildren(...notices);
}

/** What a paste or a tool did. Without arguments, clears it. */
export function report(kind = "", ...parts) {
  byId("tool-report").className = kind && `problem ${kind}`;
  byId("tool-report").replaceChildren(...parts);
}
