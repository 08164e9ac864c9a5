// What marks a copy on every page: whose exercise it is, its last message, its time, and its buttons.

import { call } from "../api.js";
import { COPY } from "../copy.js";
import { $, html, refill, setText } from "../dom.js";
import { addressOf } from "../frame/address.js";
import { explain } from "../frame/forms.js";
import { said, t } from "../language.js";
import { askForFault, askToEnd } from "./dialogs.js";
import { ownTraining } from "./polled.js";
import { minutesAndSeconds, reportAddress, standing, timeAt } from "./words.js";

export class Strip {
  #desk;
  #failure = null;
  #name = html("div", { class: "training-name" });
  #news = html("div", { class: "training-news", role: "status" });
  #left = html("span", { class: "training-left" });
  #actions = html("div", { class: "group" });
  #root = html("section", { id: "training-strip" }, this.#name, this.#news, this.#left, this.#actions);

  constructor(desk) {
    this.#desk = desk;
    document.body.classList.add("training-copy");
    $("#pages").prepend(this.#root);
    ownTraining.follow({ id: COPY }, () => desk.changed());
  }

  render() {
    const { training } = ownTraining.answer ?? {};
    const isGone = ownTraining.error?.status === 404 || training?.hasCopy === false;
    const { user, state } = this.#desk;
    document.body.classList.toggle("training-gone", isGone);
    this.#root.ariaLabel = t("training.mark");
    const whose = training ? `${said(training.exercise.title)} · ${training.trainee}` : "";
    refill(this.#name, whose, () => [html("strong", {}, t("training.mark")), html("span", {}, whose)]);
    const lines = isGone ? [t("training.gone")] : this.#failure ? [explain(this.#failure)] : training ? newsOf(training) : [];
    refill(this.#news, lines, () => lines.map((line) => html("p", {}, line)));
    const isRunning = training?.stage === "running" && !isGone;
    const left = isRunning && state.clock.time && training.begins + training.exercise.timeAllowed - state.clock.time;
    setText(this.#left, left ? t("training.left", { time: minutesAndSeconds(left) }) : "");
    refill(this.#actions, [training?.stage, isGone, user.role], () => this.#buttons(training, isGone));
  }

  #buttons(training, isGone) {
    const button = (key, onclick, attributes) => html("button", { onclick, ...attributes }, t(key));
    if (isGone) return [html("a", { href: training ? reportAddress(training) : "/" }, t("training.leave"))];
    if (!training) return [];
    const page = addressOf(training.exercise.site, "training");
    if (training.stage === "ended") return [html("a", { href: page }, t("training.report"))];
    const ended = async () => {
      await ownTraining.refresh();
      location.hash = page;
    };
    return [
      training.stage === "briefing" && button("training.begin", () => this.#begin(training), { class: "primary" }),
      training.stage === "running" && this.#desk.user.mayDo("field fail") && button("training.fault", () => askForFault(this.#desk)),
      button("training.end", () => askToEnd(training, ended)),
    ];
  }

  async #begin({ id, exercise }) {
    this.#failure = await call("BeginTraining", { id }).then(() => null, (error) => error);
    await ownTraining.refresh();
    if (this.#failure) return;
    location.hash = addressOf(exercise.site);
    // The focus would otherwise pass to End, which has taken the button's place.
    requestAnimationFrame(() => $("#navigation a").focus());
  }
}

function newsOf(training) {
  if (training.stage === "briefing") return [t("training.briefing")];
  if (training.stage === "ended") return [t("training.over", { result: standing(training) })];
  const last = training.log.findLast(({ kind }) => ["message", "stand-in"].includes(kind));
  const told = last && (last.kind === "message" ? said(last.text) : t("training.stood-in", { task: said(last.text) }));
  const due = training.tasks.find(({ result }) => result === "due");
  return [last && `${timeAt(training, last.time)} ${told}`, due && t("training.next", { task: said(due.title) })].filter(Boolean);
}
