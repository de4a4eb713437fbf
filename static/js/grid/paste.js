// Asks the person where a pasted block belongs, when the server cannot tell.

import { button, count, element, quoted } from "../dom.js";
import { inputIn, layout } from "./keys.js";

const MOST_ROWS = 12;
const dialog = () => document.getElementById("paste-choice");

/** Resolves to the value of the button that is pressed, or to undefined. */
function ask(question, build) {
  return new Promise((resolve) => {
    let answer;
    const choice = (label, value) =>
      button(label, () => {
        answer = value;
        dialog().close();
      });
    dialog().replaceChildren(element("h2", { id: "paste-question", tabIndex: -1, autofocus: true }, question), ...build(choice), choice("Cancel"));
    dialog().addEventListener("close", () => resolve(answer), { once: true });
    dialog().showModal();
  });
}

export function choosePlacement(placements, input) {
  const usable = placements.filter(({ fill }) => Object.values(fill).some(Boolean));
  if (!usable.length) return ask("Nothing was pasted", () => placements[0].problems.map(problem));
  const question = usable.length > 1 ? "Where do these figures belong?" : "Paste the figures like this?";
  return ask(question, (choice) => [
    element("p", { className: "hint" }, "Nothing is saved until you choose. With codes and years as labels, a block finds its own place."),
    ...usable.map((placement) =>
      element(
        "section",
        {},
        element("h3", {}, placement.name),
        preview(placement.fill, input),
        ...placement.problems.map(problem),
        choice("Paste like this", placement),
      ),
    ),
  ]);
}

/** Resolves to the texts to put in, by cell key, once it is known what 120,000 means. */
export async function withReadings({ fill, readings }) {
  const doubtful = Object.entries(readings);
  if (!doubtful.length) return fill;
  const [[key, both]] = doubtful;
  const others = doubtful.length > 1 ? ` and ${count(doubtful.length - 1, "other")}` : "";
  const index = await ask(`${quoted(fill[key])}${others} can be read in two ways`, (choice) => [
    element("p", { className: "buttons" }, choice(`These are thousands: ${both[0]}`, 0), choice(`These are decimals: ${both[1]}`, 1)),
  ]);
  if (index === undefined) return undefined;
  return { ...fill, ...Object.fromEntries(doubtful.map(([cell, texts]) => [cell, texts[index]])) };
}

const problem = (text) => element("p", { className: "problem warning" }, text);

/** The table in small, with only what the paste would put into it. */
function preview(fill, input) {
  const lines = layout(input).rows.map((tds) => tds.map(inputIn).filter(Boolean)).filter((line) => line.length);
  const reached = lines.filter((line) => line.some((each) => fill[each.dataset.cell]));
  const label = (line) => line[0].closest("tr").querySelector("th :is(.code, .about), th").innerText;
  const row = (line) =>
    element("tr", {}, element("th", { scope: "row" }, label(line)), ...line.map((each) => element("td", {}, fill[each.dataset.cell] ?? "")));
  const headings = lines[0].map((each) => element("th", { scope: "col" }, each.dataset.heading));
  const table = element(
    "table",
    { className: "placed" },
    element("thead", {}, element("tr", {}, element("td"), ...headings)),
    element("tbody", {}, ...(lines.length > MOST_ROWS ? reached : lines).map(row)),
  );
  return element("div", { className: "scroll", tabIndex: 0 }, table);
}
