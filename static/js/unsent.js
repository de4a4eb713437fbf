// Keeps what was written into a comment or a reason until the server has it.

const PREFIX = `egtei-unsent:${document.body.dataset.user}:`;

export function keepUnsentTexts() {
  try {
    forgetDelivered();
    for (const area of document.querySelectorAll(
      "form[method=post]:not(#answers, [data-guard]) textarea",
    ))
      keep(area);
  } catch {
    // Storage is forbidden here, so the browser's own question on leaving has to do.
    addEventListener("beforeunload", (event) => {
      if ([...document.querySelectorAll(".discussions textarea")].some((area) => area.value))
        event.preventDefault();
    });
  }
}

/** A form that was taken always leads on to a page without an error. */
function forgetDelivered() {
  const sent = JSON.parse(sessionStorage.getItem(PREFIX) ?? "[]");
  sessionStorage.removeItem(PREFIX);
  const wasTaken =
    performance.getEntriesByType("navigation")[0]?.redirectCount > 0 &&
    !document.querySelector("p.notice.error");
  if (wasTaken) for (const name of sent) localStorage.removeItem(name);
}

function keep(area) {
  const { form } = area;
  const action = form.getAttribute("action") ?? location.pathname;
  // One address takes the new comments of every table, and the answers to every request.
  const subject = form.elements.about ? location.pathname : (form.elements.request?.value ?? "");
  const name = `${PREFIX}${action}:${subject}:${area.name}`;
  const kept = JSON.parse(localStorage.getItem(name));
  const isShown = (text) =>
    [...document.querySelectorAll(".thread")].some((thread) =>
      words(thread.textContent).includes(words(text)),
    );
  if (kept?.wasSent && isShown(kept.text)) {
    localStorage.removeItem(name);
  } else if (kept && !area.value) {
    area.value = kept.text;
    if (kept.about) form.elements.about.value = kept.about;
    area.closest("details")?.setAttribute("open", "");
  }
  const store = (wasSent) => {
    if (area.value)
      localStorage.setItem(
        name,
        JSON.stringify({ text: area.value, about: form.elements.about?.value, wasSent }),
      );
    else localStorage.removeItem(name);
  };
  form.addEventListener("input", () => store(false));
  form.addEventListener("submit", () => {
    store(true);
    sessionStorage.setItem(PREFIX, JSON.stringify([name]));
  });
}

const words = (text) => text.replace(/\s+/g, "");
