// Why a signal is at stop. The interlocking is asked again whenever the site changes, for as long as this is shown.

import { explained } from "../answers.js";
import { call } from "../api.js";
import { $, html, refill } from "../dom.js";
import { explain } from "../frame/forms.js";
import { t } from "../language.js";

const LEAST_GAP_MS = 400;

export class Why {
  signal = "";
  #desk;
  #answer = null;
  #isAsking = false;
  #isStale = false;

  constructor(desk) {
    this.#desk = desk;
  }

  ask(signal) {
    [this.signal, this.#answer] = [signal, null];
    this.#desk.routing.cancel();
    this.#desk.lists.choose("why");
    this.refresh();
  }

  forget() {
    this.signal = "";
  }

  async refresh() {
    this.#isStale = true;
    if (this.#isAsking) return;
    this.#isAsking = true;
    while (this.#isStale && this.signal) {
      const { signal } = this;
      this.#isStale = false;
      const answer = await call("ExplainSignal", { site: this.#desk.plan.site.id, signal }).catch((error) => ({ error }));
      if (signal === this.signal) this.#answer = answer;
      this.#isStale ||= Boolean(answer.error);
      this.#desk.changed();
      await new Promise((resolve) => setTimeout(resolve, LEAST_GAP_MS));
    }
    this.#isAsking = false;
  }

  render() {
    const { explanation, error } = this.#answer ?? {};
    refill($("#why"), [this.signal, explanation?.reasons, explanation?.prospects, error?.message], () => {
      if (error) return [html("li", {}, explain(error))];
      if (!explanation) return [];
      if (!explanation.reasons.length) return [html("li", {}, t("why.clear"))];
      return [...explanation.reasons.map((reason) => html("li", {}, explained(reason))), ...this.#prospects(explanation)];
    });
  }

  /** Routes with the same obstacles share a row, and those with none come first. */
  #prospects({ prospects, allBarred }) {
    const { plan } = this.#desk;
    const ends = (group) => {
      const { trains, shunts } = Object.groupBy(group.map(({ route }) => plan.routes.get(route)), ({ kind }) => (kind === "shunt" ? "shunts" : "trains"));
      const names = (routes) => [...new Set(routes.map((route) => plan.exitName(route)))].sort().join(", ");
      return [trains && names(trains), shunts && t("why.shunt", { exits: names(shunts) })].filter(Boolean).join("; ");
    };
    const groups = [...Map.groupBy(prospects, ({ reasons }) => JSON.stringify(reasons)).values()];
    const row = (group, [{ reasons }] = group) =>
      (reasons.length > 0 || !allBarred) &&
      html(
        "li",
        { class: "prospect" },
        html("strong", {}, `→ ${ends(group)}`),
        html("div", {}, ...(reasons.length ? reasons.map(explained) : [html("p", { class: "free" }, t("why.free"))])),
      );
    return groups.sort(([a], [b]) => a.reasons.length - b.reasons.length).map((group) => row(group));
  }
}
