// Draws the charts that the server describes. It computes nothing but where to put the ink.

// Okabe and Ito's colours, which stay apart for colour-blind readers.
const COLOURS = ["#0072b2", "#d55e00", "#009e73"];
const SHAPES = ["circle", "rectRot", "triangle"];
const GREY = "#c3ccd1";
const INK = "#16212a";
const MOST_NUMBERED_STEPS = 30;

const figures = new Intl.NumberFormat("en", { maximumSignificantDigits: 6 });
const shown = (value) => figures.format(value).replaceAll(",", "\u202f").replace("-", "\u2212");

/** Where a value's whisker starts and ends. Emissions cannot go below zero. */
const band = (value, spread, floor = -Infinity) => [Math.max(floor, value - spread), value + spread];

function whiskers(spec) {
  return spec.series.flatMap((series, dataset) =>
    series.data.flatMap((point, index) => {
      const [x, y] = Array.isArray(point) ? point : [null, point];
      const [spread, across] = [series.spread?.[index], series.across?.[index]];
      return [
        ...(spread && y !== null ? [{ dataset, index, axis: "y", ends: band(y, spread, spec.floor) }] : []),
        ...(across ? [{ dataset, index, axis: "x", ends: band(x, across, 0) }] : []),
      ];
    }),
  );
}

function drawWhiskers(chart, all) {
  const pen = chart.ctx;
  const { left, top, width, height } = chart.chartArea;
  pen.beginPath();
  pen.rect(left, top - 1, width, height + 2);
  pen.clip();
  pen.strokeStyle = INK;
  pen.lineWidth = 1;
  pen.beginPath();
  for (const { dataset, index, axis, ends } of all.filter((w) => chart.isDatasetVisible(w.dataset))) {
    const mark = chart.getDatasetMeta(dataset).data[index];
    const at = (along, aside) => (axis === "y" ? [mark.x + aside, along] : [along, mark.y + aside]);
    const [low, high] = ends.map((end) => chart.scales[axis].getPixelForValue(end));
    for (const [from, to] of [[at(low, 0), at(high, 0)], [at(low, -4), at(low, 4)], [at(high, -4), at(high, 4)]]) {
      pen.moveTo(...from);
      pen.lineTo(...to);
    }
  }
  pen.stroke();
}

function numberSteps(chart) {
  const points = chart.getDatasetMeta(0).data;
  if (points.length > 2 * MOST_NUMBERED_STEPS) return;
  Object.assign(chart.ctx, { fillStyle: INK, textAlign: "center", textBaseline: "bottom" });
  for (let at = 0; at < points.length; at += 2) {
    const [start, end] = points.slice(at, at + 2);
    if (end.x - start.x > 8) chart.ctx.fillText(at / 2 + 1, (start.x + end.x) / 2, start.y - 4);
  }
}

function dataset(series, index) {
  const colour = series.muted ? GREY : COLOURS[series.colour ?? index];
  const isDense = series.numbered || series.data.length > 20;
  return {
    label: series.label,
    data: series.data.map((point) => (Array.isArray(point) ? { x: point[0], y: point[1] } : point)),
    backgroundColor: colour,
    borderColor: colour,
    borderWidth: series.line ? 2 : 0,
    showLine: series.line,
    pointStyle: SHAPES[index],
    pointRadius: series.line ? (isDense ? 0 : 3) : 7,
    pointHitRadius: 8,
    maxBarThickness: 56,
    order: series.line ? 1 : 0,
  };
}

function axis(title, reach) {
  return {
    title: { display: Boolean(title), text: title },
    grid: { color: (line) => (line.tick?.value === 0 ? "#7b868c" : "#e6eaed") },
    ticks: { callback: shown, maxTicksLimit: 7 },
    ...(reach.length ? { suggestedMin: Math.min(...reach), suggestedMax: Math.max(...reach) } : {}),
  };
}

function draw(canvas, spec) {
  const all = whiskers(spec);
  // A whisker across may run off the chart: making room for it would squeeze the curve.
  const reach = all.filter((whisker) => whisker.axis === "y").flatMap((whisker) => whisker.ends);
  const isBar = spec.type === "bar";
  const label = ({ datasetIndex, dataIndex, parsed }) => {
    const series = spec.series[datasetIndex];
    const spread = series.spread?.[dataIndex];
    const value = `${spec.y}: ${shown(parsed.y)}${spread ? ` ± ${shown(spread)}` : ""}`;
    return [...(series.names?.[dataIndex] ?? [series.label]), value, ...(isBar ? [] : [`${spec.x}: ${shown(parsed.x)}`])];
  };
  new Chart(canvas, {
    type: spec.type,
    data: { labels: spec.labels, datasets: spec.series.map(dataset) },
    options: {
      animation: false,
      maintainAspectRatio: false,
      scales: {
        x: isBar ? { grid: { display: false } } : axis(spec.x, []),
        y: { ...axis(spec.y, reach), beginAtZero: isBar || spec.floor === 0, grace: "4%" },
      },
      plugins: {
        legend: { position: "bottom", labels: { usePointStyle: !isBar, boxWidth: 14, boxHeight: isBar ? 14 : 8 } },
        tooltip: { displayColors: false, callbacks: { label } },
      },
    },
    plugins: [{
      afterDatasetsDraw(chart) {
        chart.ctx.save();
        if (spec.series[0].numbered && chart.isDatasetVisible(0)) numberSteps(chart);
        drawWhiskers(chart, all);
        chart.ctx.restore();
      },
    }],
  });
}

Chart.defaults.color = "#3d474d";
Chart.defaults.font = { ...Chart.defaults.font, family: getComputedStyle(document.body).fontFamily, size: 13 };
for (const figure of document.querySelectorAll(".chart")) {
  draw(figure.querySelector("canvas"), JSON.parse(figure.querySelector("script").textContent));
}
