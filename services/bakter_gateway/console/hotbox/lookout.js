// HB-10: knows the open hot-box alarms of all the person's sites, and sounds for them.
// The other sites are polled, since a browser allows only a few streams to one server.

import { call } from "../api.js";
import { Siren } from "./siren.js";

const POLL_MS = 1000;

export const valuesOf = (words, key) => words.filter((word) => word.startsWith(`${key}=`)).map((word) => word.slice(key.length + 1));

function fromWords({ site, name: id, words }) {
  const [level, stage] = words;
  const [train = ""] = valuesOf(words, "train");
  return { site, id, level, stage, train, sounding: words.includes("sounding"), alarm: `hotbox:hot-box:${id}` };
}

export class Lookout {
  /** The alarms of other sites cannot be had. */
  isBlind = false;
  siren = null;
  #desk;
  #bySite = new Map();
  #isPolling = false;
  #polledAt = -Infinity;

  constructor(desk) {
    this.#desk = desk;
    setInterval(() => this.update(), POLL_MS);
  }

  /** Those that sound come first. */
  open() {
    const alarms = this.#watched().flatMap(({ id }) => this.#bySite.get(id) ?? []);
    return alarms.filter(({ stage }) => stage !== "closed").sort((a, b) => b.sounding - a.sounding);
  }

  /** Also called for each message of the stream, since a tab in the background has slow timers. */
  update() {
    const site = this.#streamed();
    if (site) {
      const { state } = this.#desk;
      const sheets = state.all("hotbox").map(({ id, level, stage, train, sounding, alarm }) => ({ site, id, level, stage, train, sounding, alarm }));
      this.#note(site, sheets, state.silentServices);
    }
    if (this.#watched().every(({ id }) => id === site)) this.isBlind = false;
    else if (!this.#isPolling && performance.now() - this.#polledAt > POLL_MS / 2) this.#poll();
    this.#sound();
  }

  #watched() {
    const { link, sites } = this.#desk;
    return link === "unauthorised" ? [] : sites.filter((site) => site.detectors.length);
  }

  #streamed() {
    return this.#desk.link === "live" && this.#desk.plan.site.id;
  }

  /** A service's silence ends no alarm. */
  #note(site, alarms, silentServices) {
    if (alarms.length || !silentServices.includes("hotbox")) this.#bySite.set(site, alarms);
  }

  async #poll() {
    this.#isPolling = true;
    try {
      const { elements, silentServices } = await call("Show", { kind: "hotbox" });
      for (const { id } of this.#watched()) {
        if (id !== this.#streamed()) this.#note(id, elements.filter(({ site }) => site === id).map(fromWords), silentServices);
      }
      this.isBlind = silentServices.includes("hotbox");
    } catch {
      this.isBlind = true;
    }
    this.#isPolling = false;
    this.#polledAt = performance.now();
    this.#sound();
    this.#desk.changed();
  }

  #sound() {
    if (this.#watched().length) this.siren ??= new Siren(() => this.#desk.changed());
    this.siren?.sound(this.open().some(({ sounding }) => sounding));
  }
}
