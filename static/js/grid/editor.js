// What a person can do to the cells: type, move, select, paste, undo, and use the filling tools.

import { button } from "../dom.js";
import { gettext, ngettext } from "../language.js";
import { OURS, copy, pastedText } from "./clipboard.js";
import { report } from "./display.js";
import { destination } from "./keys.js";
import { choosePlacement, withReadings } from "./paste.js";
import { Selection } from "./selection.js";
import { post } from "./server.js";
import { UndoList } from "./undo.js";

const IDLE = 1500;
const WITH_ALT = { KeyR: "remainder", KeyL: "later_years" };
const WITH_CONTROL = { z: "undo", y: "redo", d: "down", r: "right" };

export class Editor {
  #steps = new UndoList();
  #selection = new Selection(() => this.#showTools());
  #current = null;
  #beforeTyping = "";
  #movesCaret = false;
  #isDragging = false;
  #rowStart = null;
  #idle;

  constructor(form, cells, saver, messages) {
    Object.assign(this, { cells, saver, messages, tools: form.querySelector("#tools") });
    const on = (type, handle) =>
      form.addEventListener(type, (event) => {
        const cell = cells.get(event.target.dataset.cell);
        if (cell) handle.call(this, cell, event);
      });
    on("focusin", this.#enter);
    on("focusout", this.#leave);
    on("beforeinput", (cell) => cell.isBeingTyped || (this.#beforeTyping = cell.text));
    on("input", this.#type);
    on("keydown", this.#press);
    on("mousedown", this.#click);
    on(
      "mousemove",
      (cell, event) =>
        this.#isDragging && event.buttons && cell.isNumber && this.#selection.extendTo(cell.input),
    );
    on("dblclick", (cell) => cell.isNumber && !cell.isBeingTyped && this.#edit(cell));
    on("paste", this.#paste);
    on("copy", this.#copy);
    on("cut", this.#copy);
    addEventListener("mouseup", () => (this.#isDragging = false));
    // Tab goes from figure to figure.
    for (const passed of form.querySelectorAll("[data-optional], .grid .about"))
      passed.tabIndex = -1;
    messages.onCorrect = (name, at) => this.#askServer(name, at);
    this.tools.hidden = false;
    this.tools.addEventListener("mousedown", (event) => event.preventDefault());
    this.tools.addEventListener("click", (event) =>
      this.#use(event.target.closest("[data-tool]")?.dataset.tool),
    );
    this.#showTools();
  }

  #enter(cell) {
    this.#current = cell;
    this.#movesCaret = false;
    this.#selection.start(cell.isNumber ? cell.input : null);
    this.messages.focus(cell, { byMouse: this.#isDragging });
    if (cell.isNumber) cell.input.select();
  }

  #leave(cell, event) {
    this.#commit(cell);
    if (!event.relatedTarget?.closest("[data-cell], #message-bar, #message-list"))
      this.messages.focus(null);
  }

  /** A click selects the whole cell. Left to itself, WebKit would put the caret inside the number. */
  #click(cell, event) {
    const isEditing =
      document.activeElement === cell.input && (cell.isBeingTyped || this.#movesCaret);
    if (!cell.isNumber || event.button || isEditing) return;
    event.preventDefault();
    this.#isDragging = true;
    this.#rowStart = null;
    if (
      event.shiftKey &&
      this.#current?.input === document.activeElement &&
      this.#current.isNumber
    ) {
      this.#commit(this.#current);
      this.#selection.extendTo(cell.input);
    } else {
      cell.input.focus();
      this.#enter(cell);
    }
  }

  #edit(cell) {
    this.#movesCaret = true;
    cell.input.setSelectionRange(cell.text.length, cell.text.length);
  }

  #type(cell) {
    cell.isBeingTyped = !cell.isChoice;
    cell.keystrokes += 1;
    this.#selection.start(cell.isNumber ? cell.input : null);
    this.messages.typed(cell);
    this.saver.note(cell);
    report();
    clearTimeout(this.#idle);
    this.#idle = setTimeout(() => this.saver.flush(), cell.isChoice ? 0 : IDLE);
  }

  #commit(cell) {
    if (!cell?.isBeingTyped) return;
    cell.isBeingTyped = false;
    if (cell.isNumber) this.#steps.add([{ cell, before: this.#beforeTyping, after: cell.text }]);
    if (!this.saver.pending.has(cell.key)) cell.text = cell.shown;
    this.saver.flush();
  }

  #press(cell, event) {
    if (!cell.isNumber || event.isComposing) return;
    const { key } = event;
    // After Tab along a row, Enter goes below the cell where the row began.
    const rowStart =
      this.#rowStart?.closest("tr") === cell.input.closest("tr") ? this.#rowStart : null;
    if (key === "Tab") this.#rowStart = rowStart ?? cell.input;
    else if (key === "Enter" || key.startsWith("Arrow")) this.#rowStart = null;
    if (event.ctrlKey || event.metaKey) {
      // On a Russian keyboard, Ctrl+Z arrives as Ctrl+Я.
      const letter = /[а-я]/i.test(key) ? event.code.replace("Key", "") : key;
      const tool = WITH_CONTROL[letter.toLowerCase()];
      // Without a range, the browser keeps its own Ctrl+D and Ctrl+R.
      if (event.altKey || !tool || (["down", "right"].includes(tool) && !this.#selection.isRange))
        return;
      this.#use(tool === "undo" && event.shiftKey ? "redo" : tool);
    } else if (event.altKey) {
      if (!this.tools.querySelector(`[data-tool="${WITH_ALT[event.code]}"]`)) return;
      this.#use(WITH_ALT[event.code]);
    } else if (key === "Escape") {
      this.#takeBack(cell);
    } else if (key === "F2") {
      this.#edit(cell);
    } else if (["Delete", "Backspace"].includes(key) && this.#selection.isRange) {
      this.#fill(this.#selection.filledWith(""));
    } else if (event.shiftKey && key.startsWith("Arrow") && !this.#movesCaret) {
      this.#commit(cell);
      cell.input.select();
      this.#selection.extendBy(key);
    } else {
      const next = destination(event, { movesCaret: this.#movesCaret, rowStart });
      if (next === undefined) return;
      this.#commit(cell);
      if (next) next.focus();
      else this.#finishAt(cell, key);
    }
    event.preventDefault();
  }

  /** Enter in the last cell has nowhere to go, but it does end the column. */
  #finishAt(cell, key) {
    if (key === "Enter") this.messages.focus(null);
    this.#enter(cell);
  }

  #takeBack(cell) {
    this.#selection.start(cell.input);
    if (!cell.isBeingTyped) return;
    cell.isBeingTyped = false;
    this.#write(new Map([[cell.key, this.#beforeTyping]]));
  }

  #copy(cell, event) {
    if (!cell.isNumber || (!this.#selection.isRange && (cell.isBeingTyped || this.#movesCaret)))
      return;
    event.preventDefault();
    const rows = this.#selection.rows.map((row) =>
      row.map((input) => this.cells.get(input.dataset.cell)),
    );
    copy(rows, event.clipboardData);
    if (event.type === "cut") this.#fill(this.#selection.filledWith(""));
  }

  #paste(cell, event) {
    const block = pastedText(event.clipboardData);
    const line = block.replace(/\r?\n$/, "");
    const isOneValue = !/[\t\r\n]/.test(line);
    if (!cell.isNumber || (isOneValue && line === block && !this.#selection.isRange)) return;
    event.preventDefault();
    this.#commit(cell);
    report();
    if (isOneValue) return this.#fill(this.#selection.filledWith(line));
    const request = {
      tool: "paste",
      at: cell.key,
      block,
      as_shown: Boolean(event.clipboardData.getData(OURS)),
    };
    this.#withServer(request, async ({ placements, needs_choice: needsChoice }, before) => {
      const placement = needsChoice ? await choosePlacement(placements, cell.input) : placements[0];
      await this.#place(placement, placements, cell, before);
    });
  }

  async #place(placement, placements, cell, before) {
    const texts = placement && (await withReadings(placement));
    if (!texts) return report("warning", gettext("Nothing was pasted."));
    const replaced = Object.keys(texts).filter((key) => this.cells.get(key)?.text).length;
    const changed = this.#fillUnlessTyped(texts, before);
    const again = button(gettext("Place it another way"), async () => {
      const other = await choosePlacement(placements, cell.input);
      if (other && changed) this.#write(this.#steps.undo());
      if (other) await this.#place(other, placements, cell, this.#keystrokes());
    });
    const pasted = ngettext(
      "Pasted {count} value.",
      "Pasted {count} values.",
      Object.values(texts).filter(Boolean).length,
    );
    const over = replaced
      ? [ngettext("Replaced {count} earlier value.", "Replaced {count} earlier values.", replaced)]
      : [];
    const news = [pasted, ...over, ...placement.problems].join(" ");
    report(
      placement.problems.length ? "warning" : "comment",
      news,
      ...(placements.length > 1 ? [again] : []),
    );
  }

  async #use(tool) {
    if (!tool) return;
    this.#commit(this.#current);
    report();
    if (tool === "undo" || tool === "redo") {
      const texts = this.#steps[tool]();
      this.#write(texts);
      this.cells.get([...texts.keys()][0])?.input.focus();
    } else if (!this.#current) {
      report("warning", gettext("Go to a cell first."));
    } else if (tool === "down" || tool === "right") {
      this.#fill(tool === "down" ? this.#selection.filledDown() : this.#selection.filledRight());
    } else if (tool === "comment") {
      document.getElementById("new-thread").open = true;
      document.getElementById("thread_about").value = this.#current.key;
      document.getElementById("thread_text").focus();
    } else {
      this.#askServer(tool, this.#current.key);
    }
  }

  #askServer(tool, at) {
    this.#commit(this.#current);
    this.#withServer({ tool, at }, ({ fill }, before) => {
      this.#fillUnlessTyped(fill, before);
      report(
        "comment",
        ngettext("Filled {count} cell.", "Filled {count} cells.", Object.keys(fill).length),
      );
    });
  }

  /** The page counts as unsaved until the reply has been used. */
  #withServer(request, use) {
    const before = this.#keystrokes();
    this.saver.waitFor(async () => {
      if (!(await this.saver.flush()))
        return report(
          "warning",
          gettext("Nothing was done. This works only after your changes are saved."),
        );
      try {
        await use(await post(this.saver.address, request), before);
      } catch (error) {
        report(
          "warning",
          error.message || gettext("Nothing was done. This needs a connection and a sign-in."),
        );
      }
    });
  }

  #keystrokes() {
    return new Map([...this.cells].map(([key, cell]) => [key, cell.keystrokes]));
  }

  /** What was typed while a reply was on its way is newer than the reply. */
  #fillUnlessTyped(texts, before) {
    const untouched = Object.entries(texts).filter(
      ([key]) => this.cells.get(key)?.keystrokes === before.get(key),
    );
    return this.#fill(new Map(untouched), `${performance.now()}`);
  }

  /** Tells whether anything changed. */
  #fill(texts, paste) {
    const known = [...texts].filter(([key]) => this.cells.has(key));
    const step = known.map(([key, after]) => ({
      cell: this.cells.get(key),
      before: this.cells.get(key).text,
      after,
    }));
    const changed = this.#steps.add(step);
    this.#write(new Map(known), paste);
    return changed;
  }

  /** Only the cells of a `paste` settle each other's decimal mark. Elsewhere it is the page's mark, not the person's. */
  #write(texts, paste = "") {
    for (const [key, text] of texts) {
      this.cells.get(key).text = text;
      this.saver.note(this.cells.get(key), { paste });
    }
    this.#showTools();
    this.saver.flush();
  }

  #showTools() {
    const rows = this.#selection.isRange ? this.#selection.rows : [[]];
    const isUsable = {
      undo: this.#steps.canUndo || this.#current?.isBeingTyped,
      redo: this.#steps.canRedo,
      down: rows.length > 1,
      right: rows[0].length > 1,
    };
    for (const tool of this.tools.querySelectorAll("[data-tool]")) {
      tool.disabled = tool.dataset.tool in isUsable && !isUsable[tool.dataset.tool];
    }
  }
}
