// Moves between the cells of a table as a spreadsheet does.

const inputIn = (td) => td?.querySelector("input[data-cell]") ?? null;

/** A table's rows as lists of their cells, without the labels. A heading's row is empty. */
function layout(input) {
  const rows = [...input.closest("table").querySelectorAll("tr.cells")].map((row) => [
    ...row.querySelectorAll("td"),
  ]);
  const td = input.closest("td");
  const row = rows.findIndex((cells) => cells.includes(td));
  return { rows, row, column: rows[row].indexOf(td) };
}

/** The inputs of this input's table, row by row, without the rows that have none. */
export function inputRows(input) {
  const rows = layout(input).rows.map((cells) => cells.map(inputIn).filter(Boolean));
  return rows.filter((row) => row.length);
}

/** The input that a key leads to; null to stay; undefined if the key is the input's own. */
export function destination(event, { movesCaret, rowStart }) {
  const returnsToRowStart = event.key === "Enter" && !event.shiftKey && rowStart;
  const input = returnsToRowStart ? rowStart : event.target;
  const { rows, row, column } = layout(input);
  const inColumn = (at) => rows.map((cells) => inputIn(cells[at])).filter(Boolean);
  const beside = (inputs, step) => inputs[inputs.indexOf(input) + step] ?? null;
  const inRow = rows[row].map(inputIn).filter(Boolean);
  const isAllSelected = input.selectionEnd - input.selectionStart === input.value.length;
  const leaves = (edge) =>
    isAllSelected || (!movesCaret && input.selectionStart === edge && input.selectionEnd === edge);

  if (event.key === "Enter") {
    // Down the column, then to the top of the next column of the same kind.
    const alike = rows[row]
      .flatMap((_, at) => inColumn(at))
      .filter((other) => other.dataset.field === input.dataset.field);
    return beside(alike, event.shiftKey ? -1 : 1);
  }
  if (event.shiftKey) return undefined;
  if (event.key === "ArrowDown") return beside(inColumn(column), 1);
  if (event.key === "ArrowUp") return beside(inColumn(column), -1);
  if (event.key === "ArrowRight" && leaves(input.value.length)) return beside(inRow, 1);
  if (event.key === "ArrowLeft" && leaves(0)) return beside(inRow, -1);
  return undefined;
}
