// Element names, and how they are written into an act.

export const short = (name) => name.slice(name.indexOf("/") + 1);
export const placeOf = (name) => name.slice(0, Math.max(0, name.indexOf("/")));

export const inQuotes = (text) => `'${text.replaceAll("'", `'"'"'`)}'`;
const quoted = (word) => (/^[\p{L}\p{N}_\/.:+-]+$/u.test(word) ? word : inQuotes(word));

/** The space keeps a typed text from being read as an option. */
export const asText = (typed) => (typed.startsWith("--") ? ` ${typed}` : typed);

/** A template tag that quotes each value as a shell would: act`signal stop ${name}`. */
export function act(parts, ...values) {
  return String.raw(parts, ...values.map(quoted));
}
