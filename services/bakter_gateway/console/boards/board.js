// One public board. It shows both languages at once, and keeps its last rows, marked, when nothing fresh comes.

import { $, $$, html, refill, setText } from "../dom.js";

const POLL_MS = 1000;
const PATIENCE_MS = 5000;
const MESSAGE_MS = 12000;
const STATUS = {
  cancelled: ["Nem közlekedik", "Cancelled"],
  waiting: ["Később indul", "Delayed"],
  boarding: ["Beszállás", "Boarding"],
};

const both = (hu = "", en = "") => [`${hu} `, en && en !== hu && html("span", { lang: "en" }, en)];
let board = null;
/** The site's time of the last fresh data. */
let freshAt = null;

function time(seconds) {
  return new Date(seconds * 1000).toLocaleTimeString("en-GB", { hour: "2-digit", minute: "2-digit", timeZone: board.timezone });
}

function remark({ status, booked, expected, track, bookedTrack }) {
  const late = Math.round((expected - booked) / 60);
  if (status === "cancelled" || status === "waiting") return STATUS[status];
  if (late > 0) return [`${late} perc késés`, `${late} min late`];
  if (track !== bookedTrack) return ["Vágányváltozás", "Track changed"];
  return STATUS[status] ?? [];
}

function row(departure) {
  const { status, booked, expected, line, train, destination, track, bookedTrack } = departure;
  const isRailway = board.kind === "railway";
  const isOff = status === "cancelled";
  const isMoved = !isOff && track !== bookedTrack;
  const isUnusual = isOff || isMoved || expected > booked || status === "waiting";
  return html(
    "tr",
    { "data-status": status },
    html("td", { class: "time" }, html("b", {}, time(expected)), expected !== booked && html("s", {}, time(booked))),
    html("td", { class: "line" }, html("b", {}, isRailway ? train : line || train), isRailway && html("small", {}, line)),
    html("td", { class: "to" }, ...both(destination.hu, destination.en)),
    html("td", { class: isUnusual ? "remark unusual" : "remark" }, ...both(...remark(departure))),
    html("td", { class: isMoved ? "track moved" : "track" }, isMoved && html("s", {}, bookedTrack), html("b", {}, isOff ? "–" : track)),
  );
}

function showStale(isStale) {
  document.body.classList.toggle("stale", isStale);
  $("#stale").hidden = !isStale;
  $("#arrow").hidden = isStale || !board.arrow;
  const since = freshAt && time(freshAt);
  const words = since
    ? [`Az adatok nem frissülnek. Utolsó frissítés: ${since}`, `Not live. Last updated at ${since}`]
    : ["Az adatok nem frissülnek", "This board is not live"];
  refill($("#stale"), words, () => both(...words));
}

function show() {
  const { name, kind, arrow, departures, messages } = board;
  document.title = `${name} · Indulások · Departures`;
  setText($("#name"), name);
  refill($("#line-heading"), kind, () => (kind === "railway" ? both("Vonat", "Train") : both("Járat", "Line")));
  refill($("#rows"), departures, () => departures.map(row));
  refill($("#arrow"), arrow, () => [html("b", { role: "img", "aria-label": arrow === "left" ? "←" : "→" }), ...both("Elsőként indul", "Leaves first")]);
  $("#arrow").dataset.side = arrow;
  const message = messages[Math.floor(performance.now() / MESSAGE_MS) % messages.length];
  refill($("#message"), message, () => (message ? both(message.hu, message.en) : []));
  $("#message").hidden = !message;
  $("#message").classList.toggle("long", Boolean(message) && message.hu.length + message.en.length > 200);
  $("#none").hidden = departures.length > 0 || board.stale;
  $("#simulated").hidden = board.field !== "simulated";
}

/** Nobody can scroll a board, and half a row cannot be read. */
function hideWhatDoesNotFit() {
  const { bottom } = $("main").getBoundingClientRect();
  for (const each of $$("#rows tr")) each.classList.toggle("beyond", each.getBoundingClientRect().bottom > bottom + 1);
}

async function poll() {
  try {
    const answer = await fetch(`${location.pathname}/departures.json`, { signal: AbortSignal.timeout(PATIENCE_MS) });
    if (!answer.ok) throw new Error(answer.statusText);
    const latest = await answer.json();
    board = latest.stale && board ? { ...board, stale: true } : latest;
    if (!latest.stale) freshAt = latest.time;
    setText($("#clock"), time(latest.time));
    show();
    showStale(latest.stale);
  } catch {
    setText($("#clock"), "");
    showStale(true);
  }
  hideWhatDoesNotFit();
  setTimeout(poll, POLL_MS);
}

poll();
