// Sends acts, and lists their answers with the newest first.

import { newActId, sendAct } from "./acts.js";
import { $, html, refill } from "./dom.js";
import { said, t } from "./language.js";

const MOST_KEPT = 30;

/** A reason or an alarm: its words first, and then the rules behind them. */
export function explained({ text, rules = [] }) {
  return html("p", {}, `${said(text)} `, ...rules.map((rule) => html("span", { class: "rule" }, rule)));
}

export class Answers {
  #desk;
  #entries = [];

  constructor(desk) {
    this.#desk = desk;
  }

  /** `title` is a function, so that the list follows a change of language. */
  async send(line, title) {
    await this.#post(this.#add({ line, title }));
  }

  /** Lists a call other than an act, which has failed. */
  report(title, error) {
    this.#add({ title, outcome: "refused", reasons: [{ text: error.text ?? { en: error.message } }] });
    this.#desk.changed();
  }

  #add(details) {
    const { plan, state } = this.#desk;
    const entry = { id: newActId(), site: plan.site.id, time: state.clock.time, ...details };
    this.#entries = [entry, ...this.#entries].slice(0, MOST_KEPT);
    $("#answers ul").scrollTop = 0;
    return entry;
  }

  async #post(entry) {
    Object.assign(entry, { outcome: "sent", reasons: [] });
    this.#desk.changed();
    Object.assign(entry, await sendAct(entry.site, entry.line, entry.id));
    if (entry.outcome === "done") this.#desk.guide.noteDone(entry);
    this.#desk.changed();
  }

  #confirm(entry) {
    this.#post(Object.assign(entry, { id: newActId(), line: `${entry.line} --confirm` }));
  }

  render() {
    const entries = this.#entries.filter((entry) => entry.site === this.#desk.plan.site.id);
    refill($("#answers ul"), entries, () =>
      entries.length
        ? entries.map((entry, index) => this.#row(entry, index === 0))
        : [html("li", { class: "empty" }, t("answers.none"))],
    );
  }

  /** Only the newest act can be confirmed: what an older one asked may no longer be so. */
  #row(entry, isNewest) {
    const { outcome, reasons, remark, time } = entry;
    const button = (key, onclick) => html("button", { class: "caution", onclick }, t(key));
    return html(
      "li",
      { "data-outcome": outcome },
      html(
        "div",
        { class: "summary" },
        html("time", {}, this.#desk.plan.time(time)),
        html("span", { class: "what" }, entry.title()),
        html("strong", {}, t(`answer.${outcome}`)),
      ),
      remark && html("p", {}, said(remark)),
      ...reasons.map(explained),
      isNewest && outcome === "confirm" && button("answer.do-confirm", () => this.#confirm(entry)),
      // With the same id, an act that did arrive is not done twice.
      isNewest && outcome === "unsure" && button("answer.do-repeat", () => this.#post(entry)),
    );
  }
}
