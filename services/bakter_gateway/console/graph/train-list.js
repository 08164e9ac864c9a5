// The graph's trains in words: a list to choose from, and the times of the one that is chosen.

import { $$, html, refill } from "../dom.js";
import { addressOf } from "../frame/address.js";
import { stateWord, t } from "../language.js";
import { phaseOf } from "../state.js";

function summary({ state }) {
  const [phase, minutes] = [phaseOf(state), Math.floor(state.delay / 60)];
  const word = ["completed", "cancelled"].includes(phase) ? t(`graph.${phase}`) : stateWord("train", state.held ? "held" : phase);
  return { id: state.id, cells: [state.number, stateWord("type", state.line || "–"), word, minutes > 0 ? t("trains.minutes", { minutes }) : ""] };
}

/** Each row is what happens, the booked time, the real or expected time, and whether it has happened. */
function timesOf({ state, booked }, plan) {
  const where = (key, track) => t(key, { where: plan.placed(track, "track") });
  const bookedTimes = state.day ? booked.flatMap(({ times }) => times) : [];
  const calls = state.calls.flatMap((call) => [
    [where("graph.arrives", call.track), !call.unbooked && call.bookedArrival, !call.skipped && call.arrival, call.arrived],
    [where("graph.departs", call.track), !call.unbooked && call.bookedDeparture, !call.skipped && call.departure, call.departed],
  ]);
  const bookedExit = bookedTimes.at(-1) > Math.max(0, ...state.calls.map((call) => call.bookedDeparture)) && bookedTimes.at(-1);
  const rows = [
    ...(state.origin ? [[where("graph.enters", state.origin), bookedTimes[0], state.enters, Boolean(state.section)]] : []),
    ...calls,
    ...(state.destination ? [[where("graph.exits", state.destination), bookedExit, state.exits, phaseOf(state) === "completed"]] : []),
  ];
  const face = (time) => (time ? plan.time(time).slice(0, 5) : "–");
  const expected = (time) => (time && phaseOf(state) !== "cancelled" ? `(${face(time)})` : "–");
  return rows.map(([what, planned, time, happened]) => [what, face(planned), happened ? face(time) : expected(time)]);
}

export class TrainList {
  #list = html("ul", { class: "graph-trains", "data-label": "graph.trains", onkeydown: (event) => this.#onKey(event) });
  #details = html("div", { class: "graph-details" });
  #choose;
  root = html("aside", { class: "live", "data-label": "graph.trains" }, this.#list, this.#details);

  constructor(choose) {
    this.#choose = choose;
  }

  render({ trains, period }, chosen, plan) {
    const begins = ({ booked, actual, predicted }) => [...actual, ...predicted, ...booked][0].times[0];
    const rows = trains.toSorted((a, b) => begins(a) - begins(b)).map(summary);
    const stop = rows.find(({ id }) => id === chosen) ?? rows[0];
    const item = (row) => {
      const attributes = { "aria-pressed": row.id === chosen, tabindex: row === stop ? 0 : -1, onclick: () => this.#choose(row.id) };
      return html("li", {}, html("button", attributes, ...row.cells.map((cell) => html("span", {}, cell))));
    };
    refill(this.#list, [rows, chosen], () => (rows.length ? rows.map(item) : [html("li", { class: "empty" }, t("graph.none"))]));
    const train = trains.find(({ state }) => state.id === chosen);
    const times = train && timesOf(train, plan);
    const seen = train?.actual.length && Math.max(train.state.enters, period.start);
    const row = (tag, cells) => html("tr", {}, ...cells.map((cell) => html(tag, {}, cell)));
    this.#details.hidden = !train;
    if (!train) return;
    refill(this.#details, [times, seen], () => [
      html("table", {}, html("thead", {}, row("th", [train.state.number, t("graph.booked"), t("graph.actual-or-expected")])), html("tbody", {}, ...times.map((cells) => row("td", cells)))),
      seen && html("a", { href: addressOf(plan.site.id, "replay", period.number, seen) }, t("graph.replay")),
    ]);
  }

  #onKey(event) {
    const buttons = $$("button", this.#list);
    const at = buttons.indexOf(document.activeElement);
    const next = buttons.at({ ArrowDown: at + 1, ArrowUp: Math.max(0, at - 1), Home: 0, End: -1 }[event.key] ?? buttons.length);
    if (!next) return;
    event.preventDefault();
    next.focus();
    if (next.ariaPressed !== "true") next.click();
  }
}
