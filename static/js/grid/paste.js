// Lays a block from a spreadsheet over a table.

import { inputIn, layout } from "./keys.js";

/** Rows of cells. The line end that spreadsheets add after the last row makes no row. */
export function parseBlock(text) {
  const rows = [[]];
  const cell = /(?:"((?:[^"]|"")*)"(?=[\t\n]|$)|([^\t\n]*))(\t|\n|$)/y;
  const plain = text.replace(/\r\n?/g, "\n").replace(/\n$/, "");
  for (;;) {
    const [, inQuotes, bare, end] = cell.exec(plain);
    // An input would drop a line end, and so join two numbers into one.
    rows.at(-1).push(bare ?? inQuotes.replaceAll('""', '"').replace(/[\t\n]/g, "↵"));
    if (!end) return rows;
    if (end === "\n") rows.push([]);
  }
}

/**
 * The ways to place a block that starts at an input, the likeliest first.
 *
 * A block may have the table's shape, or lack its totals, defaults or alternate columns. The
 * table's shape is taken unless another fits exactly.
 */
export function placements(input, block) {
  const { rows, row, column } = layout(input);
  const width = Math.max(...block.map((cells) => cells.length));
  const everyColumn = rows[row].map((_, at) => at).slice(column);
  const inputColumns = everyColumn.filter((at) => inputIn(rows[row][at]));
  const alike = inputColumns.filter((at) => inputIn(rows[row][at]).dataset.field === input.dataset.field);
  const columnWays = [{ name: "column by column", columns: everyColumn }];
  for (const way of [{ name: "into the input columns only", columns: inputColumns }, { name: "one column for each year", columns: alike }]) {
    const isNew = columnWays.every(({ columns }) => `${columns.slice(0, width)}` !== `${way.columns.slice(0, width)}`);
    const differs = way.columns.slice(0, width).some((at, index) => at !== everyColumn[index]);
    if (isNew && differs) columnWays[width > 2 && width === way.columns.length ? "unshift" : "push"](way);
  }

  const everyRow = rows.slice(row);
  const inputRows = everyRow.filter((cells) => cells.some(inputIn));
  const endsAGroup = (cells) => cells?.some(inputIn) && !rows[rows.indexOf(cells) + 1]?.some(inputIn);
  const last = block.length - 1;
  const rowWays = [{ name: "", rows: everyRow }];
  if (inputRows.slice(0, block.length).some((cells, at) => cells !== everyRow[at])) {
    const fits = endsAGroup(inputRows[last]) && !endsAGroup(everyRow[last]);
    rowWays[0].name = ", row by row";
    rowWays[fits ? "unshift" : "push"]({ name: ", skipping totals and headings", rows: inputRows });
  }
  return rowWays.flatMap((down) => columnWays.map((across) => place(block, down, across)));
}

function place(block, down, across) {
  const texts = new Map();
  let leftOut = 0;
  block.forEach((cells, row) =>
    cells.forEach((text, column) => {
      const input = inputIn(down.rows[row]?.[across.columns[column]]);
      if (input) texts.set(input.dataset.cell, text);
      else if (text.trim()) leftOut += 1;
    }),
  );
  return { name: across.name + down.name, texts, leftOut };
}
