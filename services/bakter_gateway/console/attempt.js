// An act whose answer is shown where it was asked for, with the way to confirm or repeat it.

import { newActId, sendAct } from "./acts.js";
import { explained } from "./answers.js";
import { html, refill, setAttribute } from "./dom.js";
import { said, t } from "./language.js";

export class Attempt {
  element = html("div", { class: "attempt", role: "status" });
  #answer = null;
  #sent = {};
  #desk;
  #done;

  constructor(desk, done) {
    this.#desk = desk;
    this.#done = done;
  }

  get isSending() {
    return this.#answer?.outcome === "sent";
  }

  async send(site, line) {
    if (this.isSending) return;
    // With the same id, an act that did arrive is not done twice.
    const isRepeat = this.#answer?.outcome === "unsure" && line === this.#sent.line;
    if (!isRepeat) this.#sent = { site, line, id: newActId() };
    this.#show({ outcome: "sent", reasons: [] });
    this.#show(await sendAct(site, line, this.#sent.id));
    if (this.#answer.outcome === "done") this.#done?.(this.#answer);
    this.#desk.changed();
  }

  /** What was asked of one text must not be confirmed once another stands in the field. */
  withdraw() {
    if (!this.isSending) this.#show(null);
  }

  #show(answer) {
    this.#answer = answer;
    this.render();
  }

  render() {
    const { outcome = "", reasons, remark } = this.#answer ?? {};
    const { site, line } = this.#sent;
    const button = (key, next) => html("button", { type: "button", class: "caution", onclick: () => this.send(site, next) }, t(key));
    const told = () => [
      html("strong", {}, t(`answer.${outcome}`)),
      remark && html("p", {}, said(remark)),
      ...reasons.map(explained),
      outcome === "confirm" && button("answer.do-confirm", `${line} --confirm`),
      outcome === "unsure" && button("answer.do-repeat", line),
    ];
    setAttribute(this.element, "data-outcome", outcome);
    refill(this.element, this.#answer, () => (outcome ? told() : []));
  }
}
