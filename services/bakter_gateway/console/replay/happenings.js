// The list of what happened, and who did it.

import { inWords } from "../diagram.js";
import { $, $$, html, refill, setAttribute } from "../dom.js";
import { said, stateWord, t } from "../language.js";
import { phaseOf } from "../state.js";

const SETTER = "route setter";
const FILTERS = {
  notable: ({ kind }) => kind !== "change",
  people: ({ kind, who }) => kind === "act" && who !== SETTER,
  alarms: ({ kind }) => ["alarm", "hazard", "service"].includes(kind),
  all: () => true,
};

/** The kind of row, and a function that words it. */
function describe({ time, act, alarm, hazard, notice, trainTime, element, route }, plan) {
  if (act) return ["act", () => (act.verb === "simulation reset" ? t("replay.reset") : act.line)];
  if (hazard) return ["hazard", () => t("replay.hazard", { text: said(hazard.text) })];
  if (notice) return ["notice", () => said(notice.text)];
  if (alarm) {
    const stage = !alarm.open ? "over" : alarm.acknowledged ? "acknowledged" : alarm.raised < time ? "still" : alarm.request ? "request" : "raised";
    return ["alarm", () => t(`replay.alarm.${stage}`, { text: said(alarm.text) || alarm.id })];
  }
  if (trainTime) {
    const { kind, number, track, place } = trainTime;
    return ["train", () => t(`replay.train.${kind}`, { number, where: track ? plan.placed(track, "track") : plan.places[place] })];
  }
  if (route) return ["change", () => `${route.id}: ${t(`replay.route.${phaseOf(route)}`)}`];
  const drawn = element?.words.length && plan.find(element.name, element.kind);
  return drawn ? ["change", () => `${plan.title(drawn)}: ${inWords(element.kind, element.words)}`] : [];
}

/** The log names a post that the simulation plays by its id. */
function nameOf(who, posts) {
  const [, post] = who.match(/^simulated (.+)/) ?? [];
  if (post) return `${t("replay.simulated")} ${said(posts.find(({ id }) => id === post)?.title) || post}`;
  return who === SETTER ? t("replay.setter") : who;
}

function rowsOf(tape, plan) {
  const rows = tape.events.map((event, index) => {
    const [kind, words] = describe(event, plan);
    return { kind, words, time: tape.times[index], who: kind === "change" ? "" : event.actor };
  });
  const service = (time, key, name) => ({ kind: "service", time, words: () => t(key, { service: stateWord("service", name) }) });
  const breaks = tape.breaks.map((each) => service(each.time, each.lost ? "replay.lost" : "replay.restarted", each.service));
  const silences = tape.silences.filter(({ start }) => start >= tape.start).map((each) => service(each.start, "replay.fell-silent", each.service));
  return [...silences, ...breaks, ...rows.filter(({ kind }) => kind)].sort((a, b) => a.time - b.time);
}

export class Happenings {
  #player;
  #rows = [];
  #shown = {};
  #list = html("ol", { class: "replay-events", "data-label": "replay.events", onkeydown: (event) => this.#onKey(event) });
  #filter = html(
    "select",
    { "data-label": "replay.filter", onchange: () => this.#changed() },
    ...Object.keys(FILTERS).map((value) => html("option", { value, "data-text": `replay.filter.${value}` })),
  );
  #alarms = html("ul", { class: "replay-alarms", tabindex: 0, "data-label": "replay.open-alarms" });
  #changed;
  root = html("aside", { "data-label": "replay.events" }, html("div", { class: "bar" }, html("h3", { "data-text": "replay.events" }), this.#filter), this.#list, this.#alarms);

  constructor(changed) {
    this.#changed = changed;
  }

  /** To the next row that way, or else to the edge of what has been fetched. */
  step(direction) {
    const player = this.#player;
    if (!player?.isLoaded) return;
    const row = direction > 0 ? this.#rows.find(({ time }) => time > player.time) : this.#rows.findLast(({ time }) => time < player.time);
    player.pause();
    player.seek(row?.time ?? (direction > 0 ? player.tape.until + 0.001 : player.tape.start - 0.001));
  }

  render(player, plan, state, posts) {
    this.#player = player;
    const tape = player.error ? null : player.tape;
    const [filter, language] = [this.#filter.value, document.documentElement.lang];
    const hadFocus = this.#list.contains(document.activeElement);
    if (tape !== this.#shown.tape || filter !== this.#shown.filter || language !== this.#shown.language) {
      this.#rows = tape ? rowsOf(tape, plan).filter(FILTERS[filter]) : [];
      const none = tape && !this.#rows.length ? [html("li", { class: "empty" }, t("replay.no-events"))] : [];
      this.#list.replaceChildren(...this.#rows.map((row) => this.#item(row, plan, posts)), ...none);
      this.#shown = { tape, filter, language };
    }
    const open = state?.all("alarm") ?? [];
    this.#alarms.hidden = !open.length;
    refill(this.#alarms, open, () => open.map((alarm) => html("li", {}, html("strong", {}, t("replay.open-alarm")), said(alarm.text))));
    this.#markCurrent(player.time, hadFocus, open.length);
  }

  #item({ kind, time, who, words }, plan, posts) {
    const choose = () => {
      this.#player.pause();
      this.#player.seek(time);
    };
    const by = who && html("strong", {}, nameOf(who, posts));
    const button = html("button", { tabindex: -1, onclick: choose }, html("time", {}, plan.time(time)), html("span", {}, by, words()));
    return html("li", { "data-kind": who === SETTER ? "setter" : kind }, button);
  }

  /** The open alarms take their room from the list, and could cover its current row. */
  #markCurrent(time, hadFocus, alarms) {
    const current = this.#rows.findLastIndex((row) => row.time <= time);
    if (current === this.#shown.current && alarms === this.#shown.alarms) return;
    Object.assign(this.#shown, { current, alarms });
    const buttons = $$("button", this.#list);
    buttons.forEach((button, index) => {
      setAttribute(button, "aria-current", String(index === current));
      button.classList.toggle("later", index > current);
      button.tabIndex = index === Math.max(current, 0) ? 0 : -1;
    });
    const stop = $('[tabindex="0"]', this.#list);
    if (!stop) return;
    if (hadFocus) stop.focus({ preventScroll: true });
    const [list, row] = [this.#list, stop].map((each) => each.getBoundingClientRect());
    if (row.top < list.top || row.bottom > list.bottom - 40) this.#list.scrollTop += row.top - list.top - list.height / 2;
  }

  #onKey(event) {
    const direction = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!direction) return;
    event.preventDefault();
    this.step(direction);
  }
}
