// Talks to a table's save address.

import { gettext } from "../language.js";

const TIMEOUT_MS = 20_000;
// Browsers finish a request of up to 64 kB after its page has closed.
const MAX_KEEPALIVE_LENGTH = 15_000;

/**
 * `kind` is "offline" or "signed-out", which are worth another try, or "refused", perhaps for the
 * one cell named by `key`.
 */
export class SaveError extends Error {
  constructor(kind, message = "", key = "") {
    super(message);
    Object.assign(this, { kind, key });
  }
}

/** Read from the cookie, not the page, because signing in again in another tab renews it. */
export function csrfToken() {
  return document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1] ?? "";
}

/** Resolves to the JSON reply, or throws a SaveError. */
export async function post(address, request) {
  const body = JSON.stringify({ ...request, language: document.documentElement.lang });
  let response, reply;
  try {
    response = await fetch(address, {
      method: "POST",
      headers: { "Content-Type": "application/json", "X-CSRFToken": csrfToken() },
      body,
      keepalive: body.length < MAX_KEEPALIVE_LENGTH,
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    reply = await response.json();
  } catch {
    // No reply, or a page in place of one; the status tells which.
  }
  if (response?.ok && reply) return reply;
  if ([401, 403].includes(response?.status)) throw new SaveError("signed-out");
  if ([400, 404, 409, 413].includes(response?.status)) {
    throw new SaveError(
      "refused",
      reply?.error ?? gettext("The server did not accept the change. Reload the page."),
      reply?.key,
    );
  }
  throw new SaveError("offline");
}
