// The console's two languages.

import { $$ } from "./dom.js";
import en from "./language-en.js";
import hu from "./language-hu.js";
import { recall, remember } from "./preferences.js";

const TEXTS = { en, hu };
const wanted = [recall("language"), ...navigator.languages.map((tag) => tag.split("-")[0]), "en"];
let language = wanted.find((code) => Object.hasOwn(TEXTS, code));

/** Takes a page's own texts, by language. */
export function addTexts(texts) {
  for (const code of Object.keys(TEXTS)) Object.assign(TEXTS[code], texts[code]);
}

export function t(key, values = {}) {
  return TEXTS[language][key].replace(/\{(\w+)\}/g, (_, name) => values[name]);
}

/** A state word. One that the console does not know is shown as it came. */
export function stateWord(kind, word) {
  const [, aspect, speed] = word.match(/^(expect|speed)-(\d.*)/) ?? [];
  if (aspect) return t(`aspect.${aspect}`, { speed });
  return TEXTS[language][`word.${kind}.${word}`] ?? TEXTS[language][`word.${word}`] ?? word;
}

/** The server sends its own texts in both languages. */
export const said = (text) => text?.[language] || text?.en || "";

/** Without case or accents, for a search. */
export const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

export function chooseLanguage(code) {
  language = code;
  remember("language", code);
  translatePage();
}

export function translatePage() {
  document.documentElement.lang = language;
  for (const element of $$("[data-text]")) element.textContent = t(element.dataset.text);
  for (const element of $$("[data-label]")) element.setAttribute("aria-label", t(element.dataset.label));
  for (const button of $$("#languages button")) button.setAttribute("aria-pressed", button.lang === language);
}
