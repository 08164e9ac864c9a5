// Lists that change while someone is reaching for a button in them.

const drawn = new WeakMap();

/** A row whose model is unchanged stays the same element, so that neither a click nor the focus is lost. */
export function fillRows(list, models, build) {
  const before = drawn.get(list) ?? new Map();
  const keyed = models.map((model) => [JSON.stringify([document.documentElement.lang, model]), model]);
  const now = new Map(keyed.map(([key, model]) => [key, before.get(key) ?? build(model)]));
  drawn.set(list, now);
  for (const [key, row] of before) if (!now.has(key)) row.remove();
  [...now.values()].forEach((row, index) => {
    if (list.children[index] !== row) list.insertBefore(row, list.children[index] ?? null);
  });
}
