// Starting and ending an exercise, and the instructor's faults.

import { call } from "../api.js";
import { Attempt } from "../attempt.js";
import { html, option } from "../dom.js";
import { ask, buttons, closeButton, field, openDialog } from "../frame/forms.js";
import { said, t } from "../language.js";
import { act } from "../names.js";

/** The first copy waits for its process to start. */
const START_TIMEOUT_MS = 120_000;

const options = (pairs) => pairs.map(([value, text]) => option(value, text));

export function askToStart(desk, exercise, trainees, started) {
  const others = trainees.filter((name) => name !== desk.user.name);
  const hints = html("input", { type: "checkbox", name: "hints", checked: "" });
  const onchange = ({ target }) => (hints.checked = !target.value);
  const who = html("select", { name: "trainee", onchange }, ...options([["", t("training.myself")], ...others.map((name) => [name, name])]));
  ask({
    title: said(exercise.title),
    fields: [
      html("p", {}, t("training.start.detail")),
      others.length > 0 && field("training.trainee", who),
      html("label", { class: "check" }, hints, t("training.hints.ask")),
    ],
    button: t("training.start.send"),
    async send() {
      const request = { site: exercise.site, exercise: exercise.id, trainee: who.value, hints: hints.checked };
      await started((await call("StartTraining", request, START_TIMEOUT_MS)).training);
    },
  });
}

export function askToEnd({ id, stage }, ended) {
  ask({
    title: t("training.end.question"),
    fields: [html("p", {}, t(`training.end.${stage}`))],
    button: t("training.end.send"),
    async send() {
      await call("EndTraining", { id });
      await ended();
    },
  });
}

const failing = (kind) => [(name) => act`field fail ${kind} ${name}`, (name) => act`field repair ${kind} ${name}`];

/** Each with the kind of element that it strikes, and the acts that cause it and end it. */
const FAULTS = {
  point: ["point", ...failing("point")],
  trailed: ["point", (name) => act`field trail ${name}`, failing("point")[1]],
  signal: ["signal", ...failing("signal")],
  occupied: ["track", (name) => act`field occupy ${name}`, (name) => act`field clear ${name}`],
  track: ["track", ...failing("track")],
  crossing: ["crossing", ...failing("crossing")],
  block: ["line", ...failing("block")],
  detector: ["detector", ...failing("detector")],
  train: ["train", ...failing("train")],
};

function elementsOf({ plan, state }, kind) {
  if (kind === "train") return state.all("train").map(({ number }) => [number, number]);
  const named = plan.all(kind).map(({ dataset: { name } }) => [name, plan.placed(name, kind)]);
  return named.sort(([, a], [, b]) => a.localeCompare(b, "hu", { numeric: true }));
}

export function askForFault(desk) {
  const possible = Object.keys(FAULTS).filter((fault) => elementsOf(desk, FAULTS[fault][0]).length);
  const element = html("select", { name: "element", required: "" });
  const list = () => element.replaceChildren(...options(elementsOf(desk, FAULTS[fault.value][0])));
  const fault = html("select", { name: "fault", onchange: list }, ...options(possible.map((each) => [each, t(`training.fault.${each}`)])));
  const attempt = new Attempt(desk, () => dialog.close());
  const send = (which) => attempt.send(desk.plan.site.id, FAULTS[fault.value][which](element.value));
  const onsubmit = (event) => {
    event.preventDefault();
    send(1);
  };
  const choices = buttons(
    closeButton("cancel"),
    html("button", { type: "button", onclick: () => send(2) }, t("training.fault.repair")),
    html("button", { class: "primary" }, t("training.fault.cause")),
  );
  list();
  const fields = [field("training.fault.kind", fault), field("training.fault.where", element), attempt.element, choices];
  const dialog = openDialog(t("training.fault.title"), html("form", { class: "fields", onsubmit, oninput: () => attempt.withdraw() }, ...fields));
}
