// Keeps each unsaved edit in the browser until the server has it, so that it outlives its page.

const PREFIX = `egtei:${document.body.dataset.user}:`;
const LAST_DROP = `egtei-dropped:${document.body.dataset.user}`;
// Two tabs may hold different edits of one cell, and neither may replace the other's.
const PAGE = Math.random().toString(36).slice(2);

const nameOf = (address, key) => `${PREFIX}${PAGE}:${address}:${key}`;

/** Tells whether the browser took it: storage can be full or forbidden. */
export function keep(record) {
  try {
    localStorage.setItem(
      nameOf(record.address, record.key),
      JSON.stringify({ ...record, at: Date.now() }),
    );
    return true;
  } catch {
    return false;
  }
}

export function drop(record) {
  try {
    localStorage.removeItem(record.name ?? nameOf(record.address, record.key));
    sessionStorage.setItem(LAST_DROP, Date.now());
  } catch {
    // Then it was never kept.
  }
}

/** Whether an edit from this tab may have reached the server after it drew this page. */
export function isPageBehind() {
  try {
    return Number(sessionStorage.getItem(LAST_DROP)) >= Math.floor(performance.timeOrigin);
  } catch {
    return false;
  }
}

/** The unsaved edits that this person's other pages have stored, the newest first. */
export function editsOfOtherPages() {
  try {
    return Object.keys(localStorage)
      .filter((name) => name.startsWith(PREFIX) && !name.startsWith(PREFIX + PAGE))
      .map((name) => ({ ...JSON.parse(localStorage.getItem(name)), name }))
      .sort((first, second) => second.at - first.at);
  } catch {
    return [];
  }
}
