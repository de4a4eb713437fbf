// Keeps what was written into a comment or a reason until the server has it.

const PREFIX = `egtei-unsent:${document.body.dataset.user}:`;

const TEXT_AREAS = "form[method=post]:not(#answers, [data-guard]) textarea";

export function keepUnsentTexts() {
  try {
    forgetDelivered();
    for (const area of document.querySelectorAll(TEXT_AREAS)) {
      const name = storageName(area);
      restore(area, name);
      storeOnChange(area, name);
    }
  } catch {
    // Storage is forbidden here, so the browser's own question on leaving has to do.
    addEventListener("beforeunload", (event) => {
      const areas = [...document.querySelectorAll(".discussions textarea")];
      if (areas.some((area) => area.value)) event.preventDefault();
    });
  }
}

/** Forgets the text that the previous page sent, if it led on to a page without an error. */
function forgetDelivered() {
  const sent = JSON.parse(sessionStorage.getItem(PREFIX) ?? "[]");
  sessionStorage.removeItem(PREFIX);
  const wasRedirected = performance.getEntriesByType("navigation")[0]?.redirectCount > 0;
  if (!wasRedirected || document.querySelector("p.notice.error")) return;
  for (const name of sent) localStorage.removeItem(name);
}

function storageName(area) {
  const { form } = area;
  const action = form.getAttribute("action") ?? location.pathname;
  // One address takes the new comments of every table, and the answers to every request.
  const subject = form.elements.about ? location.pathname : (form.elements.request?.value ?? "");
  return `${PREFIX}${action}:${subject}:${area.name}`;
}

/** Puts a stored text back into its empty area, unless the page shows that it has arrived. */
function restore(area, name) {
  const kept = JSON.parse(localStorage.getItem(name));
  if (kept?.wasSent && isInAThread(kept.text)) {
    localStorage.removeItem(name);
  } else if (kept && !area.value) {
    area.value = kept.text;
    if (kept.about) area.form.elements.about.value = kept.about;
    area.closest("details")?.setAttribute("open", "");
  }
}

function storeOnChange(area, name) {
  const { form } = area;
  const store = (wasSent) => {
    const record = { text: area.value, about: form.elements.about?.value, wasSent };
    if (area.value) localStorage.setItem(name, JSON.stringify(record));
    else localStorage.removeItem(name);
  };
  form.addEventListener("input", () => store(false));
  form.addEventListener("submit", () => {
    store(true);
    sessionStorage.setItem(PREFIX, JSON.stringify([name]));
  });
}

function isInAThread(text) {
  const withoutSpaces = (words) => words.replace(/\s+/g, "");
  const threads = [...document.querySelectorAll(".thread")];
  return threads.some((thread) => withoutSpaces(thread.textContent).includes(withoutSpaces(text)));
}
