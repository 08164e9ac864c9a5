// One site's control desk: what is known of the site, and the parts of the page that show it.

import { Alarms } from "./alarms.js";
import { Answers } from "./answers.js";
import { Clock } from "./clock.js";
import { renderCounters } from "./counters.js";
import { prepareDiagram, renderDiagram } from "./diagram.js";
import { $ } from "./dom.js";
import { User } from "./frame/user.js";
import { Guide } from "./guide.js";
import { Banner } from "./hotbox/banner.js";
import { Lookout } from "./hotbox/lookout.js";
import { listenToDiagram } from "./input.js";
import { Menu } from "./menu.js";
import { CommandLine } from "./panel/command-line.js";
import { Confirmation } from "./panel/confirmation.js";
import { Lists } from "./panel/lists.js";
import { Why } from "./panel/why.js";
import { Routing } from "./routing.js";
import { SiteState } from "./state.js";
import { renderSwitches } from "./switches.js";
import { listenToTrains } from "./trains.js";
import { Zoom } from "./zoom.js";

export class Desk {
  user = new User();
  sites = [];
  plan = null;
  state = new SiteState();
  /** "connecting", "live", "lost", "unauthorised" or "siteless". */
  link = "connecting";
  zoom = new Zoom($("#frame"));
  routing = new Routing(this);
  menu = new Menu(this);
  confirmation = new Confirmation(this);
  commandLine = new CommandLine(this);
  why = new Why(this);
  lists = new Lists(this);
  answers = new Answers(this);
  alarms = new Alarms(this);
  guide = new Guide(this);
  clock = new Clock(this);
  lookout = new Lookout(this);
  banner = new Banner(this);
  #frameRequested = false;
  #render;

  constructor(render) {
    this.#render = render;
    listenToDiagram($("#frame"), this);
    listenToTrains(this);
  }

  show(plan) {
    this.plan = plan;
    this.state = new SiteState();
    document.body.dataset.site = plan.site.kind;
    this.lists.choose("trains");
    prepareDiagram(plan);
    this.zoom.show(plan.drawing);
    this.changed();
  }

  receive(message) {
    this.state.apply(message);
    this.alarms.announce();
    this.setLink("live");
    this.lookout.update();
  }

  setLink(link) {
    if (this.link === "live" && link === "lost") this.alarms.announceLostLink();
    this.link = link;
    if (link !== "live") this.leavePanel();
    this.changed();
  }

  /** Nothing that was half done waits for the person to come back. */
  leavePanel() {
    this.menu.close();
    this.routing.cancel();
    this.confirmation.drop();
  }

  /** However many changes come, the page is drawn once a frame. */
  changed() {
    if (this.#frameRequested) return;
    this.#frameRequested = true;
    requestAnimationFrame(() => {
      this.#frameRequested = false;
      this.#render();
    });
  }

  renderPanel() {
    renderDiagram(this.plan, this.state);
    renderSwitches(this);
    renderCounters(this);
    const { routing, lists, confirmation, commandLine, answers, alarms, guide, menu } = this;
    for (const part of [routing, lists, confirmation, commandLine, answers, alarms, guide, menu]) part.render();
  }
}
