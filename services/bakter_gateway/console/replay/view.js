// The panel at a past moment. It has a drawing and a state of its own, which no menu or act can reach.

import { call } from "../api.js";
import { prepareDiagram, renderDiagram } from "../diagram.js";
import { $$, html, option, refill, setText } from "../dom.js";
import { addressOf } from "../frame/address.js";
import { explain } from "../frame/forms.js";
import { stateWord, t } from "../language.js";
import { Plan } from "../plan.js";
import { Zoom } from "../zoom.js";
import { askForDrill } from "./drill-dialog.js";
import { Happenings } from "./happenings.js";
import { toLocal } from "./local-time.js";
import { Player } from "./player.js";
import { Transport } from "./transport.js";

const ADDRESS_AFTER_MS = 300;

export class ReplayView {
  #root;
  #desk;
  #livePlan = null;
  #plan = null;
  #player = null;
  #drawn = {};
  #addressTimer;
  #frame = html("div", { class: "replay-frame", role: "group", tabindex: 0, "data-pans": "", "data-label": "replay.diagram" });
  #zoom = new Zoom(this.#frame);
  #when = html("time", { class: "replay-when" });
  #periods = html("select", { "data-label": "replay.period", onchange: () => this.#player.open(Number(this.#periods.value)) });
  #toLive = html("a", { "data-text": "replay.to-live" });
  #problem = html("p", { class: "replay-problem", role: "alert" });
  #doubt = html("p", { class: "replay-doubt" });
  #stage = html("div", { class: "replay-stage" }, this.#doubt, this.#problem, this.#frame);
  #happenings = new Happenings(() => this.#desk.changed());
  #transport = new Transport(
    (direction) => this.#happenings.step(direction),
    () => askForDrill(this.#player, this.#livePlan.site),
  );

  constructor(root, desk) {
    this.#root = root;
    this.#desk = desk;
    const zoom = (key, sign, direction) => html("button", { "data-label": key, onclick: () => this.#zoom.step(direction) }, sign);
    const tools = html("div", { class: "group apart" }, this.#periods, zoom("zoom.out", "−", -1), zoom("zoom.in", "+", 1), this.#toLive);
    root.append(
      html("div", { class: "bar" }, html("h2", { "data-text": "replay.not-live" }), this.#when, tools),
      this.#stage,
      this.#happenings.root,
      this.#transport.root,
    );
    new ResizeObserver(() => this.#placeEvents()).observe(root);
  }

  /** The rest of the address is a period and a time. */
  show([period, time]) {
    const { plan } = this.#desk;
    if (plan !== this.#livePlan) {
      this.#player?.pause();
      [this.#livePlan, this.#plan] = [plan, null];
      this.#player = new Player(plan.site.id, () => this.#desk.changed());
      this.#frame.replaceChildren();
    }
    this.#toLive.href = addressOf(plan.site.id, "panel");
    this.#player.open(Number(period) || 0, Number(time) || 0);
    if (!this.#plan) this.#draw(plan);
  }

  hide() {
    this.#player.pause();
    clearTimeout(this.#addressTimer);
  }

  receive(message) {
    this.#player.follow(message);
  }

  async #draw(livePlan) {
    try {
      const plan = new Plan(await call("GetSite", { site: livePlan.site.id }));
      if (livePlan !== this.#livePlan) return;
      prepareDiagram(plan);
      for (const element of $$("[tabindex]", plan.drawing)) {
        element.removeAttribute("role");
        element.tabIndex = -1;
      }
      this.#plan = plan;
      this.#zoom.show(plan.drawing);
      this.#placeEvents();
    } catch (error) {
      this.#player.error = error;
    }
    this.#desk.changed();
  }

  /** Beside the diagram, unless that leaves it too little room. */
  #placeEvents() {
    const { classList } = this.#root;
    classList.remove("stacked");
    classList.toggle("stacked", this.#zoom.neededWidth > this.#stage.offsetWidth);
  }

  render() {
    const player = this.#player;
    const { period, time, tape, error } = player;
    const local = (moment) => toLocal(moment, this.#livePlan.site.timezone);
    const isShown = Boolean(this.#plan && player.isLoaded && !error);
    setText(this.#when, period ? local(time) : "");
    setText(this.#problem, error ? explain(error) : "");
    setText(this.#doubt, isShown ? doubts(tape, time) : "");
    this.#frame.hidden = Boolean(error);
    this.#frame.ariaBusy = String(!isShown);
    this.#renderPeriods(local);
    if (isShown) this.#renderDiagram();
    this.#happenings.render(player, this.#plan ?? this.#livePlan, isShown ? this.#drawn.state : null, this.#desk.state.all("shift"));
    this.#transport.render(player, this.#livePlan);
    if (period && time !== this.#drawn.address) this.#keepInAddress(period.number, time);
  }

  #renderDiagram() {
    const { tape, time } = this.#player;
    const key = [tape.countAt(time), tape.silentAt(time), document.documentElement.lang].join();
    if (tape === this.#drawn.tape && this.#plan === this.#drawn.plan && key === this.#drawn.key) return;
    Object.assign(this.#drawn, { tape, key, plan: this.#plan, state: tape.stateAt(time) });
    renderDiagram(this.#plan, this.#drawn.state);
  }

  #renderPeriods(local) {
    const { periods, period } = this.#player;
    const name = ({ number, start, resetBy }) => t(resetBy ? "replay.period.reset" : "replay.period.from", { number, start: local(start).slice(0, 16), who: resetBy });
    this.#periods.hidden = !periods.some((each) => each.number !== period?.number);
    refill(this.#periods, [periods.map(name), period?.number], () => periods.map((each) => option(each.number, name(each), each.number === period?.number)));
  }

  /** So that a reload, or a link sent to a colleague, shows the same moment. */
  #keepInAddress(number, time) {
    const [address, before] = [addressOf(this.#livePlan.site.id, "replay", number, time), location.hash];
    this.#drawn.address = time;
    clearTimeout(this.#addressTimer);
    this.#addressTimer = setTimeout(() => location.hash === before && history.replaceState(null, "", address), ADDRESS_AFTER_MS);
  }
}

function doubts(tape, time) {
  const told = (key, services) => services.length && t(key, { services: services.map((each) => stateWord("service", each)).join(", ") });
  return [told("replay.silent", tape.silentAt(time)), told("replay.partial", tape.partialAt(time))].filter(Boolean).join(" ");
}
