// The values of a datetime-local field, in the site's time zone rather than the browser's.

const formats = new Map();

export function toLocal(time, timeZone) {
  if (!formats.has(timeZone)) formats.set(timeZone, new Intl.DateTimeFormat("sv-SE", { dateStyle: "short", timeStyle: "medium", timeZone }));
  return formats.get(timeZone).format(Math.floor(time) * 1000).replace(" ", "T");
}

/** In the hour that autumn repeats, the one that is on the same side as `near`. */
export function fromLocal(text, timeZone, near) {
  const asIfUtc = (local) => Date.parse(`${local}Z`) / 1000;
  const byOffsetAt = (time) => asIfUtc(text) - (asIfUtc(toLocal(time, timeZone)) - Math.floor(time));
  return byOffsetAt(byOffsetAt(near));
}
