// Saves edits one request at a time, so that replies cannot overtake each other.

import { post } from "./server.js";
import * as store from "./store.js";

const RETRY_AFTER_MS = 3000;

export class Saver {
  /** By cell key: {key, seen, text, paste}, and `theirs` while it is in conflict. */
  pending = new Map();
  failure = null;
  isStored = true;
  // A request without a reply may have arrived. It goes again as it was, before any later edit.
  #unanswered = null;
  #running = null;
  #revision = -1;
  #showsEveryCell = false;
  #retry;
  #tasks = Promise.resolve();
  #waiting = 0;

  constructor({ address, money, showsGaps, title, cells, onReply, onChange }) {
    Object.assign(this, { address, money, showsGaps, title, cells, onReply, onChange });
  }

  get conflicts() {
    return [...this.pending.values()].filter((edit) => edit.theirs);
  }

  get refused() {
    return [...this.pending.values()].filter((edit) => edit.refusal);
  }

  get isWaiting() {
    return this.#waiting > 0;
  }

  get hasWork() {
    return this.isWaiting || this.pending.size > 0;
  }

  /** Runs a task that will lead to edits, such as a paste, after those that came before it. */
  waitFor(task) {
    this.#waiting += 1;
    this.onChange();
    this.#tasks = this.#tasks.then(task).finally(() => {
      this.#waiting -= 1;
      this.onChange();
    });
  }

  /** Like `flush`, once the tasks are done. */
  async finish() {
    await this.#tasks;
    return this.flush();
  }

  /** Note what a cell now holds. Nothing is sent before `flush`. */
  note(cell, { paste = "", seen = this.pending.get(cell.key)?.seen ?? cell.kept } = {}) {
    const isOnItsWay = this.#unanswered?.some((edit) => edit.key === cell.key);
    const isUnchanged = cell.text === cell.shown && seen === cell.kept;
    if (isUnchanged && !isOnItsWay) this.#forget(cell.key);
    else this.#remember({ key: cell.key, seen, text: cell.text, paste, money: this.money });
    this.onChange();
  }

  /** Take over what an earlier page left unsaved here. */
  adoptUnsavedEdits() {
    for (const record of store.editsOfOtherPages()) {
      const cell = this.cells.get(record.key);
      if (record.address !== this.address || !cell || this.pending.has(record.key)) continue;
      // An amount that was typed in other money is not this cell's figure.
      if (record.money && record.money !== this.money) continue;
      cell.text = record.text;
      this.note(cell, record);
      store.drop(record);
    }
  }

  /** Ends a conflict with this person's text, or with the one that someone else saved. */
  resolveConflict(key, { keepMine }) {
    const cell = this.cells.get(key);
    [cell.kept, cell.shown] = this.pending.get(key).theirs;
    if (!keepMine) cell.text = cell.shown;
    this.note(cell, { seen: cell.kept });
    return this.flush();
  }

  /** Resolves to whether everything is saved. With `refresh`, asks for news even without edits. */
  async flush({ refresh = false } = {}) {
    do {
      this.#running ??= this.#run(refresh).finally(() => (this.#running = null));
      await this.#running;
      refresh = false;
    } while (!this.failure && this.#ready().length);
    return !this.pending.size;
  }

  #ready() {
    return [...this.pending.values()].filter((edit) => !edit.theirs && !edit.refusal);
  }

  async #run(refresh) {
    const edits = this.#unanswered ?? this.#ready();
    if (!edits.length) this.failure = null;
    if (!edits.length && !refresh) return this.onChange();
    clearTimeout(this.#retry);
    this.#unanswered = edits.length ? edits : null;
    try {
      const revision = this.#showsEveryCell ? this.#revision : null;
      const reply = await post(this.address, { edits, revision, with_missing: this.showsGaps });
      this.#unanswered = null;
      this.failure = null;
      this.#applyReply(reply, edits);
    } catch (error) {
      // One cell that is refused waits for its person, and holds up no other.
      const culprit = edits.find((edit) => edit.key === error.key);
      if (culprit) culprit.refusal = error.message;
      this.failure = this.pending.size && !culprit ? error : null;
      if (error.kind === "refused") this.#unanswered = null;
      else this.#retry = setTimeout(() => this.flush(), RETRY_AFTER_MS);
    }
    this.onChange();
  }

  #applyReply(reply, sent) {
    const isNews = reply.revision >= this.#revision;
    this.#showsEveryCell = isNews;
    for (const [key, now] of Object.entries(reply.cells)) {
      const cell = this.cells.get(key);
      const edit = this.pending.get(key);
      const mine = sent.find((other) => other.key === key);
      if (!cell) continue;
      if (edit && (edit.theirs || reply.conflicts.includes(key))) {
        edit.theirs = now;
      } else if (mine || (isNews && !edit && !cell.isBeingTyped)) {
        [cell.kept, cell.shown] = now;
        if (edit && edit.text !== mine.text) {
          // It was edited again while the request was on its way.
          this.#remember({ ...edit, seen: cell.kept });
        } else {
          this.#forget(key);
          if (!cell.isBeingTyped) cell.text = cell.shown;
        }
      }
      if (cell.kept !== now[0]) this.#showsEveryCell = false;
    }
    if (isNews) {
      this.#revision = reply.revision;
      this.onReply(reply);
    }
  }

  #remember(edit) {
    const { address, title } = this;
    const cell = this.cells.get(edit.key);
    this.pending.set(edit.key, edit);
    this.isStored = store.keep({
      ...edit,
      address,
      title,
      label: cell.label,
      words: cell.inWords(edit.text),
      page: location.pathname + location.search,
    });
    cell.input.dataset.unsaved = "";
  }

  #forget(key) {
    this.pending.delete(key);
    store.drop({ address: this.address, key });
    delete this.cells.get(key).input.dataset.unsaved;
  }
}
