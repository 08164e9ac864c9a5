// The trains that are here, and then those that are due, each in the order of their next event.

import { inWords, trainWords } from "./diagram.js";
import { $, $$, html, refill, setText } from "./dom.js";
import { stateWord, t } from "./language.js";

const MOST_SHOWN = 40;

const COLUMNS = {
  tramway: ["line", "number", "arrives", "leaves", "track", "length", "delay", "state"],
  railway: ["number", "type", "journey", "call", "arrives", "leaves", "length", "delay", "state"],
};

const rank = ({ phase }) => ({ expected: 1, stabled: 2 })[phase] ?? 0;

function nextEvent({ phase, arrival, departure, delay }) {
  const planned = phase === "expected" ? arrival || departure : departure || arrival;
  return planned ? planned + delay : 0;
}

function cells(train, plan) {
  const time = (seconds) => (seconds ? plan.time(seconds).slice(0, 5) : "–");
  const minutes = Math.floor(train.delay / 60);
  const track = (name) => (name ? plan.placed(name, "track") : "–");
  return {
    line: train.line || "–",
    type: stateWord("type", train.line || "–"),
    journey: train.origin || train.destination ? `${track(train.origin)} → ${track(train.destination)}` : "–",
    call: track(train.track),
    number: train.number,
    arrives: time(train.arrival),
    leaves: time(train.departure),
    track: track(train.track),
    length: train.length ? `${Math.round(train.length)} m` : "–",
    delay: minutes > 0 ? t("trains.minutes", { minutes }) : "",
    state: inWords("train", [trainWords(train).at(-1), ...(train.inService || plan.isRailway ? [] : ["empty"])]),
  };
}

/** A row opens its train's menu. The list is one stop of the Tab key, and the arrow keys move within it. */
export function listenToTrains({ menu }) {
  const list = $("#trains tbody");
  const open = (event) => {
    const button = $("button", event.target.closest("tr") ?? list);
    if (!button) return;
    event.preventDefault();
    menu.open(button);
  };
  list.addEventListener("click", open);
  list.addEventListener("contextmenu", open);
  list.addEventListener("keydown", (event) => {
    const [step, buttons] = [{ ArrowDown: 1, ArrowUp: -1 }[event.key], $$("button", list)];
    if (!step) return;
    event.preventDefault();
    buttons[buttons.indexOf(event.target) + step]?.focus();
  });
}

export function renderTrains({ plan, state }) {
  setText($("#trains .aside"), plan.site.timetableMadeUp ? t("trains.made-up") : "");
  const trains = state.all("train").sort((a, b) => rank(a) - rank(b) || nextEvent(a) - nextEvent(b));
  const rows = trains.slice(0, MOST_SHOWN).map((train) => cells(train, plan));
  const columns = COLUMNS[plan.site.kind];
  const opener = (row) =>
    html("button", { "data-kind": "train", "data-name": row.number, "aria-haspopup": "menu", tabindex: row === rows[0] ? 0 : -1 }, row.number);
  const cell = (row) => (column) => html("td", { class: column }, column === "number" ? opener(row) : html("span", {}, row[column]));
  refill($("#trains thead tr"), columns, () => columns.map((column) => html("th", { class: column }, t(`trains.${column}`))));
  refill($("#trains tbody"), [columns, rows], () =>
    rows.length
      ? rows.map((row) => html("tr", {}, ...columns.map(cell(row))))
      : [html("tr", {}, html("td", { class: "empty", colspan: columns.length }, t("trains.none")))],
  );
}
