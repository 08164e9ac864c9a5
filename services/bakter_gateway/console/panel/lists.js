// The card at the lower left. It shows the trains, the holds, or why a signal is at stop.

import { $, html, refill } from "../dom.js";
import { stateWord, t } from "../language.js";
import { act } from "../names.js";
import { renderTrains } from "../trains.js";
import { openActDialog } from "./act-dialog.js";
import { HELD_KINDS, ownerAndReason } from "./hold-words.js";
import { reveal } from "./reveal.js";

export class Lists {
  #desk;
  #shown = "trains";

  constructor(desk) {
    this.#desk = desk;
    $("#add-train").addEventListener("click", () => openActDialog(desk, () => t("train.add").replace("…", ""), { line: act`train add` }));
  }

  choose(list) {
    this.#shown = list;
    if (list !== "why") this.#desk.why.forget();
    this.#desk.changed();
  }

  render() {
    const { plan, state, why, user } = this.#desk;
    const holds = HELD_KINDS.flatMap((on) => state.all(on).flatMap(({ name, holds: own = [] }) => own.map((hold) => ({ ...hold, on, name }))));
    const tabs = {
      trains: t(`trains.${plan.site.kind}`),
      holds: holds.length ? `${t("holds")} (${holds.length})` : t("holds"),
      ...(why.signal && { why: t("why.title", { signal: plan.placed(why.signal, "signal") }) }),
    };
    const tab = ([list, caption]) => html("button", { "aria-pressed": list === this.#shown, onclick: () => this.choose(list) }, caption);
    refill($("#trains .tabs"), [tabs, this.#shown], () => Object.entries(tabs).map(tab));
    for (const [list, part] of Object.entries({ trains: "#train-list", holds: "#holds", why: "#why" })) $(part).hidden = list !== this.#shown;
    $("#trains .aside").hidden = this.#shown !== "trains";
    $("#add-train").hidden = this.#shown !== "trains" || !user.mayDo("train add");
    if (this.#shown === "trains") renderTrains(this.#desk);
    else if (this.#shown === "holds") this.#renderHolds(holds);
    else why.render();
  }

  /** One cause often holds many elements, so they share a row. */
  #renderHolds(holds) {
    const { plan } = this.#desk;
    const element = ({ on, name }) =>
      html("button", { onclick: () => reveal(this.#desk, on, name) }, plan.title(plan.find(name, on) ?? { dataset: { kind: on, name } }));
    const row = (group) =>
      html("li", {}, html("p", {}, html("strong", {}, stateWord("hold", group[0].kind)), ` – ${ownerAndReason(group[0])}`), html("div", { class: "held" }, ...group.map(element)));
    const groups = [...Map.groupBy(holds, ({ kind, owner, reason }) => JSON.stringify([kind, owner, reason])).values()];
    refill($("#holds"), [plan.site.id, holds], () => (holds.length ? groups.map(row) : [html("li", { class: "empty" }, t("holds.none"))]));
  }
}
