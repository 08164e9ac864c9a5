// What this browser remembers. Where storage is blocked, a choice lasts as long as the page.

import { COPY } from "./copy.js";

/** What is typed in a training copy must never turn up in a live form, nor the other way round. */
const isOfCopy = (name) => COPY !== null && name.startsWith("draft");
const storeOf = (name) => (isOfCopy(name) ? sessionStorage : localStorage);
const keyOf = (name) => `bakter.${isOfCopy(name) ? `${COPY}.` : ""}${name}`;

export function recall(name) {
  try {
    return storeOf(name).getItem(keyOf(name));
  } catch {
    return null;
  }
}

export function remember(name, value) {
  try {
    storeOf(name).setItem(keyOf(name), value);
  } catch {
    // The choice still applies.
  }
}

export function forget(name) {
  try {
    storeOf(name).removeItem(keyOf(name));
  } catch {
    // Then it was never stored.
  }
}
