// The steps that can be undone. A step lists {cell, before, after}; a paste is one step.

export class UndoList {
  #done = [];
  #undone = [];

  get canUndo() {
    return this.#done.length > 0;
  }

  get canRedo() {
    return this.#undone.length > 0;
  }

  /** Returns whether the step changes anything. If not, it is not listed. */
  add(step) {
    const changes = step.filter(({ before, after }) => before !== after);
    if (!changes.length) return false;
    this.#done.push(changes);
    this.#undone = [];
    return true;
  }

  /** Returns the texts to put back, by cell key. */
  undo() {
    return this.#move(this.#done, this.#undone, "before");
  }

  redo() {
    return this.#move(this.#undone, this.#done, "after");
  }

  #move(from, to, side) {
    const step = from.pop() ?? [];
    if (step.length) to.push(step);
    return new Map(step.map((change) => [change.cell.key, change[side]]));
  }
}
