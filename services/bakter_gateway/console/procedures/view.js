// The procedures' page: the steps that are due on the left, and every matter by its kind on the right.

import { html, refill } from "../dom.js";
import { addressOf } from "../frame/address.js";
import { said, t } from "../language.js";
import { matterCard, section, stepModel, stepRow } from "./cards.js";
import { offeredForms } from "./forms.js";
import { dueSteps, heldPosts, isReady, mattersOf } from "./matters.js";
import { fillRows } from "./rows.js";
import { Steps } from "./steps.js";

const TABS = {
  trains: ["run"],
  permits: ["permit"],
  orders: ["order"],
  keys: ["vehicle", "custody"],
  tasks: ["task"],
  shifts: ["shift", "recorder"],
};

export class ProceduresView {
  #desk;
  #steps;
  #site = "";
  #tab = "trains";
  #posts = html("p", { class: "procedures-posts" });
  #forms = html("div", { class: "procedures-buttons apart live" });
  #lists = { yours: html("ul", {}), others: html("ul", {}), waiting: html("ul", {}) };
  #tabs = html("nav", { class: "procedures-tabs" });
  #cards = html("ul", {});

  constructor(root, desk) {
    this.#desk = desk;
    this.#steps = new Steps(desk);
    const due = html("div", { class: "scroll" }, ...Object.entries(this.#lists).map(([id, list]) => section(id, list)));
    const matters = html("div", { class: "scroll" }, this.#cards, html("p", { class: "empty", "data-text": "procedures.none" }));
    root.append(
      html("div", { class: "bar" }, this.#posts, this.#forms),
      html("div", { class: "procedures-columns live" }, due, html("div", { class: "procedures-matters" }, this.#tabs, matters)),
      this.#steps.element,
    );
  }

  show([tab]) {
    if (this.#site !== this.#desk.plan.site.id) this.#steps.tell();
    this.#site = this.#desk.plan.site.id;
    this.#tab = Object.hasOwn(TABS, tab) ? tab : "trains";
  }

  render() {
    const held = heldPosts(this.#desk);
    this.#renderBar(held);
    this.#renderSteps(held.map(({ id }) => id));
    this.#renderMatters();
    this.#steps.render();
  }

  #link(tab, attributes, ...children) {
    return html("a", { href: addressOf(this.#site, "procedures", tab), ...attributes }, ...children);
  }

  #renderBar(held) {
    const posts = held.map(({ title }) => said(title)).join(", ");
    const maySignOn = this.#desk.user.mayDo("shift on");
    refill(this.#posts, [this.#site, posts, maySignOn], () => [
      posts ? t("procedures.you-hold", { posts }) : t("procedures.no-post"),
      !posts && maySignOn && this.#link("shifts", {}, t("procedures.sign-on")),
    ]);
    fillRows(this.#forms, offeredForms(this.#desk), (id) => this.#steps.formButton(id));
  }

  #renderSteps(posts) {
    const due = dueSteps(this.#desk);
    const isYours = ({ step }) => posts.includes(step.post);
    const [yours, others] = [due.filter(isYours), due.filter((each) => !isYours(each))];
    const ready = ({ step }) => isReady(step);
    const lists = { yours: yours.filter(ready), others: others.filter(ready), waiting: [...yours, ...others].filter((each) => !ready(each)) };
    for (const [id, list] of Object.entries(this.#lists)) {
      fillRows(list, lists[id].map((each) => stepModel(this.#desk, each)), (model) => stepRow(this.#steps, model));
    }
  }

  #renderMatters() {
    const { state } = this.#desk;
    const counts = Object.entries(TABS).map(([tab, kinds]) => [tab, kinds.flatMap((kind) => state.all(kind)).filter(({ kind, open }) => open || kind === "run").length]);
    const tabLink = ([tab, count]) =>
      this.#link(tab, { "aria-current": tab === this.#tab && "page" }, t(`procedures.tab.${tab}`), count && html("span", { class: "rule" }, String(count)));
    refill(this.#tabs, [this.#site, this.#tab, counts], () => counts.map(tabLink));
    const matters = mattersOf(state, ...TABS[this.#tab]);
    // The newest order is the one that is looked for.
    const listed = this.#tab === "orders" ? matters.reverse() : matters;
    fillRows(this.#cards, listed.map((matter) => [this.#site, matter]), ([, matter]) => matterCard(this.#desk, this.#steps, matter));
  }
}
