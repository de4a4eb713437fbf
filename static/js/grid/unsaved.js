// Sends the edits that a closed page could not, and lists those that need a person.

import { button, element } from "../dom.js";
import { gettext, ngettext } from "../language.js";
import { post } from "./server.js";
import * as store from "./store.js";

/** Says in the element `place` what was sent, and what could not be. */
export async function sendUnsavedEdits(place) {
  const records = store.editsOfOtherPages();
  let delivered = 0;
  for (const address of new Set(records.map((record) => record.address))) {
    const ofTable = records.filter((record) => record.address === address);
    // The records come newest first, and only the newest of each cell is sent.
    const newest = ofTable.filter(
      (record) => record === ofTable.find((other) => other.key === record.key),
    );
    let saved = [];
    let reason = gettext("Someone else has changed the same cell. Open the table to choose.");
    try {
      const reply = await post(address, { edits: newest });
      saved = newest.filter((record) => !reply.conflicts.includes(record.key));
    } catch (error) {
      reason = error.message || gettext("The server could not be reached.");
    }
    saved.forEach(store.drop);
    delivered += saved.length;
    const stuck = ofTable.filter((record) => !saved.includes(record));
    if (stuck.length) place.append(unsavedNotice(stuck, reason));
  }
  if (delivered) {
    const news = ngettext(
      "{count} change that waited in this browser reached the server.",
      "{count} changes that waited in this browser reached the server.",
      delivered,
    );
    place.append(
      element(
        "p",
        { className: "notice success" },
        news,
        " ",
        element("a", { href: "" }, gettext("Reload this page")),
        ".",
      ),
    );
  }
}

function described({ label: place, text, words = text }) {
  return words
    ? gettext("{place}: “{text}”", { place, text: words })
    : gettext("{place}: an empty cell", { place });
}

function unsavedNotice(records, reason) {
  const { title, page } = records[0];
  const notice = element(
    "div",
    { className: "notice warning" },
    element("h2", {}, gettext("Not saved: {title}", { title })),
    element("p", {}, reason),
    element("ul", {}, ...records.map((record) => element("li", {}, described(record)))),
    element(
      "div",
      { className: "buttons" },
      element("a", { href: page }, gettext("Open the table")),
      button(gettext("Discard these changes"), () => {
        records.forEach(store.drop);
        notice.remove();
      }),
    ),
  );
  return notice;
}
