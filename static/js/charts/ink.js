// What Chart.js does not draw: bands, blocks, labels on the chart itself, and the chosen point.

import { band } from "./layout.js";
import { INK, LINE_HEIGHT, font, widthOf, wrap, write } from "./text.js";

/** The box of each point of a chart, in pixels: left, top, right and bottom. */
export function boxes(chart, spec) {
  const { x, y } = chart.scales;
  const { left, top, right, bottom } = chart.chartArea;
  if (spec.kind === "bars") {
    const row = (bottom - top) / spec.labels.length;
    return spec.labels.map((_, at) => [0, top + at * row, right, top + (at + 1) * row]);
  }
  const places = spec.positions.map((position) => x.getPixelForValue(position));
  if (spec.kind === "blocks")
    return places.map((end, at) => [places[at - 1] ?? left, top, end, bottom]);
  const half = spec.kind === "columns" ? Math.min(34, (right - left) / places.length / 2) : 5;
  return places.map((place) => [place - half, top, place + half, y.bottom]);
}

function bands(chart, spec) {
  const {
    ctx: pen,
    scales: { x, y },
  } = chart;
  pen.fillStyle = "rgb(20 80 122 / 14%)";
  for (const { values, spreads } of spec.series.filter((series) => series.spreads.length)) {
    const edges = values.map((value, at) => {
      if (value === null) return null;
      return [
        x.getPixelForValue(spec.positions[at]),
        ...band(spec, value, spreads[at]).map((end) => y.getPixelForValue(end)),
      ];
    });
    edges.forEach((edge, at) => {
      const next = edges[at + 1];
      if (edge && !next && !edges[at - 1]) pen.fillRect(edge[0] - 4, edge[2], 8, edge[1] - edge[2]);
      if (!edge || !next) return;
      pen.beginPath();
      for (const corner of [
        [edge[0], edge[1]],
        [next[0], next[1]],
        [next[0], next[2]],
        [edge[0], edge[2]],
      ])
        pen.lineTo(...corner);
      pen.fill();
    });
  }
}

/** Each name at the end of its line or beside the last column, moved apart where they would meet. */
function names(chart, spec, lines) {
  const {
    ctx: pen,
    chartArea: { top, right, bottom },
  } = chart;
  const labels = spec.series
    .map((series, index) => {
      const mark =
        chart.getDatasetMeta(index).data[series.values.findLastIndex((value) => value !== null)];
      const y = mark.base === undefined ? mark.y : (mark.y + mark.base) / 2;
      return { series, y, lines: lines[index], half: (lines[index].length * LINE_HEIGHT + 3) / 2 };
    })
    .sort((a, b) => a.y - b.y);
  let edge = top - 8;
  for (const label of labels) edge = (label.y = Math.max(label.y, edge + label.half)) + label.half;
  edge = bottom + 8;
  for (const label of labels.reverse())
    edge = (label.y = Math.min(label.y, edge - label.half)) - label.half;
  for (const { series, y, lines } of labels) {
    write(pen, [series.is_net ? "◆" : "■"], right + 6, y, { colour: series.colour });
    write(pen, lines, right + 20, y);
  }
}

function barTexts(chart, spec) {
  spec.texts.forEach((text, at) => {
    const marks = spec.series.map((_, index) => chart.getDatasetMeta(index).data[at]);
    const end = Math.max(...marks.flatMap((mark) => [mark.x, mark.base]));
    write(chart.ctx, [text], end + 5, marks[0].y);
  });
}

function blocks(chart, spec, cellOf) {
  const {
    ctx: pen,
    scales: { y },
    chartArea: { top },
  } = chart;
  const [{ values, colours }] = spec.series;
  const zero = y.getPixelForValue(0);
  const shapes = boxes(chart, spec).map(([left, , right], at) => ({
    left,
    width: right - left,
    end: Math.max(top, y.getPixelForValue(values[at])),
    at,
  }));
  for (const { left, width, end, at } of shapes) {
    pen.fillStyle = colours[at];
    const height = Math.abs(end - zero) < 2 ? (end > zero ? 2 : -2) : end - zero;
    pen.fillRect(left, zero, width > 3 ? width - 1 : width, height);
  }
  // Neighbours of one measure share a label.
  const runs = [];
  for (const shape of shapes) {
    const run = runs.at(-1);
    if (
      run &&
      colours[run.at] === colours[shape.at] &&
      spec.labels[run.at] === spec.labels[shape.at]
    ) {
      Object.assign(run, { width: run.width + shape.width, end: Math.min(run.end, shape.end) });
    } else runs.push({ ...shape });
  }
  for (const { left, width, end, at } of runs) {
    const lines = wrap(spec.labels[at], width - 6);
    const [middle, tall, roof] = [
      left + width / 2,
      lines.length * LINE_HEIGHT,
      Math.min(end, zero),
    ];
    if (lines.length < 6 && lines.every((line) => widthOf(line) <= width - 4)) {
      write(pen, lines, middle, roof - top > tall ? roof - 3 - tall / 2 : roof + 6 + tall / 2, {
        align: "center",
      });
    } else if (width >= 12) {
      // Upright, above the block where there is room, and else upon it.
      const start = roof - top > widthOf(spec.labels[at]) + 6 ? roof : zero;
      const upright = wrap(spec.labels[at], start - top - 6);
      const fitting = upright.slice(0, Math.max(1, Math.floor(width / LINE_HEIGHT)));
      if (fitting.length < upright.length) fitting[fitting.length - 1] += "…";
      pen.save();
      pen.translate(middle, start - 4);
      pen.rotate(-Math.PI / 2);
      write(pen, fitting, 0, 0);
      pen.restore();
    }
  }
  const highest = values.indexOf(Math.max(...values));
  if (values[highest] > y.max)
    write(pen, [`${cellOf(highest)} ↑`], shapes[highest].left - 4, top + 8, { align: "right" });
}

function marks(chart, spec) {
  const {
    ctx: pen,
    scales,
    chartArea: { left, top, right, bottom },
  } = chart;
  const face = font(12, 700);
  spec.marks.forEach(([text, across, up], at) => {
    const x = scales.x.getPixelForValue(across);
    const half = widthOf(text, face) / 2;
    const middle = Math.min(Math.max(x, left + half), right - half);
    const colour = at || up !== null ? "#b3261e" : INK;
    Object.assign(pen, { strokeStyle: colour, fillStyle: colour, lineWidth: 1.5 });
    pen.beginPath();
    if (up === null) {
      const end = top - 2 - at * LINE_HEIGHT;
      pen.setLineDash(at ? [] : [5, 4]);
      pen.moveTo(x, bottom);
      pen.lineTo(x, end);
      pen.stroke();
      write(pen, [text], middle, end - 8, { align: "center", colour, face });
    } else {
      const y = scales.y.getPixelForValue(up);
      pen.arc(x, y, 6, 0, 2 * Math.PI);
      pen.fill();
      write(pen, [text], middle, y + (y - top < 24 ? 16 : -16), { align: "center", colour, face });
    }
  });
}

/** `view` gives the chosen point, and the first cell of a point's row in the table. */
export function ink(spec, nameLines, view) {
  return {
    beforeDatasetsDraw(chart) {
      chart.ctx.save();
      const chosen = boxes(chart, spec)[view.chosen];
      if (chosen) {
        chart.ctx.fillStyle = "rgb(255 212 59 / 35%)";
        chart.ctx.fillRect(
          chosen[0],
          chosen[1],
          Math.max(2, chosen[2] - chosen[0]),
          chosen[3] - chosen[1],
        );
      }
      bands(chart, spec);
      chart.ctx.restore();
    },
    afterDatasetsDraw(chart) {
      chart.ctx.save();
      if (nameLines) names(chart, spec, nameLines);
      if (spec.kind === "blocks") blocks(chart, spec, view.cellOf);
      barTexts(chart, spec);
      marks(chart, spec);
      chart.ctx.restore();
    },
  };
}
