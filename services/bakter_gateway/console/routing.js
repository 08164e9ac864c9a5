// Entry-exit working: the first click chooses a signal, and the second one of its exits.

import { $, html, refill } from "./dom.js";
import { bringIntoView } from "./input.js";
import { t } from "./language.js";
import { act, short } from "./names.js";
import { isAtStop } from "./offers.js";

export class Routing {
  #desk;
  /** The entry signal, the option of `route set` if any, and the elements that may end the route. */
  choice = null;

  constructor(desk) {
    this.#desk = desk;
  }

  /** False if no route starts at the signal, or the role sets none. */
  begin(signal, option = "") {
    const { plan, user } = this.#desk;
    const { name } = signal.dataset;
    const routes = option === "via" ? plan.otherPathsFrom(name) : plan.routesFrom(name, option === "shunt" ? "shunt" : "train");
    if (!routes.length || !user.mayDo("route set")) return false;
    this.choice = { signal, option, exits: new Set(routes.flatMap((route) => plan.exitsOf(route))) };
    this.#desk.changed();
    return true;
  }

  focusAnExit() {
    bringIntoView([...this.choice.exits][0]);
  }

  cancel() {
    this.choice = null;
    this.#desk.changed();
  }

  async finish(exit) {
    const { signal, option } = this.choice;
    const [entry, to] = [signal.dataset.name, exit.dataset.name];
    this.cancel();
    const { plan } = this.#desk;
    const names = () => ({ entry: plan.placed(entry, "signal"), exit: plan.label(to, exit.dataset.kind) });
    if (option === "via") return this.#offerPaths(signal, exit, () => t("act.route", names()));
    const title = () => t(option ? `act.route.${option}` : "act.route", names());
    await this.#desk.answers.send(act`route set ${entry} ${to}` + (option && ` --${option}`), title);
  }

  /** Each is named by the points at which it diverges, and lights up while it has the focus. */
  #offerPaths(signal, exit, title) {
    const { plan, menu } = this.#desk;
    const routes = plan.otherPathsFrom(signal.dataset.name).filter((route) => plan.exitsOf(route).includes(exit));
    const path = (route) => {
      const pieces = new Set([...route.legs].map((leg) => leg.closest("[data-kind]").dataset.name));
      const points = [...pieces].filter((piece) => route.points?.[piece] === "diverging").map(short).join(", ");
      const label = () => t(route.kind === "shunt" ? "act.via.shunt" : "act.via", { points: points || "–" });
      return { label, line: plan.actFor(route), route };
    };
    menu.open(exit, title, routes.map(path));
  }

  render() {
    const { menu, why, state } = this.#desk;
    const { signal, option, exits } = this.choice ?? {};
    for (const element of this.#desk.plan.all("signal", "board", "track")) {
      const isExit = Boolean(exits?.has(element));
      element.classList.toggle("entry", element === signal);
      element.classList.toggle("exit", isExit);
    }
    $("#frame").classList.toggle("choosing", Boolean(signal));
    const stands = signal && isAtStop(state.words("signal", signal.dataset.name));
    const invitation = this.#desk.user.mayDo("route set") ? "prompt.entry" : "prompt.watch";
    refill($("#prompt"), [signal?.dataset.name, option, invitation, stands], () => {
      if (!signal) return [html("span", { title: t(invitation) }, t(invitation))];
      return [
        html("strong", {}, t(option ? `prompt.exit.${option}` : "prompt.exit", { entry: short(signal.dataset.name) })),
        stands && html("button", { onclick: () => why.ask(signal.dataset.name) }, t("why.ask")),
        html("button", { onclick: () => menu.open(signal) }, t("prompt.more")),
        html("button", { onclick: () => this.cancel() }, t("prompt.cancel")),
      ];
    });
  }
}
