// Moments as they are shown and typed, in the site's time zone rather than the browser's.

import { html } from "../dom.js";

const WRITTEN = String.raw`\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01]) ([01]\d|2[0-3]):[0-5]\d(:[0-5]\d)?`;
const EXAMPLE = "2026-03-04 10:15:30";

const formats = new Map();

/** The browser's own field would order the date, and count the hours, by its locale and not as the log does. */
export const momentInput = (attributes) =>
  html("input", { required: "", pattern: WRITTEN, placeholder: EXAMPLE, title: EXAMPLE, size: EXAMPLE.length, autocomplete: "off", ...attributes });

export function toLocal(time, timeZone) {
  if (!formats.has(timeZone)) formats.set(timeZone, new Intl.DateTimeFormat("sv-SE", { dateStyle: "short", timeStyle: "medium", timeZone }));
  return formats.get(timeZone).format(Math.floor(time) * 1000);
}

/** In the hour that autumn repeats, the one that is on the same side as `near`. */
export function fromLocal(text, timeZone, near) {
  const asIfUtc = (local) => Date.parse(`${local.replace(" ", "T")}Z`) / 1000;
  const byOffsetAt = (time) => asIfUtc(text) - (asIfUtc(toLocal(time, timeZone)) - Math.floor(time));
  return byOffsetAt(byOffsetAt(near));
}
