// Lists that change while someone is reaching for a button in them.

import { arrange } from "../dom.js";

const drawn = new WeakMap();

/** A row whose model is unchanged stays the same element, so that neither a click nor the focus is lost. */
export function fillRows(list, models, build) {
  const before = drawn.get(list) ?? new Map();
  const keyed = models.map((model) => [JSON.stringify([document.documentElement.lang, model]), model]);
  const now = new Map(keyed.map(([key, model]) => [key, before.get(key) ?? build(model)]));
  drawn.set(list, now);
  arrange(list, [...now.values()]);
}
