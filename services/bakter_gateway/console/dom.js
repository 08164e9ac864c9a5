// Builds elements. Strings become text nodes, so nothing that a person wrote is read as markup.

export const $ = (selector, root = document) => root.querySelector(selector);
export const $$ = (selector, root = document) => [...root.querySelectorAll(selector)];

export function html(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export const option = (value, text, isChosen) => html("option", { value, ...(isChosen && { selected: "" }) }, text);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else element.setAttribute(name, value);
  }
  element.append(...children.filter(Boolean));
  return element;
}

export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

export function setAttribute(element, name, value) {
  if (element.getAttribute(name) !== value) element.setAttribute(name, value);
}

/** Makes these the children, in this order. One that is in its place is not touched, and so keeps the focus. */
export function arrange(parent, children) {
  const wanted = new Set(children);
  for (const child of [...parent.children]) if (!wanted.has(child)) child.remove();
  children.forEach((child, index) => {
    if (parent.children[index] !== child) parent.insertBefore(child, parent.children[index] ?? null);
  });
}

const shown = new WeakMap();

/**
 * Rebuilds the children only when `model` has changed, so that a click is not lost. The focus stays with
 * the control of the same `data-subject`, or else at the same position.
 */
export function refill(element, model, build) {
  const key = JSON.stringify([document.documentElement.lang, model]);
  if (shown.get(element) === key) return;
  shown.set(element, key);
  const focused = $$("button, a", element).indexOf(document.activeElement);
  const subject = focused >= 0 && document.activeElement.dataset.subject;
  element.replaceChildren(...build().filter(Boolean));
  const controls = $$("button, a", element);
  (controls.find(({ dataset }) => dataset.subject === subject) ?? controls[focused])?.focus();
}
