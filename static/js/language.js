// The scripts' messages in the page's language. The server puts their catalogue in the page.

const messages = JSON.parse(document.getElementById("messages").textContent);
const language = document.documentElement.lang;
const plurals = new Intl.PluralRules(language);
// The order of a message's forms in the catalogues. Any other case takes the last.
const FORMS = language === "ru" ? ["one", "few"] : ["one"];

export const DECIMAL_MARK = language === "en" ? "." : ",";

/** Replaces each {name} in the text by that part. */
const filled = (text, parts) => text.replace(/\{(\w+)\}/g, (whole, name) => parts[name] ?? whole);

export function gettext(message, parts = {}) {
  return filled(messages[message]?.[0] ?? message, parts);
}

export function ngettext(singular, plural, count, parts = {}) {
  const forms = messages[singular] ?? [singular, plural];
  return filled(forms.at(FORMS.indexOf(plurals.select(count))), { count, ...parts });
}
