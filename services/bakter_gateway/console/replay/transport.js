// The controls that move through time.

import { html, option, setAttribute, setText } from "../dom.js";
import { t } from "../language.js";
import { fromLocal, momentInput, toLocal } from "./local-time.js";

const SPEEDS = [1, 2, 5, 10, 30, 60];
const JUMP_SECONDS = 10;

export class Transport {
  #player;
  #zone;
  #slider = html("input", { type: "range", step: 1, "data-label": "replay.slider", oninput: () => this.#player.seek(Number(this.#slider.value)) });
  #ends = [html("time", {}), html("time", {})];
  #play = html("button", { class: "replay-play", onclick: () => (this.#player.isPlaying ? this.#player.pause() : this.#player.play()) });
  #moment = momentInput({ "data-label": "replay.moment" });

  /** `step` goes to the next event, that way. */
  constructor(step, saveDrill) {
    const button = (key, onclick) => html("button", { "data-text": key, onclick });
    const jump = (direction) => () => this.#player.seek(this.#player.time + direction * JUMP_SECONDS);
    this.speed = html(
      "select",
      { "data-label": "replay.speed", onchange: () => (this.#player.speed = Number(this.speed.value)) },
      ...SPEEDS.map((value) => option(value, `${value}×`)),
    );
    this.root = html(
      "fieldset",
      { class: "replay-transport", "data-label": "replay.controls" },
      html("div", { class: "replay-scale" }, this.#ends[0], this.#slider, this.#ends[1]),
      html("div", { class: "group" }, button("replay.previous", () => step(-1)), button("replay.back", jump(-1)), this.#play, button("replay.on", jump(1)), button("replay.next", () => step(1)), this.speed),
      html("form", { class: "group", onsubmit: (event) => this.#go(event) }, this.#moment, html("button", { "data-text": "replay.go" })),
      button("replay.save", saveDrill),
    );
  }

  #go(event) {
    event.preventDefault();
    const player = this.#player;
    const time = fromLocal(this.#moment.value, this.#zone, player.time);
    const holds = ({ start, until }) => Math.floor(start) <= time && time <= until;
    player.pause();
    if (!holds(player.period)) player.period = player.periods.findLast(holds) ?? player.period;
    if (holds(player.period)) player.seek(time);
    else player.goTo(time);
  }

  render(player, plan) {
    [this.#player, this.#zone] = [player, plan.site.timezone];
    const { period, time } = player;
    player.speed = Number(this.speed.value);
    this.root.disabled = !period;
    setText(this.#play, t(player.isPlaying ? "replay.pause" : "replay.play"));
    if (!period) return;
    const local = (moment) => toLocal(moment, this.#zone);
    const isOneDay = local(period.start).slice(0, 10) === local(period.until).slice(0, 10);
    [period.start, period.until].forEach((end, index) => setText(this.#ends[index], local(end).slice(isOneDay ? 11 : 0)));
    setAttribute(this.#slider, "min", String(Math.floor(period.start)));
    setAttribute(this.#slider, "max", String(Math.ceil(period.until)));
    setAttribute(this.#slider, "aria-valuetext", plan.time(time));
    this.#slider.value = time >= period.until ? Math.ceil(time) : Math.floor(time);
    // What is being typed is left alone.
    if (!this.#moment.form.contains(document.activeElement)) this.#moment.value = local(time);
  }
}
