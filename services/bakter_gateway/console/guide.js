// Three steps to a first route. It suggests one that nothing seems to be in the way of.

import { COPY } from "./copy.js";
import { $, html, refill } from "./dom.js";
import { t } from "./language.js";
import { recall, remember } from "./preferences.js";

export class Guide {
  #desk;
  #shown = COPY === null && recall("guide") !== "dismissed";
  /** The id of the site where the guide's route was set. */
  #finishedAt = null;
  #suggestion = null;

  constructor(desk) {
    this.#desk = desk;
    $("#guide button").addEventListener("click", () => this.#show(false));
    $("#show-guide").addEventListener("click", () => this.#show(!this.#shown));
  }

  #show(shown) {
    this.#shown = shown;
    this.#finishedAt = null;
    remember("guide", shown ? "shown" : "dismissed");
    this.#desk.changed();
  }

  noteDone({ line, site }) {
    if (!line.startsWith("route set ") || line.includes(" --store")) return;
    this.#finishedAt ??= site;
    remember("guide", "dismissed");
  }

  #suggest() {
    const { plan, state, routing } = this.#desk;
    const entry = routing.choice?.signal.dataset.name;
    const isOffered = (route) => route.default && route.kind === "train" && (!entry || route.entry === entry);
    const routes = [...plan.routes.values()].filter(isOffered);
    const isFree = (kind) => (name) => ["clear", "free"].every((word) => state.words(kind, name).includes(word));
    const open = routes.filter(
      (route) => route.sections.every(isFree("track")) && Object.keys(route.points ?? {}).every(isFree("point")),
    );
    // The suggestion stays while it is good, so that it does not move from under the pointer.
    if (open.includes(this.#suggestion)) return this.#suggestion;
    const awaiting = (route) => state.all("train").filter((train) => train.nextSignal === route.entry);
    const isBooked = (route) => awaiting(route).some((train) => [train.track, train.destination].includes(route.destination));
    return open.find(isBooked) ?? open.find((route) => awaiting(route).length) ?? open[0];
  }

  render() {
    const { plan, state, routing, user } = this.#desk;
    const route = (this.#suggestion = this.#suggest());
    const finished = this.#finishedAt !== null;
    const mayFollow = user.mayDo("route set") && user.mayDo("setter");
    const shown = mayFollow && this.#shown && plan.routes.size > 0 && (!finished || this.#finishedAt === plan.site.id);
    const setterOn = state.words("setter", plan.site.id).includes("on");
    const step = finished ? 3 : routing.choice ? 2 : setterOn ? 0 : 1;
    $("#show-guide").hidden = !mayFollow;
    $("#guide").hidden = !shown;
    $("#show-guide").setAttribute("aria-pressed", shown);
    $("#setter").classList.toggle("suggested", shown && step === 0);
    for (const signal of plan.all("signal")) {
      signal.classList.toggle("suggested", shown && step === 1 && signal.dataset.name === route?.entry);
    }
    if (!shown) return;
    const names = route && { entry: plan.placed(route.entry, "signal"), exit: plan.exitName(route) };
    const entryKey = route ? "guide.entry" : step === 2 ? "guide.entry.any" : "guide.entry.wait";
    const exitKey = route ? "guide.exit" : "guide.exit.any";
    const isDone = (index) => (index === 0 ? !setterOn : index < step);
    const item = (key, index) =>
      html("li", index === step ? { "aria-current": "step" } : { class: isDone(index) ? "done" : "" }, t(key, names));
    refill($("#guide ol"), [names, step, setterOn], () =>
      finished
        ? [html("li", { class: "done last" }, t("guide.done"), !setterOn && ` ${t("guide.done.setter")}`)]
        : ["guide.setter", entryKey, exitKey].map(item),
    );
  }
}
