// Measures, wraps and writes text on a canvas.

export const TEXT_COLOUR = "#16212a";
export const MUTED = "#505a5f";
export const LINE_HEIGHT = 15;
export const FAMILY = getComputedStyle(document.body).fontFamily;

const ruler = document.createElement("canvas").getContext("2d");
export const font = (size = 12, weight = 400) => `${weight} ${size}px ${FAMILY}`;

export function widthOf(text, face = font()) {
  ruler.font = face;
  return ruler.measureText(text).width;
}

/** Lines no wider than this, unless a single word is. */
export function wrap(text, width, face = font()) {
  const lines = [];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && widthOf(longer, face) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/** Lines around a middle, with a white edge so that they read on any colour. */
export function write(
  pen,
  lines,
  x,
  y,
  { align = "left", colour = TEXT_COLOUR, face = font() } = {},
) {
  Object.assign(pen, { font: face, textAlign: align, textBaseline: "middle", lineJoin: "round" });
  Object.assign(pen, { fillStyle: colour, strokeStyle: "#fff", lineWidth: 3 });
  pen.setLineDash([]);
  lines.forEach((line, at) => {
    const place = [x, y + (at - (lines.length - 1) / 2) * LINE_HEIGHT];
    pen.strokeText(line, ...place);
    pen.fillText(line, ...place);
  });
}
