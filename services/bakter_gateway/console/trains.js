// The trains that are here, and then those that are due, each in the order of their next event.

import { inWords } from "./diagram.js";
import { $, html, refill, setText } from "./dom.js";
import { t } from "./language.js";
import { short } from "./names.js";

const MOST_SHOWN = 40;

const rank = ({ phase }) => ({ expected: 1, stabled: 2 })[phase] ?? 0;

function nextEvent({ phase, arrival, departure, delay }) {
  const planned = phase === "expected" ? arrival || departure : departure || arrival;
  return planned ? planned + delay : 0;
}

function cells(train, plan) {
  const time = (seconds) => (seconds ? plan.time(seconds).slice(0, 5) : "–");
  const minutes = Math.floor(train.delay / 60);
  return {
    line: train.line || "–",
    number: train.number,
    arrives: time(train.arrival),
    leaves: time(train.departure),
    track: train.track ? short(train.track) : "–",
    length: train.length ? `${Math.round(train.length)} m` : "–",
    delay: minutes > 0 ? t("trains.minutes", { minutes }) : "",
    state: inWords("train", [train.held ? "held" : train.phase, ...(train.inService ? [] : ["empty"])]),
  };
}

export function renderTrains({ plan, state }) {
  setText($("#trains h2"), t(`trains.${plan.site.kind}`));
  setText($("#trains .aside"), plan.site.timetableMadeUp ? t("trains.made-up") : "");
  const trains = state.all("train").sort((a, b) => rank(a) - rank(b) || nextEvent(a) - nextEvent(b));
  const rows = trains.slice(0, MOST_SHOWN).map((train) => cells(train, plan));
  const cell = ([column, text]) => html("td", { class: column }, html("span", {}, text));
  refill($("#trains tbody"), rows, () =>
    rows.length
      ? rows.map((row) => html("tr", {}, ...Object.entries(row).map(cell)))
      : [html("tr", {}, html("td", { class: "empty", colspan: 8 }, t("trains.none")))],
  );
}
