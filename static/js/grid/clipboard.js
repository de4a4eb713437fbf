// Writes a range to the clipboard so that a spreadsheet in any language takes it as numbers,
// and reads a pasted table as tab-separated text.

import { element } from "../dom.js";
import { DECIMAL_MARK } from "../language.js";

/** Marks a block as copied from a grid, so that it is pasted in the same columns. */
export const FROM_GRID = "application/x-egtei-cells";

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
    const made = element("td", {}, local(cell));
    const number = numberIn(cell);
    // Excel reads the first of these, and LibreOffice the second, in place of the text.
    if (number) for (const name of ["x:num", "sdval"]) made.setAttribute(name, number);
    return made;
  };
  const table = element("table", {}, ...rows.map((row) => element("tr", {}, ...row.map(td))));
  clipboard.setData("text/plain", rows.map((row) => `${row.map(local).join("\t")}\r\n`).join(""));
  clipboard.setData("text/html", table.outerHTML);
  clipboard.setData(FROM_GRID, "yes");
}

/** The pasted block as lines of tab-separated cells. */
export function pastedText(clipboard) {
  const text = clipboard.getData("text/plain");
  const html = clipboard.getData("text/html");
  const lines = text.trimEnd().split("\n");
  const isRagged = new Set(lines.map((line) => line.split("\t").length)).size > 1;
  const isFromSpreadsheet = /office:excel|sdval|google-sheets/.test(html);
  if (!isRagged || isFromSpreadsheet) return text;

  // The plain text of a table from a page or a document lacks the cells under its merged ones.
  const unstyled = html.replace(/ style="[^"]*"|<style[^]*?<\/style>/g, "");
  const page = new DOMParser().parseFromString(unstyled, "text/html");
  const tables = page.querySelectorAll("table");
  if (tables.length !== 1 || !tables[0].querySelector("[colspan], [rowspan]")) return text;
  const [table] = tables;
  const rows = unmergedRows(table).map((row) => row.join("\t"));

  // What stands around the table may say its unit.
  const caption = table.caption?.textContent ?? "";
  table.remove();
  const around = `${page.body.textContent} ${caption}`.replace(/\s+/g, " ").trim();
  if (around) rows.unshift(around);
  return rows.join("\n");
}

/** The table's texts, row by row, with an empty text in each place that a merged cell covers. */
function unmergedRows(table) {
  const rows = [...table.rows].map(() => []);
  [...table.rows].forEach((row, top) => {
    let left = 0;
    for (const cell of row.cells) {
      while (rows[top][left] !== undefined) left += 1;
      for (const covered of rows.slice(top, top + cell.rowSpan)) {
        for (let across = 0; across < cell.colSpan; across += 1) covered[left + across] = "";
      }
      rows[top][left] = visibleText(cell);
    }
  });
  return rows;
}

function visibleText(cell) {
  for (const hidden of cell.querySelectorAll("[popover], .visually-hidden")) hidden.remove();
  for (const end of cell.querySelectorAll("br, p, div")) end.after(" ");
  return cell.textContent.replace(/[ \t\r\n]+/g, " ").trim();
}
