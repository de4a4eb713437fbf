// What a person can do to the cells: type, move, paste, undo, and use the filling tools.

import { button, count } from "../dom.js";
import { report } from "./display.js";
import { destination } from "./keys.js";
import { parseBlock, placements } from "./paste.js";
import { post } from "./server.js";
import { UndoList } from "./undo.js";

const IDLE = 1500;
const SHORTCUTS = { KeyR: "remainder", KeyL: "later_years" };

export class Editor {
  #steps = new UndoList();
  #current = null;
  #beforeTyping = "";
  #movesCaret = false;
  #idle;

  constructor(form, cells, saver) {
    Object.assign(this, { cells, saver, tools: form.querySelector("#tools") });
    const on = (type, handle) =>
      form.addEventListener(type, (event) => {
        const cell = cells.get(event.target.dataset.cell);
        if (cell) handle.call(this, cell, event);
      });
    on("focusin", this.#enter);
    on("focusout", this.#commit);
    on("beforeinput", (cell) => cell.isBeingTyped || (this.#beforeTyping = cell.text));
    on("input", this.#type);
    on("keydown", this.#press);
    on("paste", this.#paste);
    this.tools.hidden = false;
    this.tools.addEventListener("mousedown", (event) => event.preventDefault());
    this.tools.addEventListener("click", (event) => this.#use(event.target.closest("[data-tool]")?.dataset.tool));
    this.#showTools();
  }

  #enter(cell) {
    this.#current = cell;
    this.#movesCaret = false;
    if (cell.isNumber) cell.input.select();
  }

  #type(cell) {
    cell.isBeingTyped = !cell.isChoice;
    this.saver.note(cell);
    report();
    this.#showTools();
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
    const letter = event.key.toLowerCase();
    if (event.ctrlKey || event.metaKey) {
      if (event.altKey || !"zy".includes(letter)) return;
      this.#use(letter === "y" || event.shiftKey ? "redo" : "undo");
    } else if (event.altKey) {
      if (!this.tools.querySelector(`[data-tool="${SHORTCUTS[event.code]}"]`)) return;
      this.#use(SHORTCUTS[event.code]);
    } else if (event.key === "Escape" && cell.isBeingTyped) {
      cell.isBeingTyped = false;
      this.#write(new Map([[cell.key, this.#beforeTyping]]));
    } else if (event.key === "F2") {
      this.#movesCaret = true;
      cell.input.setSelectionRange(cell.text.length, cell.text.length);
    } else {
      const next = destination(event, { movesCaret: this.#movesCaret });
      if (next === undefined) return;
      this.#commit(cell);
      if (next) next.focus();
      else cell.input.select();
    }
    event.preventDefault();
  }

  #paste(cell, event) {
    const text = event.clipboardData.getData("text/plain");
    if (!cell.isNumber || !/[\t\r\n]/.test(text)) return;
    event.preventDefault();
    this.#commit(cell);
    const ways = placements(cell.input, parseBlock(text));
    this.#place(ways[0], ways);
  }

  #place(way, ways) {
    const changed = this.#fill(way.texts);
    const others = ways.filter((other) => other !== way).map((other) =>
      button(`Paste ${other.name} instead`, () => {
        if (changed) this.#write(this.#steps.undo());
        this.#place(other, ways);
        this.#current.input.focus();
      }),
    );
    const leftOut = way.leftOut ? ` ${count(way.leftOut, "value")} fell outside the inputs and did not go in.` : "";
    const how = others.length ? `, ${way.name}` : "";
    report(leftOut ? "warning" : "comment", `Pasted ${count(way.texts.size, "cell")}${how}.${leftOut}`, ...others);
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
      report("warning", "Go to a cell first.");
    } else if (tool === "comment") {
      document.getElementById("new-thread").open = true;
      document.getElementById("thread_about").value = this.#current.key;
      document.getElementById("thread_text").focus();
    } else {
      await this.#askServer(tool, this.#current.key);
    }
  }

  async #askServer(tool, at) {
    if (!(await this.saver.flush())) return report("warning", "This tool works once your changes are saved.");
    try {
      const { fill } = await post(this.saver.address, { tool, at });
      // What was typed while the reply was on its way is newer than the reply.
      const texts = new Map(Object.entries(fill).filter(([key]) => !this.saver.pending.has(key)));
      this.#fill(texts);
      report("comment", `Filled ${count(texts.size, "cell")}.`);
    } catch (error) {
      report("warning", error.message || "This tool needs a connection and a sign-in.");
    }
  }

  /** Tells whether anything changed. */
  #fill(texts) {
    const known = [...texts].filter(([key]) => this.cells.has(key));
    const step = known.map(([key, after]) => ({ cell: this.cells.get(key), before: this.cells.get(key).text, after }));
    const changed = this.#steps.add(step);
    this.#write(new Map(known));
    return changed;
  }

  #write(texts) {
    const paste = `${performance.now()}`;
    for (const [key, text] of texts) {
      this.cells.get(key).text = text;
      this.saver.note(this.cells.get(key), { paste });
    }
    this.#showTools();
    this.saver.flush();
  }

  #showTools() {
    this.tools.querySelector('[data-tool="undo"]').disabled = !this.#steps.canUndo && !this.#current?.isBeingTyped;
    this.tools.querySelector('[data-tool="redo"]').disabled = !this.#steps.canRedo;
  }
}
