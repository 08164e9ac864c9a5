// The buttons that do steps and open forms, and the answer to the last of them.

import { download } from "../api.js";
import { html, setText } from "../dom.js";
import { explain, field, input } from "../frame/forms.js";
import { Attempt } from "../attempt.js";
import { said, t } from "../language.js";
import { KEPT, openActForm, option, typed } from "./act-form.js";
import { describeForm } from "./forms.js";
import { isReady, nameOf } from "./matters.js";

export class Steps {
  #desk;
  #attempt;
  #about = html("p", { class: "procedures-about" });
  #note = html("p", { role: "status" });

  constructor(desk) {
    this.#desk = desk;
    this.#attempt = new Attempt(desk);
    const close = html("button", { class: "procedures-close", "data-label": "close", onclick: () => this.tell() }, "×");
    this.element = html("div", { class: "procedures-answer" }, close, this.#about, this.#attempt.element, this.#note);
  }

  /** Nothing, where the role may not do it. */
  button(matter, step) {
    if (!this.#desk.user.mayDo(step.act)) return null;
    const asks = step.act.startsWith("order mail") ? "address" : step.asks;
    const about = `${nameOf(matter)} – ${said(step.title)}`;
    // The second half of a double click would land on whatever step has taken this one's place.
    const onclick = ({ detail }) => detail < 2 && (asks ? this.#ask(matter, step, asks, about) : this.send(step.act, about));
    const button = html("button", { "data-act": step.act, class: step.due && isReady(step) ? "primary" : "", onclick }, said(step.title), asks && "…");
    return Object.assign(button, { disabled: !isReady(step), title: step.waitsFor.map(said).join("\n") });
  }

  formButton(id, train = () => undefined) {
    const onclick = () => this.#open(describeForm(this.#desk, id, train()));
    return html("button", { onclick }, `${t(`procedures.form.${id}`)}…`);
  }

  printButton({ id }) {
    const request = { site: this.#desk.plan.site.id, id, language: document.documentElement.lang };
    const onclick = () => download("ExportOrder", request).catch((error) => this.tell(id, explain(error)));
    return html("button", { onclick }, t("procedures.print"));
  }

  send(line, about) {
    if (this.#attempt.isSending) return;
    this.tell(about);
    this.#attempt.send(this.#desk.plan.site.id, line);
  }

  /** Takes the place of the last answer. */
  tell(about = "", note = "") {
    this.#attempt.withdraw();
    setText(this.#about, about);
    setText(this.#note, note);
  }

  render() {
    this.#attempt.render();
  }

  #ask(matter, step, asks, title) {
    const train = this.#desk.state.all("train").find(({ number }) => number === matter.train);
    const known = { phone: { type: "tel" }, address: { type: "email", value: train?.driverAddress ?? "" } }[asks];
    this.#open({
      id: step.act,
      title,
      fields: [field(`procedures.field.${asks}`, input(asks, { ...KEPT, ...known }))],
      line: (given) => step.act + (asks === "witness" ? option(asks, given[asks]) : typed(given[asks])),
    });
  }

  #open(form) {
    openActForm(this.#desk, { ...form, done: ({ remark }) => this.tell(form.title, `${t("answer.done")}. ${said(remark)}`) });
  }
}
