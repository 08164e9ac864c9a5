// The announcements that are being made, that wait, and that are over.

import { html, refill, setAttribute } from "../dom.js";
import { said, t } from "../language.js";
import { act } from "../names.js";
import { zoneName } from "./places.js";
import { Player } from "./player.js";

const RANKS = { speaking: 0, queued: 1 };
const rank = ({ stage }) => RANKS[stage] ?? 2;
/** As the service has it. */
const BY_URGENCY = ["track-change", "message", "arrival", "departure", "reminder", "cancellation", "delay", "advert"];
const inTurn = (a, b) => a.stage === "queued" && (BY_URGENCY.indexOf(a.kind) - BY_URGENCY.indexOf(b.kind) || a.id - b.id);

export class Announcements {
  player = new Player();
  #desk;
  #send;
  #isListening = false;
  #listen = html("button", { type: "button", class: "apart", "data-text": "passengers.listen", onclick: () => this.#toggle() }, t("passengers.listen"));
  #list = html("ol", { class: "scroll live passengers-list" });
  #title = html("h2", { "data-text": "passengers.announcements" }, t("passengers.announcements"));
  element = html("section", {}, html("div", { class: "bar" }, this.#title, this.player.problem, this.#listen), this.#list);

  constructor(desk, send) {
    this.#desk = desk;
    this.#send = send;
  }

  receive({ snapshot, events = [] }) {
    for (const { site, announcement } of snapshot || !this.#isListening ? [] : events) {
      if (announcement?.stage === "speaking") this.player.queue(site, announcement.id);
      else if (announcement?.stage === "cut") this.player.drop(announcement.id);
    }
  }

  render(places) {
    const { state, plan, user } = this.#desk;
    const shown = state
      .all("announcement")
      .map((each) => ({ ...each, isPosted: each.shownUntil > state.clock.time }))
      .sort((a, b) => rank(a) - rank(b) || inTurn(a, b) || b.isPosted - a.isPosted || b.time - a.time || b.id - a.id);
    this.#listen.hidden = !places.some(({ zones }) => zones.length);
    setAttribute(this.#listen, "aria-pressed", String(this.#isListening));
    refill(this.#list, [plan.site.id, user.name, places, shown], () =>
      shown.length ? shown.map((each) => this.#row(each, places)) : [html("li", { class: "empty" }, t("passengers.none"))],
    );
  }

  #row({ id, place, zones = [], kind, stage, text, time, isPosted }, places) {
    const { plan, user } = this.#desk;
    const heardIn = places.flatMap((each) => each.zones).filter(({ name }) => zones.includes(name));
    const where = [plan.places[place], ...heardIn.map(zoneName)].join(", ");
    const button = (key, onclick) => html("button", { type: "button", onclick }, t(key));
    const mayWithdraw = (stage in RANKS || isPosted) && user.mayDo("passengers withdraw");
    const stages = [stage !== "posted" && t(`passengers.stage.${stage}`), isPosted && t("passengers.posted")].filter(Boolean);
    return html(
      "li",
      { "data-stage": stage },
      html("div", {}, html("strong", {}, stages.join(" · ") || t("passengers.stage.withdrawn")), html("small", {}, plan.time(time))),
      html("div", {}, html("small", {}, `${t(`passengers.kind.${kind}`)} · ${where}`), html("p", {}, said(text) || text.hu)),
      html(
        "div",
        { class: "group" },
        mayWithdraw && button("passengers.withdraw", () => this.#send(act`passengers withdraw ${id}`)),
        button("passengers.play", () => this.player.playNow(plan.site.id, id)),
      ),
    );
  }

  #toggle() {
    this.#isListening = !this.#isListening;
    if (!this.#isListening) this.player.stop();
    this.#desk.changed();
  }
}
