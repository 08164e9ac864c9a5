// The site's detectors, its possessions under way and the service's other alarms, with their acts.

import { explained } from "../answers.js";
import { Attempt } from "../attempt.js";
import { html, refill } from "../dom.js";
import { stateWord, t } from "../language.js";
import { act } from "../names.js";
import { askForFault, askForHotBox, askForPossession, askToEndPossession } from "./dialogs.js";
import { valuesOf } from "./lookout.js";
import { SHEET_ALARMS, possessionEnd } from "./words.js";

export class Detectors {
  #desk;
  #attempt;
  #site;
  #body = html("div", {});

  constructor(desk) {
    this.#desk = desk;
    this.#attempt = new Attempt(desk);
    this.element = html("div", { class: "hotbox-detectors live" }, this.#body, this.#attempt.element);
  }

  render() {
    const { plan, state, user } = this.#desk;
    if (this.#site !== plan.site.id) this.#attempt.withdraw();
    this.#site = plan.site.id;
    const detectors = plan.site.detectors.map((name) => [name, state.words("detector", name)]);
    const alarms = state.all("alarm").filter(({ id, kind }) => id.startsWith("hotbox:") && !SHEET_ALARMS.includes(kind));
    const possessions = state.all("track").flatMap(({ name, holds }) => holds.map(possessionEnd).filter(Boolean).map((until) => ({ name, until })));
    const opener = (verb, key, open) => user.mayDo(verb) && html("button", { onclick: () => this.#open(open) }, t(key));
    const isExercise = plan.site.field === "simulated" && user.mayDo("field hotbox");
    this.#attempt.render();
    refill(this.#body, [this.#site, detectors, alarms, possessions, user.role], () => [
      html("h2", {}, t("hotbox.detectors")),
      ...detectors.map(([name, words]) => this.#detector(name, words)),
      ...alarms.map((alarm) => this.#alarm(alarm)),
      html("h2", {}, t("hotbox.possessions")),
      ...possessions.map(({ name, until }) => html("p", {}, t("hotbox.possession", { track: plan.placed(name, "track"), until }))),
      !possessions.length && html("p", { class: "empty" }, t("hotbox.possession.none")),
      html("div", { class: "group" }, opener("possession book", "hotbox.book", askForPossession), opener("possession end", "hotbox.end", askToEndPossession)),
      isExercise && html("h2", {}, t("hotbox.exercise")),
      isExercise && html("div", { class: "group" }, opener("field hotbox", "hotbox.heat", askForHotBox), opener("field fail", "hotbox.fault", askForFault)),
    ]);
  }

  #open(dialog) {
    this.#attempt.withdraw();
    dialog(this.#desk);
  }

  #button(key, line) {
    const onclick = async ({ detail }) => {
      // The opposite act's button takes this one's place, under the second click of a double click.
      if (detail > 1) return;
      await this.#attempt.send(this.#site, line);
      this.#attempt.element.scrollIntoView({ block: "nearest" });
    };
    return this.#desk.user.mayDo(line) && html("button", { onclick }, t(key));
  }

  #detector(name, words) {
    const states = words.filter((word) => !word.includes("="));
    const trains = valuesOf(words, "unchecked").join(", ");
    return html(
      "div",
      { class: "group", "data-detector": name, "data-state": states.join(" ") },
      html("span", { class: "what" }, `${this.#desk.plan.label(name, "detector")}: `, html("strong", {}, states.map((word) => stateWord("detector", word)).join(", "))),
      states.includes("removed") ? this.#button("hotbox.refit", act`detector refit ${name}`) : this.#button("hotbox.remove", act`detector remove ${name}`),
      trains && html("p", {}, t("hotbox.unchecked", { trains })),
    );
  }

  #alarm(alarm) {
    return html(
      "div",
      { class: "group hotbox-trouble" },
      explained(alarm),
      !alarm.acknowledged && this.#button("act.acknowledge", act`alarm acknowledge ${alarm.id}`),
      alarm.kind === "stray-hold" && this.#button("hotbox.lift", act`hotbox lift`),
    );
  }
}
