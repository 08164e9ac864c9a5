// The forms for possessions, and those with which an instructor sets up an exercise.

import { Attempt } from "../attempt.js";
import { html, option } from "../dom.js";
import { buttons, closeButton, field, input, openDialog } from "../frame/forms.js";
import { said, t } from "../language.js";
import { act } from "../names.js";
import { possessionEnd } from "./words.js";

const HOUR = 3600;

const select = (name, options, chosen) =>
  html("select", { name, required: "" }, ...options.map(([value, text]) => option(value, text, value === chosen)));

/** `lineOf` makes the act from the fields. The form stays as it was typed until the act is done. */
function askForAct(desk, title, fields, lineOf) {
  const site = desk.plan.site.id;
  const attempt = new Attempt(desk, ({ remark }) => {
    dialog.close();
    if (remark) openDialog(t("answer.done"), html("p", {}, said(remark)), buttons(closeButton()));
  });
  const onsubmit = (event) => {
    event.preventDefault();
    attempt.send(site, lineOf(Object.fromEntries(new FormData(event.target))));
  };
  const choices = buttons(closeButton("cancel"), html("button", { class: "primary" }, t("menu.send")));
  const dialog = openDialog(title, html("form", { class: "fields", onsubmit, oninput: () => attempt.withdraw() }, ...fields, attempt.element, choices));
}

function trackField({ plan }, chosen, hint) {
  const sections = [...new Set(plan.all("track").map(({ dataset }) => dataset.section))];
  const named = sections.map((name) => [name, plan.placed(name, "track")]).sort(([, a], [, b]) => a.localeCompare(b, "hu", { numeric: true }));
  return field("kind.track", select("track", [["", t("hotbox.choose")], ...named], chosen), hint);
}

export function askForPossession(desk) {
  // The Swedish form is the one that the field takes.
  const format = new Intl.DateTimeFormat("sv-SE", { dateStyle: "short", timeStyle: "short", timeZone: desk.plan.site.timezone });
  const moment = (name, hours) => input(name, { type: "datetime-local", value: format.format((desk.state.clock.time + hours * HOUR) * 1000) });
  const fields = [trackField(desk), field("hotbox.from", moment("from", 1)), field("hotbox.to", moment("to", 2), t("hotbox.book.hint"))];
  askForAct(desk, t("hotbox.book.title"), fields, ({ track, from, to }) => act`possession book ${track} ${from} ${to}`);
}

export function askToEndPossession(desk) {
  const closed = desk.state.all("track").find(({ holds }) => holds.some(possessionEnd));
  askForAct(desk, t("hotbox.end.title"), [trackField(desk, closed?.name, t("hotbox.end.hint"))], ({ track }) => act`possession end ${track}`);
}

export function askForHotBox(desk) {
  const trains = html("datalist", { id: "hotbox-trains" }, ...desk.state.all("train").map(({ number }) => html("option", { value: number })));
  const parts = ["left", "right", "both", "brake"].map((part) => [part, t(`hotbox.heat.${part}`)]);
  const fields = [
    field("hotbox.text.identify", input("train", { list: trains.id }), t("hotbox.heat.hint")),
    trains,
    field("hotbox.axle", input("axle", { type: "number", min: 1, value: 7 })),
    field("hotbox.heat.part", select("part", parts)),
    field("hotbox.heat.degrees", input("degrees", { type: "number", step: "any", value: 105 })),
  ];
  const lineOf = ({ train, axle, part, degrees }) => act`field hotbox ${train.trim()} ${axle} ${degrees}` + (part === "left" ? "" : ` --${part}`);
  askForAct(desk, t("hotbox.heat.title"), fields, lineOf);
}

export function askForFault(desk) {
  const { plan } = desk;
  const worded = (values) => values.map((value) => [value, t(`hotbox.fault.${value}`)]);
  const fields = [
    field("kind.detector", select("detector", plan.site.detectors.map((name) => [name, plan.label(name, "detector")]))),
    field("hotbox.fault.kind", select("kind", worded(["detector", "detector-link", "detector-sensor"]))),
    field("hotbox.fault.verb", select("verb", worded(["fail", "repair"]))),
  ];
  const lineOf = ({ detector, kind, verb }) => (verb === "fail" ? act`field fail ${kind} ${detector}` : act`field repair ${kind} ${detector}`);
  askForAct(desk, t("hotbox.fault.title"), fields, lineOf);
}
