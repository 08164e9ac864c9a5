// The present state of a site, folded from its events as `bakter.view` does it.

/** The services that have a say in each kind, in the order in which their words are shown. */
const SOURCES = {
  signal: ["simulator", "interlocking", "traffic"],
  point: ["simulator", "interlocking"],
  track: ["interlocking"],
  crossing: ["simulator", "interlocking"],
  line: ["interlocking"],
  circuit: ["interlocking"],
  visibility: ["interlocking"],
  counter: ["interlocking"],
  indicator: ["simulator"],
  equipment: ["interlocking"],
  keys: ["interlocking"],
  setter: ["traffic"],
  detector: ["hotbox"],
  arrow: ["passenger-info"],
  zone: ["passenger-info"],
  loudspeakers: ["traffic"],
};

/** A route's or a train's phase as a word: "running" for TRAIN_PHASE_RUNNING. */
export const phaseOf = ({ phase = "" }) => phase.replace(/^\w+_PHASE_/, "").toLowerCase();

export class SiteState {
  /** For each service, its latest word on each thing that still exists, by kind and name. */
  #services = new Map();
  clock = {};
  silentServices = [];

  apply(message) {
    if (message.snapshot) this.#services.clear();
    for (const event of message.events ?? []) this.#applyEvent(event);
    this.clock = message.clock ?? this.clock;
    this.silentServices = message.silentServices ?? [];
    for (const service of this.silentServices) this.#services.delete(service);
  }

  #applyEvent({ service, element, route, train, alarm, announcement, hotbox, matter }) {
    const keep = (kind, name, value, gone) => {
      if (!this.#services.has(service)) this.#services.set(service, {});
      const table = (this.#services.get(service)[kind] ??= new Map());
      if (gone) table.delete(name);
      else table.set(name, value);
    };
    const phase = phaseOf(route ?? train ?? {});
    if (element) keep(element.kind, element.name, element, false);
    if (route) keep("route", route.id, { lockedSections: [], ...route, phase }, phase === "free");
    if (train) keep("train", train.id, { ...train, phase }, ["completed", "cancelled"].includes(phase));
    if (alarm) keep("alarm", alarm.id, alarm, !alarm.open);
    if (announcement) keep("announcement", announcement.id, announcement, announcement.stage === "archived");
    if (matter) keep(matter.kind, matter.id, matter, matter.gone);
    if (hotbox) keep("hotbox", hotbox.id, hotbox, hotbox.stage === "archived");
  }

  /** Every route, train, alarm, hot-box sheet, or matter or element of a kind. */
  all(kind) {
    return [...this.#services.values()].flatMap((tables) => [...(tables[kind]?.values() ?? [])]);
  }

  words(kind, name) {
    const words = SOURCES[kind].flatMap((service) => {
      const element = this.#element(service, kind, name);
      if (element) return element.words ?? [];
      return !["signal", "crossing"].includes(kind) || service === "simulator" ? ["unknown"] : [];
    });
    return [...new Set(words)];
  }

  /** A number may come again later in the day, so a train that is here goes first. */
  train(number) {
    const trains = this.all("train").filter((train) => train.number === number);
    return trains.find(({ phase }) => phase !== "expected") ?? trains[0];
  }

  holds(kind, name) {
    return SOURCES[kind].flatMap((service) => this.#element(service, kind, name)?.holds ?? []);
  }

  #element(service, kind, name) {
    return this.#services.get(service)?.[kind]?.get(name);
  }
}
