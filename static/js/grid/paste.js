// Asks the person where a pasted block belongs, when the server cannot tell.

import { button, element } from "../dom.js";
import { DECIMAL_MARK, gettext, ngettext } from "../language.js";
import { inputRows } from "./keys.js";

const MOST_ROWS = 12;
const dialog = () => document.getElementById("paste-choice");

const inLanguage = (text) => (/^-?\d+\.\d+$/.test(text) ? text.replace(".", DECIMAL_MARK) : text);

/** Resolves to the value of the button that is pressed, or to undefined. */
function ask(question, build) {
  return new Promise((resolve) => {
    let answer;
    const choice = (label, value) =>
      button(label, () => {
        answer = value;
        dialog().close();
      });
    dialog().replaceChildren(
      element("h2", { id: "paste-question", tabIndex: -1, autofocus: true }, question),
      ...build(choice),
      choice(gettext("Cancel")),
    );
    dialog().addEventListener("close", () => resolve(answer), { once: true });
    dialog().showModal();
  });
}

export function choosePlacement(placements, input) {
  const usable = placements.filter(({ fill }) => Object.values(fill).some(Boolean));
  if (!usable.length)
    return ask(gettext("Nothing was pasted"), () => placements[0].problems.map(problem));
  const question =
    usable.length > 1
      ? gettext("Where do these figures belong?")
      : gettext("Paste the figures like this?");
  return ask(question, (choice) => [
    element(
      "p",
      { className: "hint" },
      gettext(
        "Nothing is saved until you choose. If you copy the codes and years too, the figures go to the right cells.",
      ),
    ),
    ...usable.map((placement) =>
      element(
        "section",
        {},
        element("h3", {}, placement.name),
        preview(placement.fill, input),
        ...placement.problems.map(problem),
        choice(gettext("Paste like this"), placement),
      ),
    ),
  ]);
}

/** Resolves to the texts to put in, by cell key, once it is known what 120,000 means. */
export async function withReadings({ fill, readings }) {
  const doubtful = Object.entries(readings);
  if (!doubtful.length) return fill;
  const [key, [asThousands, asDecimals]] = doubtful[0];
  const parts = { text: fill[key] };
  const question =
    doubtful.length > 1
      ? ngettext(
          "“{text}” and {count} other can be read in two ways",
          "“{text}” and {count} others can be read in two ways",
          doubtful.length - 1,
          parts,
        )
      : gettext("“{text}” can be read in two ways", parts);
  const index = await ask(question, (choice) => [
    element(
      "p",
      { className: "buttons" },
      choice(gettext("These are thousands: {number}", { number: inLanguage(asThousands) }), 0),
      choice(gettext("These are decimals: {number}", { number: inLanguage(asDecimals) }), 1),
    ),
  ]);
  if (index === undefined) return undefined;
  return { ...fill, ...Object.fromEntries(doubtful.map(([cell, texts]) => [cell, texts[index]])) };
}

const problem = (text) => element("p", { className: "problem warning" }, text);

/** The table in small, with only what the paste would put into it. */
function preview(fill, input) {
  const lines = inputRows(input);
  const reached = lines.filter((line) => line.some((each) => fill[each.dataset.cell]));
  const label = (line) =>
    line[0].closest("tr").querySelector("th :is(.code, .about), th").innerText;
  const row = (line) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, label(line)),
      ...line.map((each) => element("td", {}, inLanguage(fill[each.dataset.cell] ?? ""))),
    );
  const headings = lines[0].map((each) => element("th", { scope: "col" }, each.dataset.heading));
  const table = element(
    "table",
    { className: "placed" },
    element("thead", {}, element("tr", {}, element("td"), ...headings)),
    element("tbody", {}, ...(lines.length > MOST_ROWS ? reached : lines).map(row)),
  );
  return element("div", { className: "scroll", tabIndex: 0 }, table);
}
