// The crew's page, for a phone: one train, its next step, its orders, and the locks where it stands.

import { html, refill } from "../dom.js";
import { addressOf } from "../frame/address.js";
import { said, t } from "../language.js";
import { matterCard, section, stepModel, stepRow } from "./cards.js";
import { offeredForms } from "./forms.js";
import { lockCard, locksAt } from "./key-locks.js";
import { CREW, dueSteps, isReady, mattersOf } from "./matters.js";
import { fillRows } from "./rows.js";
import { Steps } from "./steps.js";

const NOT_GIVEN = ["draft", "withdrawn"];
const LISTS = ["trains", "train", "next", "waiting", "locks", "permits", "vehicles", "orders", "kept", "post"];

export class CrewView {
  #desk;
  #steps;
  /** As the address names it. Its id is followed, since its number changes when it turns back. */
  #chosen = {};
  #back = html("p", { class: "crew-back" });
  #forms = html("div", { class: "procedures-buttons" });
  #lists = Object.fromEntries(LISTS.map((id) => [id, html("ul", {})]));

  constructor(root, desk) {
    this.#desk = desk;
    this.#steps = new Steps(desk);
    const sections = LISTS.map((id) => section(id, this.#lists[id]));
    sections.splice(LISTS.indexOf("locks"), 0, this.#forms);
    root.append(html("div", { class: "scroll live" }, this.#back, ...sections), this.#steps.element);
  }

  show([number]) {
    const site = this.#desk.plan.site.id;
    if (site === this.#chosen.site && number === this.#chosen.number) return;
    this.#chosen = { site, number };
    this.#steps.tell();
  }

  #train() {
    const trains = this.#desk.state.all("train").sort((a, b) => a.enters - b.enters);
    return trains.find(({ id }) => id === this.#chosen.id) ?? trains.find(({ number }) => number === this.#chosen.number);
  }

  #follow() {
    const train = this.#train();
    const { site, number } = this.#chosen;
    if (!train) return;
    if (train.number !== number) history.replaceState(null, "", addressOf(site, "crew", train.number));
    this.#chosen = { site, number: train.number, id: train.id };
  }

  render() {
    this.#follow();
    const [desk, steps, lists] = [this.#desk, this.#steps, this.#lists];
    const { site, number } = this.#chosen;
    const runs = mattersOf(desk.state, "run");
    const run = runs.find(({ id }) => id === number);
    const own = (kind) => mattersOf(desk.state, kind).filter(({ train }) => run && train === number);
    const cards = (id, matters, isShown) =>
      fillRows(lists[id], matters.map((matter) => ({ ...matter, site, steps: matter.steps.filter(isShown) })), (matter) => matterCard(desk, steps, matter));
    const rows = (id, due) => fillRows(lists[id], due.map((each) => stepModel(desk, each)), (model) => stepRow(steps, model));
    const link = ([id, title]) => html("li", {}, html("a", { href: addressOf(site, "crew", id) }, said(title)));
    const isOptional = ({ post, due }) => post === CREW && !due;
    const due = dueSteps(desk).filter(({ matter, step }) => run && (matter.train === number || (!matter.train && step.post === CREW)));
    const isNext = ({ step }) => step.post === CREW && isReady(step);

    lists.trains.parentElement.hidden = Boolean(run);
    lists.next.parentElement.hidden = !run;
    refill(this.#back, [site, Boolean(run)], () => [run && html("a", { href: addressOf(site, "crew") }, t("crew.other-train"))]);
    fillRows(lists.trains, run ? [] : runs.map(({ id, title }) => [id, title, site]), link);
    cards("train", own("run"), isOptional);
    rows("next", due.filter(isNext));
    rows("waiting", due.filter((each) => !isNext(each)));
    fillRows(this.#forms, run ? offeredForms(desk).filter((id) => id !== "order") : [], (id) => steps.formButton(id, () => this.#train()));
    fillRows(lists.locks, run ? locksAt(desk, this.#train()) : [], (lock) => lockCard(desk, steps, lock));
    cards("permits", own("permit"), isOptional);
    const scotches = mattersOf(desk.state, "custody").filter(({ words }) => words.includes("placed"));
    cards("vehicles", run ? [...mattersOf(desk.state, "vehicle"), ...scotches] : [], isOptional);
    cards("orders", own("order").filter(({ words }) => !NOT_GIVEN.includes(words[0])), isOptional);
    cards("kept", own("custody"), isOptional);
    cards("post", mattersOf(desk.state, "shift").filter(({ id }) => id === CREW), () => true);
    steps.render();
  }
}
