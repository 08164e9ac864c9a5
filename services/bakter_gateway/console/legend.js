// Explains the symbols, drawn with the same shapes and styles as the diagram's.

import { inWords } from "./diagram.js";
import { $, html, svg } from "./dom.js";
import { t } from "./language.js";
import { glyph, shapeFor } from "./symbols.js";

const STATES = {
  track: ["clear", "setting", "locked", "occupied", "closed", "unknown"],
  signal: ["stop", "proceed", "proceed diverging", "call-on", "dark", "unknown"],
  point: ["straight", "diverging", "locked", "moving", "lost", "trailed"],
  crossing: ["open", "closing", "closed", "failed"],
  indicator: ["dark", "lit", "straight", "diverging"],
};

const rail = (d, role = "") => ["rail", "pattern"].map((name) => svg("path", { class: `${name} ${role}`, d }));

function sample(kind, state) {
  const mark = () => glyph(shapeFor(kind, state.split(" ")));
  const lamp = (tag, size) => [svg("g", { class: "lamp" }, svg(tag, { class: "lens", ...size }), mark())];
  const blade = (d, position) => svg("g", { class: state === position ? "leg" : "leg away" }, ...rail(d, "blade"));
  if (kind === "track") return [svg("g", { class: "leg", "data-look": state }, ...rail("M-20 0H20"))];
  if (kind === "signal") return lamp("circle", { r: 9 });
  if (kind === "indicator") return lamp("circle", { r: 6 });
  if (kind === "crossing") return lamp("rect", { x: -8, y: -8, width: 16, height: 16, rx: 2 });
  if (!["straight", "diverging"].includes(state)) return [svg("g", { class: "mark" }, mark())];
  const fixed = svg("g", { class: "leg" }, ...rail("M-20 8H-10M6 8H20M1-3L9-11"));
  return [blade("M-10 8H6", "straight"), blade("M-10 8L1-3", "diverging"), fixed];
}

function entry(kind, state) {
  const symbol = svg("g", { "data-kind": kind, "data-state": state }, ...sample(kind, state));
  const picture = svg("svg", { class: "diagram", viewBox: "-22 -13 44 26", "aria-hidden": true }, symbol);
  return html("li", {}, picture, inWords(kind, state.split(" ")));
}

export function showLegend() {
  const column = ([kind, states]) =>
    html("div", {}, html("h3", {}, t(`kind.${kind}`)), html("ul", {}, ...states.map((state) => entry(kind, state))));
  $("#legend .entries").replaceChildren(...Object.entries(STATES).map(column));
  $("#legend").showModal();
}
