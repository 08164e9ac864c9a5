// Entry-exit working: the first click chooses a signal, and the second one of its exits.

import { $, html, refill } from "./dom.js";
import { t } from "./language.js";
import { act, short } from "./names.js";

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
    const routes = plan.routesFrom(signal.dataset.name, option === "shunt" ? "shunt" : "train");
    if (!routes.length || !user.mayDo("route set")) return false;
    this.choice = { signal, option, exits: new Set(routes.flatMap((route) => plan.exitsOf(route))) };
    this.#desk.changed();
    return true;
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
    const title = () => t(option ? `act.route.${option}` : "act.route", names());
    await this.#desk.answers.send(act`route set ${entry} ${to}` + (option && ` --${option}`), title);
  }

  render(openMenu) {
    const { signal, option, exits } = this.choice ?? {};
    for (const element of this.#desk.plan.all("signal", "board", "track")) {
      const isExit = Boolean(exits?.has(element));
      element.classList.toggle("entry", element === signal);
      element.classList.toggle("exit", isExit);
      if (element.dataset.kind === "track") element.tabIndex = isExit ? 0 : -1;
    }
    const invitation = this.#desk.user.mayDo("route set") ? "prompt.entry" : "prompt.watch";
    refill($("#prompt"), [signal?.dataset.name, option, invitation], () => {
      if (!signal) return [html("span", {}, t(invitation))];
      return [
        html("strong", {}, t(option ? `prompt.exit.${option}` : "prompt.exit", { entry: short(signal.dataset.name) })),
        html("button", { onclick: () => openMenu(signal) }, t("prompt.more")),
        html("button", { onclick: () => this.cancel() }, t("prompt.cancel")),
      ];
    });
  }
}
