// One site's control desk: what is known of the site, and the parts of the page that show it.

import { Alarms } from "./alarms.js";
import { Answers } from "./answers.js";
import { Clock } from "./clock.js";
import { renderCounters } from "./counters.js";
import { prepareDiagram, renderDiagram } from "./diagram.js";
import { $, $$, setText } from "./dom.js";
import { Guide } from "./guide.js";
import { listenToDiagram } from "./input.js";
import { stateWord, t } from "./language.js";
import { Menu } from "./menu.js";
import { Routing } from "./routing.js";
import { SiteState } from "./state.js";
import { renderSwitches } from "./switches.js";
import { renderTrains } from "./trains.js";
import { Zoom } from "./zoom.js";

export class Desk {
  plan = null;
  state = new SiteState();
  /** "connecting", "live", "lost" or "unauthorised". */
  link = "connecting";
  zoom = new Zoom($("#frame"));
  routing = new Routing(this);
  menu = new Menu(this);
  answers = new Answers(this);
  alarms = new Alarms(this);
  guide = new Guide(this);
  clock = new Clock(this);
  #frameRequested = false;

  constructor() {
    listenToDiagram($("#frame"), this);
  }

  show(plan) {
    this.plan = plan;
    this.state = new SiteState();
    document.body.dataset.site = plan.site.kind;
    prepareDiagram(plan);
    this.zoom.show(plan.drawing);
    this.changed();
  }

  receive(message) {
    this.state.apply(message);
    this.alarms.announce();
    this.setLink("live");
  }

  setLink(link) {
    this.link = link;
    if (link !== "live") {
      this.menu.close();
      this.routing.cancel();
    }
    this.changed();
  }

  /** However many changes come, the page is drawn once a frame. */
  changed() {
    if (this.#frameRequested) return;
    this.#frameRequested = true;
    requestAnimationFrame(() => {
      this.#frameRequested = false;
      this.#renderLink();
      this.#renderSilence();
      if (this.plan) this.#renderSite();
    });
  }

  #renderLink() {
    const live = this.link === "live";
    document.body.dataset.link = this.link;
    for (const part of $$(".live")) part.inert = !live;
    setText($("#link strong"), live ? "" : t(`link.${this.link}`));
    setText($("#link span"), live ? "" : t(`link.${this.link}.detail`));
  }

  /** Without the log the picture stands still. It is greyed but stays in reach, since stop orders still work. */
  #renderSilence() {
    const silent = this.link === "live" ? this.state.silentServices : [];
    const stale = silent.includes("log");
    const services = silent.filter((name) => name !== "log").map((name) => stateWord("service", name)).join(", ");
    $("#frame").classList.toggle("stale", stale);
    $("#silent").hidden = !silent.length;
    setText($("#silent"), [stale && t("silent.log"), services && t("silent", { services })].filter(Boolean).join(" "));
  }

  #renderSite() {
    renderDiagram(this.plan, this.state);
    renderSwitches(this);
    renderCounters(this);
    renderTrains(this);
    this.routing.render((signal) => this.menu.open(signal));
    for (const part of [this.answers, this.alarms, this.guide, this.clock]) part.render();
  }
}
