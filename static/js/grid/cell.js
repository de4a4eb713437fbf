// One answer on the page: its input or radio buttons, and what the server last said of it.

export class Cell {
  /** True from a keystroke until the focus leaves: replies must not rewrite the input meanwhile. */
  isBeingTyped = false;
  keystrokes = 0;

  /** `kept` is the text as the server stores it, and `shown` as it writes it for this page. */
  constructor(form, key, [kept, shown]) {
    this.inputs = [...form.querySelectorAll(`[data-cell="${key}"]`)];
    Object.assign(this, { key, kept, shown, input: this.inputs[0] });
    this.isChoice = this.input.type === "radio";
    this.isNumber = this.input.type === "text";
  }

  get label() {
    const named = this.isChoice
      ? this.input.closest("fieldset").querySelector("legend")
      : this.input.labels[0];
    return this.input.getAttribute("aria-label") ?? named.textContent.trim();
  }

  /** The label of a choice's value; any other text as it is. */
  inWords(text) {
    if (!this.isChoice || !text) return text;
    const option = this.inputs.find((input) => input.value === text);
    return option?.labels[0].textContent.trim() ?? text;
  }

  get text() {
    return this.isChoice
      ? (this.inputs.find((input) => input.checked)?.value ?? "")
      : this.input.value;
  }

  set text(text) {
    if (this.isChoice) {
      for (const input of this.inputs) input.checked = input.value === text;
    } else if (this.input.value !== text) {
      this.input.value = text;
      if (this.isNumber && document.activeElement === this.input) this.input.select();
    }
  }
}
