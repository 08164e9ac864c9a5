// Sends acts, and lists their answers with the newest first.

import { newActId, sendAct } from "./acts.js";
import { $, html, refill } from "./dom.js";
import { said, t } from "./language.js";
import { act, asText } from "./names.js";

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

  /** Gives the answer. `title` is a function, so that the list follows a change of language. */
  async send(line, title, site = this.#desk.plan.site.id) {
    return this.#post(this.#add({ line, title, site }));
  }

  /** For an act that the server would do without asking: it is sent only at the second step. */
  prepare(line, title, { reasons, takesReason } = {}) {
    const withReason = (reason) => `${line} ${act`${asText(reason)}`}`;
    const confirmed = (reason) => this.send(reason ? withReason(reason) : line, title);
    const dropped = () => this.#add({ title, outcome: "dropped", reasons: [] });
    this.#desk.confirmation.ask({ title, reasons, takesReason, confirmed, dropped });
  }

  /** Lists a call other than an act, which has failed. */
  report(title, error) {
    this.#add({ title, outcome: "refused", reasons: [{ text: error.text ?? { en: error.message } }] });
    this.#desk.changed();
  }

  /** What an earlier act asked to have confirmed may no longer be so after this one. */
  #add(details) {
    const { plan, state, confirmation } = this.#desk;
    confirmation.drop();
    const entry = { id: newActId(), sentFrom: plan.site.id, time: state.clock.time, ...details };
    this.#entries = [entry, ...this.#entries].slice(0, MOST_KEPT);
    $("#answers ul").scrollTop = 0;
    return entry;
  }

  async #post(entry) {
    Object.assign(entry, { outcome: "sent", reasons: [] });
    this.#desk.changed();
    Object.assign(entry, await sendAct(entry.site, entry.line, entry.id));
    if (entry.outcome === "done") this.#desk.guide.noteDone(entry);
    if (entry.outcome === "confirm") this.#askToConfirm(entry);
    this.#desk.changed();
    return entry;
  }

  #askToConfirm(entry) {
    const { plan, confirmation } = this.#desk;
    const dropped = () => (entry.outcome = "dropped");
    const confirmed = () => this.#post(Object.assign(entry, { id: newActId(), line: `${entry.line} --confirm` }));
    // The person may have gone on to something else while the answer was on its way.
    if (entry !== this.#entries[0] || entry.sentFrom !== plan.site.id || confirmation.isOpen) dropped();
    else confirmation.ask({ title: entry.title, reasons: entry.reasons, confirmed, dropped });
  }

  render() {
    const entries = this.#entries.filter((entry) => entry.sentFrom === this.#desk.plan.site.id);
    refill($("#answers ul"), entries, () =>
      entries.length
        ? entries.map((entry, index) => this.#row(entry, index === 0))
        : [html("li", { class: "empty" }, t("answers.none"))],
    );
  }

  #row(entry, isNewest) {
    const { outcome, reasons, remark, time } = entry;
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
      // With the same id, an act that did arrive is not done twice.
      isNewest && outcome === "unsure" && html("button", { class: "caution", onclick: () => this.#post(entry) }, t("answer.do-repeat")),
    );
  }
}
