// How a matter and a step look in a list.

import { html } from "../dom.js";
import { said, stateWord, t } from "../language.js";
import { isReady, nameOf, postTitle, sentence, stepsOf, valueOf } from "./matters.js";

const MESSAGES_SHOWN = 3;
/** Whoever does one of these reads the matter's lines first. */
const READ_FIRST = /^(shift accept|order dictate|order readback|permit grant|task done) /;

const listOf = (lines) => lines.length > 0 && html("ul", { class: "procedures-lines" }, ...lines.map((line) => html("li", {}, said(line))));

function tags(matter) {
  const words = matter.words.filter((word) => !word.includes("="));
  const holder = valueOf(matter, "holder");
  const tag = (word) => html("span", { class: "procedures-tag", "data-word": word }, stateWord(matter.kind, word));
  return [...words.map(tag), holder && html("span", { class: "aside" }, holder)];
}

export function matterCard(desk, steps, matter) {
  const { kind, id, lines, mail, words } = matter;
  // A step that is due has its reasons in the list of those that wait.
  const barred = matter.steps.filter((step) => !step.due && !isReady(step));
  const buttons = [...stepsOf(desk, matter).map((step) => steps.button(matter, step)), kind === "order" && steps.printButton(matter)];
  return html(
    "li",
    { class: "procedures-card", "data-matter": `${kind} ${id}`, "data-state": words.join(" ") },
    html("div", { class: "procedures-head" }, html("strong", {}, sentence(said(matter.title))), ...tags(matter)),
    kind === "shift" && lines.length > 0 && html("h4", {}, t("procedures.handover")),
    listOf(kind === "run" ? lines.slice(-MESSAGES_SHOWN) : lines),
    mail?.trouble && html("p", { class: "problem" }, t("procedures.mail-delayed", { cause: mail.trouble })),
    html("div", { class: "procedures-buttons" }, ...buttons),
    ...barred.map(({ title, waitsFor }) => html("small", {}, `${said(title)}: ${waitsFor.map(said).join("; ")}`)),
  );
}

/** Only what its row shows, so that the row outlasts other changes to the matter. */
export function stepModel(desk, { matter: { kind, id, title, train, lines }, step }) {
  const toRead = READ_FIRST.test(step.act) && isReady(step) ? lines : [];
  return { matter: { kind, id, title, train }, step, toRead, note: kind === "shift" ? t("procedures.handover") : postTitle(desk, step.post) };
}

export function stepRow(steps, { matter, step, toRead, note }) {
  const button = isReady(step) && steps.button(matter, step);
  return html(
    "li",
    { class: "procedures-step" },
    html("div", {}, html("strong", {}, nameOf(matter)), html("small", {}, note)),
    button || html("span", {}, said(step.title)),
    listOf(toRead),
    listOf(step.waitsFor),
  );
}

/** A titled list. The CSS shows the text for an empty one. */
export function section(id, list) {
  const text = (tag, key, attributes) => html(tag, { "data-text": key, ...attributes });
  return html("section", { "data-list": id }, text("h3", `procedures.list.${id}`), list, text("p", "procedures.none", { class: "empty" }));
}
