// One training in full: its brief and what has happened so far, and in the end its report.

import { explained } from "../answers.js";
import { html } from "../dom.js";
import { said, stateWord, t } from "../language.js";
import { dayOf, standing, timeAt, toneOf } from "./words.js";

const COUNTS = ["done", "late", "missed", "refused", "needless", "hazards"];

const cell = (...children) => html("td", {}, ...children);
const wide = (...children) => html("td", { class: "training-wide" }, ...children);
export const verdict = (tone, text) => html("span", { "data-tone": tone }, text);

export function table(name, headings, rows) {
  if (!rows.length) return null;
  const head = html("tr", {}, ...headings.map((key) => html("th", { scope: "col" }, t(`training.${key}`))));
  return html("section", { "data-part": name }, html("h3", {}, t(`training.${name}`)), html("table", {}, html("thead", {}, head), html("tbody", {}, ...rows)));
}

export function reportOf(training) {
  const { tasks, log, rules, total } = training;
  return [
    html("div", {}, facts(training), table("by-rule", ["rule", ...COUNTS], total ? [...rules, total].map(tallyRow) : [])),
    html(
      "div",
      {},
      table("tasks", ["task", "rule", "due-from", "done-at", "result"], tasks.map((task) => taskRow(training, task))),
      table("log", ["time", "what", "who", "details"], log.map((note) => noteRow(training, note))),
    ),
  ];
}

function facts(training) {
  const { exercise } = training;
  const fact = (key, value) => [html("dt", {}, t(key)), html("dd", {}, value)];
  return html(
    "section",
    { "data-part": "brief" },
    html("h3", {}, t("training.brief")),
    html("p", {}, said(exercise.brief)),
    html(
      "dl",
      {},
      ...fact("training.result", verdict(toneOf(training), standing(training))),
      ...fact("training.trainee", `${training.trainee} (${stateWord("role", exercise.role)})`),
      ...fact("training.set-by", `${training.startedBy}, ${dayOf(training)}`),
      ...fact("training.time-allowed", t("training.minutes", { minutes: Math.round(exercise.timeAllowed / 60) })),
      ...fact("training.hints", t(training.hints ? "training.yes" : "training.no")),
    ),
  );
}

function tallyRow(tally) {
  const counts = COUNTS.map((key) => cell(tally[key] ? verdict(key, String(tally[key])) : "–"));
  return html("tr", { "data-rule": tally.rule }, html("th", { scope: "row" }, tally.rule || t("training.total")), ...counts);
}

function taskRow(training, { title, rules, due, done, within, result }) {
  const over = result === "late" ? ` +${Math.max(1, Math.round(done - due - within))} s` : "";
  const times = [due, done].map((moment) => cell(timeAt(training, moment)));
  return html("tr", {}, wide(said(title)), cell(rules.join(", ")), ...times, cell(verdict(result, t(`training.${result}`) + over)));
}

function noteRow(training, { time, kind, actor, act, text, reasons }) {
  const details = [text && html("p", {}, said(text)), act && html("p", {}, html("code", {}, act)), ...reasons.map(explained)];
  return html("tr", { "data-kind": kind }, cell(timeAt(training, time)), cell(verdict(kind, t(`training.note.${kind}`))), cell(actor), wide(...details));
}
