// A stretch of the log, from which the state at any of its moments is folded.

import { SiteState } from "../state.js";

export class Tape {
  /** `askedFor` is the moment around which it was fetched. */
  constructor(stretch, askedFor) {
    Object.assign(this, stretch);
    // An event that reached the log late counts from when it did.
    let latest = this.start;
    this.times = this.events.map(({ time }) => (latest = Math.max(latest, time)));
    this.middle = this.countAt(askedFor);
  }

  holds(period, time) {
    return period === this.period.number && this.start <= time && time <= this.until;
  }

  countAt(time) {
    return this.times.findLastIndex((each) => each <= time) + 1;
  }

  silentAt(time) {
    return [...new Set(this.silences.filter(({ start, until }) => start <= time && time <= until).map(({ service }) => service))];
  }

  /** The services of which only a part of the state is known. */
  partialAt(time) {
    const partial = new Set(this.partialServices);
    for (const { service, lost } of this.breaks.filter((each) => each.time <= time)) {
      if (lost) partial.add(service);
      else partial.delete(service);
    }
    return [...partial];
  }

  stateAt(time) {
    const state = new SiteState();
    let done = 0;
    state.apply({ events: this.state });
    for (const { service, index } of this.breaks.filter((each) => each.time <= time)) {
      state.apply({ events: this.events.slice(done, index), silentServices: [service] });
      done = index;
    }
    state.apply({ events: this.events.slice(done, this.countAt(time)), silentServices: this.silentAt(time), clock: { time, paused: true } });
    return state;
  }
}
