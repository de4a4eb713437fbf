// Short ways to find and make elements.

export const byId = (id) => document.getElementById(id);

/** A new element. Strings among the children stay text. */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function button(label, onclick) {
  return element(
    "button",
    { type: "button", className: "btn btn-secondary btn-sm", onclick },
    label,
  );
}
