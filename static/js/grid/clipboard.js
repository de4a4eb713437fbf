// Copies a range so that a spreadsheet takes it as numbers, whatever its language.

import { element } from "../dom.js";

/** Marks a block as copied from a grid, so that it is pasted in the same columns. */
export const OURS = "application/x-egtei-cells";

export function copy(rows, clipboard) {
  const point = (0.5).toLocaleString().includes(",") ? "," : ".";
  const plain = (input) => input.value.replaceAll("\u202f", "").replace("−", "-");
  const isNumber = (text) => /^-?\d+(\.\d+)?$/.test(text);
  const local = (text) => (isNumber(text) ? text.replace(".", point) : text);
  const td = (text) => {
    const cell = element("td", {}, local(text));
    // Excel reads the first of these, and LibreOffice the second, in place of the text.
    if (isNumber(text)) for (const name of ["x:num", "sdval"]) cell.setAttribute(name, text);
    return cell;
  };
  const texts = rows.map((row) => row.map(plain));
  const table = element("table", {}, ...texts.map((row) => element("tr", {}, ...row.map(td))));
  clipboard.setData("text/plain", texts.map((row) => `${row.map(local).join("\t")}\r\n`).join(""));
  clipboard.setData("text/html", table.outerHTML);
  clipboard.setData(OURS, "yes");
}
