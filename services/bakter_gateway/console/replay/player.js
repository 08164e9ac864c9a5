// Which moment is shown, and the fetching of the tape that holds it. It only ever reads.

import { call } from "../api.js";
import { Tape } from "./tape.js";

const TICK_MS = 100;
const EVENTS_BEFORE_FETCHING_ON = 300;

export class Player {
  periods = [];
  period = null;
  time = 0;
  speed = 1;
  tape = null;
  /** Why the moment cannot be shown. */
  error = null;
  #site;
  #changed;
  #fetching = false;
  #listing = 0;
  #timer = null;

  constructor(site, changed) {
    this.#site = site;
    this.#changed = changed;
  }

  get isPlaying() {
    return this.#timer !== null;
  }

  get isLoaded() {
    return Boolean(this.tape?.holds(this.period?.number, this.time));
  }

  /** By default, the last moment of the latest period. A moment that is not held is asked for, to learn why. */
  async open(number, time) {
    this.tape = null;
    if (!(await this.listPeriods())) return;
    this.period = this.periods.find((each) => each.number === number) ?? this.periods.at(-1);
    if (number && number !== this.period?.number) this.period = { number, start: time || 0, until: time || 0 };
    if (this.period) this.goTo(time || this.period.until);
  }

  async listPeriods() {
    this.#listing += 1;
    try {
      this.periods = (await call("ListPeriods", { site: this.#site })).periods;
      this.period = this.periods.find((each) => each.number === this.period?.number) ?? this.period;
      return true;
    } catch (error) {
      this.error = error;
      return false;
    } finally {
      this.#listing -= 1;
      this.#changed();
    }
  }

  /** The latest period grows with the live clock. A snapshot may mean that it has been reset. */
  follow({ snapshot, clock }) {
    const latest = this.periods.at(-1);
    if (snapshot) this.listPeriods();
    else if (latest && !this.#listing) latest.until = Math.max(latest.until, clock.time);
  }

  goTo(time) {
    this.time = time;
    this.error = null;
    this.#fetch();
    this.#changed();
  }

  /** Keeps within the period. */
  seek(time) {
    if (this.period) this.goTo(Math.max(this.period.start, Math.min(this.period.until, time)));
  }

  play() {
    if (!this.period || this.isPlaying) return;
    let last = performance.now();
    this.#timer = setInterval(() => {
      const seconds = (performance.now() - last) / 1000;
      last = performance.now();
      if (this.error || this.time >= this.period.until) this.pause();
      else if (this.isLoaded) this.seek(this.time + seconds * this.speed);
    }, TICK_MS);
    this.#changed();
  }

  pause() {
    clearInterval(this.#timer);
    this.#timer = null;
    this.#changed();
  }

  /** One call at a time, so that dragging the slider asks only for where it has got to. */
  async #fetch() {
    const { tape, time, period } = this;
    const isWellInside = this.isLoaded && Math.abs(tape.countAt(time) - tape.middle) < EVENTS_BEFORE_FETCHING_ON;
    if (this.#fetching || isWellInside) return;
    this.#fetching = true;
    try {
      this.tape = new Tape((await call("GetPast", { site: this.#site, period: period.number, time })).stretch, time);
    } catch (error) {
      if (time === this.time && !this.isLoaded) this.error = error;
      if (error.status === 404) await this.listPeriods();
    }
    this.#fetching = false;
    if (time !== this.time || period.number !== this.period.number) this.#fetch();
    this.#changed();
  }
}
