// Copies a range so that a spreadsheet takes it as numbers, whatever its language.

import { element } from "../dom.js";
import { DECIMAL_MARK } from "../language.js";

/** Marks a block as copied from a grid, so that it is pasted in the same columns. */
export const OURS = "application/x-egtei-cells";

const NUMBER = /^-?\d+([.,]\d+)?$/;
const TWO_READINGS = /^-?[1-9]\d{0,2}[.,]\d{3}$/;

/** The cell's number with a decimal point, or null if it has none that is certain. */
function numberIn({ text, shown, kept }) {
  const digits = text.replaceAll("\u202f", "").replace("−", "-");
  if (!NUMBER.test(digits)) return null;
  const number = digits.replace(",", ".");
  if (!TWO_READINGS.test(digits)) return number;
  // The server keeps 33,333 as 33.3330 once it knows that the mark starts the decimals.
  const isDecimal = text === shown ? kept === `${number}0` : digits.includes(DECIMAL_MARK);
  return isDecimal ? `${number}0` : null;
}

export function copy(rows, clipboard) {
  // The spreadsheet follows the computer's language, which need not be the page's.
  const point = (0.5).toLocaleString().includes(",") ? "," : ".";
  const local = (cell) => numberIn(cell)?.replace(".", point) ?? cell.text;
  const td = (cell) => {
    const [made, number] = [element("td", {}, local(cell)), numberIn(cell)];
    // Excel reads the first of these, and LibreOffice the second, in place of the text.
    if (number) for (const name of ["x:num", "sdval"]) made.setAttribute(name, number);
    return made;
  };
  const table = element("table", {}, ...rows.map((row) => element("tr", {}, ...row.map(td))));
  clipboard.setData("text/plain", rows.map((row) => `${row.map(local).join("\t")}\r\n`).join(""));
  clipboard.setData("text/html", table.outerHTML);
  clipboard.setData(OURS, "yes");
}

/** A table from a page or a document has no empty cells under its merged ones, so they are put back. */
export function pastedText(clipboard) {
  const text = clipboard.getData("text/plain");
  const widths = new Set(
    text
      .trimEnd()
      .split("\n")
      .map((line) => line.split("\t").length),
  );
  const tables = new DOMParser()
    .parseFromString(
      clipboard.getData("text/html").replace(/ style="[^"]*"|<style[^]*?<\/style>/g, ""),
      "text/html",
    )
    .querySelectorAll("table");
  const isFromSpreadsheet = /office:excel|sdval|google-sheets/.test(clipboard.getData("text/html"));
  if (
    widths.size < 2 ||
    isFromSpreadsheet ||
    tables.length !== 1 ||
    !tables[0].querySelector("[colspan], [rowspan]")
  )
    return text;
  const rows = [...tables[0].rows].map(() => []);
  [...tables[0].rows].forEach((row, top) => {
    let left = 0;
    for (const cell of row.cells) {
      while (rows[top][left] !== undefined) left += 1;
      for (const hidden of cell.querySelectorAll("[popover], .visually-hidden")) hidden.remove();
      for (const end of cell.querySelectorAll("br, p, div")) end.after(" ");
      for (const below of rows.slice(top, top + cell.rowSpan)) {
        for (let across = 0; across < cell.colSpan; across += 1) below[left + across] = "";
      }
      rows[top][left] = cell.textContent.replace(/[ \t\r\n]+/g, " ").trim();
    }
  });
  // What stands around the table may say its unit.
  const page = tables[0].ownerDocument.body;
  const caption = tables[0].caption?.textContent ?? "";
  tables[0].remove();
  const around = `${page.textContent} ${caption}`.replace(/\s+/g, " ").trim();
  return [
    ...(around ? [around] : []),
    ...rows.map((row) => Array.from(row, (cell) => cell ?? "").join("\t")),
  ].join("\n");
}
