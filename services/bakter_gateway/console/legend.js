// Explains the symbols, drawn with the same shapes and styles as the diagram's.

import { inWords } from "./diagram.js";
import { $, html, svg } from "./dom.js";
import { t } from "./language.js";
import { glyph, shapeFor } from "./symbols.js";

const STATES = {
  track: ["clear", "setting", "locked", "occupied", "closed", "unknown"],
  signal: ["stop", "proceed", "proceed diverging", "call-on", "dark", "unknown"],
  point: ["straight", "diverging", "locked", "moving", "lost", "trailed", "unknown"],
  crossing: ["open", "closing", "closed", "failed"],
  indicator: ["dark", "lit", "straight", "diverging"],
};

const RAILWAY_STATES = {
  track: ["clear", "setting", "locked", "overlap", "occupied", "unproven", "closed", "unknown"],
  signal: ["stop", "proceed expect-clear", "proceed expect-40", "proceed expect-stop", "shunt", "call-on", "dark", "unknown"],
  point: [...STATES.point, "clamped"],
  crossing: [...STATES.crossing, "failed isolated"],
  line: ["even clear free", "odd locked"],
};

const KEYS = { move: "← ↑ → ↓", choose: "Enter", menu: "Shift+F10", pan: "Shift+← ↑ → ↓", zoom: "+ − 0", why: "?", command: "/", cancel: "Esc" };

const DETECTOR_STATES = ["working", "silent", "implausible", "removed", "unknown"];

const end = (d) => svg("path", { class: "end", fill: "none", "stroke-width": 2.5, d });

// What is told by its shape alone, whatever its state.
const FIXTURES = {
  bar: () => [
    svg("path", { class: "mast", "stroke-width": 2, d: "M-14-6V6M-14 0H0" }),
    svg("rect", { class: "lens", x: -4, y: -9, width: 18, height: 18, rx: 3 }),
  ],
  board: () => [
    svg("path", { class: "mast", d: "M-9-4V4M-9 0H0" }),
    svg("rect", { class: "plate", x: -1, y: -6, width: 8, height: 12, "stroke-width": 1.5 }),
  ],
  platform: () => [svg("rect", { class: "platform", x: -20, y: -8, width: 40, height: 16, rx: 2 })],
  buffer: () => [svg("g", { class: "leg" }, ...rail("M-20 0H8")), end("M13-9H8V9H13")],
  edge: () => [svg("g", { class: "leg" }, ...rail("M-20 0H2")), end("M8-6L15 0L8 6")],
};

const RAILWAY_FIXTURES = {
  block: () => [svg("circle", { class: "lens", r: 9 }), svg("circle", { class: "ring", r: 11.5, fill: "none" })],
  idle: () => [svg("g", { class: "idle" }, ...RAILWAY_FIXTURES.block(), glyph(shapeFor("signal", ["stop"])))],
  distant: () => [svg("path", { class: "lens", d: "M11 0L0 11L-11 0L0-11z" })],
  shunt: () => [svg("path", { class: "lens", d: "M-11 7L0-11L11 7z" })],
  circuit: () => [svg("path", { class: "bolt", d: "M2-8L-4 1H0L-2 8L4-1H0z" })],
  break: () => [
    svg("g", { class: "break" }, svg("circle", { r: 9, fill: "none" }), svg("text", { x: -3.5, y: 4, "font-size": 13 }, "a")),
  ],
  platform: FIXTURES.platform,
  buffer: FIXTURES.buffer,
  edge: FIXTURES.edge,
};

const KEY_FIXTURES = {
  "master-keys": () => [svg("path", { class: "key", fill: "none", "stroke-width": 2, d: "M-4 0a5 5 0 1 0 0 .1M-4 0H13V6M8 0V5" })],
};

const rail = (d, role = "") => ["rail", "pattern"].map((name) => svg("path", { class: `${name} ${role}`, d }));

function sample(kind, state) {
  const mark = () => glyph(shapeFor(kind, state.split(" ")));
  const lamp = (tag, size) => [svg("g", { class: "lamp" }, svg(tag, { class: "lens", ...size }), mark())];
  const blade = (d, position) => svg("g", { class: state === position ? "leg" : "leg away" }, ...rail(d, "blade"));
  if (kind === "track") return [svg("g", { class: "leg", "data-look": state }, ...rail("M-20 0H20"))];
  if (kind === "line") return [svg("path", { class: "arrow", d: "M-15-2.5H4V-7L15 0L4 7V2.5H-15z" })];
  if (kind === "signal") return lamp("circle", { r: 9 });
  if (kind === "detector") return lamp("path", { d: "M11 0L5.5 9.5H-5.5L-11 0L-5.5-9.5H5.5z" });
  if (kind === "indicator") return lamp("circle", { r: 6 });
  if (kind === "crossing") return lamp("rect", { x: -8, y: -8, width: 16, height: 16, rx: 2 });
  if (!["straight", "diverging"].includes(state)) return [svg("g", { class: "mark" }, mark())];
  const fixed = svg("g", { class: "leg" }, ...rail("M-20 8H-10M6 8H20M1-3L9-11"));
  return [blade("M-10 8H6", "straight"), blade("M-10 8L1-3", "diverging"), fixed];
}

function entry(symbol, words) {
  return html("li", {}, svg("svg", { class: "diagram", viewBox: "-22 -13 44 26", "aria-hidden": true }, symbol), words);
}

function stateEntry(kind, state) {
  const symbol = svg("g", { "data-kind": kind, "data-state": state }, ...sample(kind, state));
  return entry(symbol, inWords(kind, state.split(" ")));
}

export function showLegend(plan) {
  const { isRailway } = plan;
  const column = (title, entries) => html("div", {}, html("h3", {}, title), html("ul", {}, ...entries));
  const states = Object.entries(isRailway ? RAILWAY_STATES : STATES).map(([kind, states]) =>
    column(t(`kind.${kind}`), states.map((state) => stateEntry(kind, state))),
  );
  if (plan.all("detector").length) {
    // Under the lines, whose column is short: one more would not fit a laptop's screen.
    states.at(-1).append(column(t("kind.detector"), DETECTOR_STATES.map((state) => stateEntry("detector", state))));
  }
  const shapes = { ...(isRailway ? RAILWAY_FIXTURES : FIXTURES), ...(plan.all("keys").length ? KEY_FIXTURES : {}) };
  const fixtures = Object.entries(shapes).map(([name, draw]) =>
    entry(svg("g", {}, ...draw()), t(`legend.${name}`)),
  );
  $("#legend .entries").replaceChildren(...states, column(t("legend.fixtures"), fixtures));
  const key = ([name, keys]) => html("li", {}, html("kbd", {}, keys), t(`keys.${name}`));
  $("#legend .keys").replaceChildren(...Object.entries(KEYS).map(key));
  $("#legend").showModal();
}
