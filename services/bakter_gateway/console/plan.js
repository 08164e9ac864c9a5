// What does not change about a site: its drawing, its routes, and the legs that each route travels.

import { $, $$ } from "./dom.js";
import { said, t } from "./language.js";
import { act, placeOf, short } from "./names.js";

export class Plan {
  #elements = new Map();
  #timeFormat;

  /** Takes the answer to GetSite. */
  constructor({ site, svg, routes = [], places = {} }) {
    this.site = site;
    this.places = places;
    this.drawing = document.adoptNode(new DOMParser().parseFromString(svg, "image/svg+xml").documentElement);
    for (const element of $$("[data-kind]", this.drawing)) {
      this.#elements.set(`${element.dataset.kind} ${element.dataset.name}`, element);
    }
    this.isRailway = site.kind === "railway";
    this.overlaps = new Set(routes.flatMap((route) => route.overlap ?? []));
    this.routes = new Map(routes.map((route) => [route.id, { ...route, legs: this.#legsOf(route) }]));
    this.#timeFormat = new Intl.DateTimeFormat("en-GB", { timeStyle: "medium", timeZone: site.timezone });
  }

  /** The element of that name, among the kinds in the order given. */
  find(name, ...kinds) {
    return kinds.map((kind) => this.#elements.get(`${kind} ${name}`)).find(Boolean);
  }

  all(...kinds) {
    return [...this.#elements.values()].filter((element) => kinds.includes(element.dataset.kind));
  }

  /** What a person calls the element: its label in the page's language, or else its name. */
  label(name, ...kinds) {
    const { labelEn, labelHu } = this.find(name, ...kinds)?.dataset ?? {};
    return said({ en: labelEn, hu: labelHu }) || short(name);
  }

  /** A railway repeats its names from station to station, so there the place goes first. */
  placed(name, ...kinds) {
    return [this.isRailway && this.places[placeOf(name)], this.label(name, ...kinds)].filter(Boolean).join(" ");
  }

  /** The heading of an element's tooltip and menu. */
  title({ dataset: { kind, name, tracks } }) {
    if (kind === "circuit") return t("named.circuit", { name: tracks.split(" ").map(short).join(", ") });
    if (kind === "train") return t(`named.train.${this.site.kind}`, { name });
    return t(`named.${kind}`, { name: ["equipment", "keys"].includes(kind) ? this.places[name] : this.placed(name, kind) });
  }

  /** `kind` is "train", "shunt" or "block". */
  routesFrom(entry, kind) {
    const wanted = (route) => route.entry === entry && route.default && route.kind === kind;
    return [...this.routes.values()].filter(wanted);
  }

  /** The routes that are not the default between their ends, and that `--via` can pick. */
  otherPathsFrom(entry) {
    return [...this.routes.values()].filter((route) => route.entry === entry && !route.default && this.viaOf(route));
  }

  /** A piece that picks the route. The interlocking takes the first one between the ends that runs over it. */
  viaOf(route) {
    const piecesOf = ({ legs }) => [...legs].map((leg) => leg.closest("[data-kind]").dataset.name);
    const rivals = [...this.routes.values()].filter(({ entry, kind, to }) => entry === route.entry && kind === route.kind && to.includes(route.to[0]));
    const taken = new Set(rivals.slice(0, rivals.indexOf(route)).flatMap(piecesOf));
    return piecesOf(route).find((piece) => !taken.has(piece));
  }

  /** The act that sets just this route. */
  actFor(route) {
    const via = !route.default && this.viaOf(route);
    const line = via ? act`route set ${route.entry} ${route.to[0]} --via ${via}` : act`route set ${route.entry} ${route.to[0]}`;
    return route.kind === "shunt" ? `${line} --shunt` : line;
  }

  /** The signals, boards and tracks that a click may end the route at. */
  exitsOf(route) {
    return route.to.map((name) => this.find(name, "signal", "board", "track")).filter(Boolean);
  }

  /** The name by which a person would know the route's end. */
  exitName(route) {
    const signal = this.find(route.endSignal, "signal");
    const isNamed = $(".name, .platform", this.find(route.destination, "track") ?? this.drawing);
    return signal && !isNamed ? short(route.endSignal) : this.label(route.destination, "track");
  }

  /** HH:MM:SS in the site's own time zone. */
  time(seconds) {
    return this.#timeFormat.format(seconds * 1000);
  }

  #legsOf(route) {
    const legs = new Set();
    let { guards: name, guardsPort: port } = this.find(route.entry, "signal").dataset;
    for (;;) {
      const piece = this.find(name, "track", "point", "diamond");
      if (!piece || !route.sections.includes(piece.dataset.section)) return legs;
      const way = waysOf(piece).find(
        ({ ports, position }) => ports.includes(port) && (!position || position === route.points?.[name]),
      );
      const entered = legOf(piece, port);
      if (!way || legs.has(entered)) return legs;
      const left = legOf(piece, way.ports[0] === port ? way.ports[1] : way.ports[0]);
      legs.add(entered).add(left);
      ({ joins: name, joinsPort: port } = left.dataset);
    }
  }
}

const legOf = (piece, port) => $(`.leg[data-port="${port}"]`, piece);

export function waysOf(piece) {
  return piece.dataset.ways.split(";").map((way) => {
    const [one, other, position] = way.split(" ");
    return { ports: [one, other], position };
  });
}
