// The shapes that tell each state without colour. Each is drawn round the origin.

import { svg } from "./dom.js";

const BAR = "M-5 0H5";
const UPRIGHT = "M0-5V5";
const SLANT = "M-3.6 3.6L3.6-3.6";
const QUERY = "M-2.6-2.4a2.6 2.6 0 1 1 2.6 2.8V1.2M0 4.6v.1";
const BANG = "M0-5V1M0 4.6v.1";
const TICK = "M-4 .5L-1.2 3.4L4-3.2";
const DOTS = "M-4 0h.1M0 0h.1M4 0h.1";
const PADLOCK = "M-3-.5h6v4.5h-6zM-2-.5v-2a2 2 0 0 1 4 0v2";
const CROSS = "M-4-4L4 4M4-4L-4 4";
const UNEQUAL = "M-4-1.8H4M-4 1.8H4M2-5L-2 5";
const CLAMP = "M3-4.5H-3V4.5H3M3-4.5V-2M3 4.5V2";

/** An aspect's word without its figure, so that every speed has the same shape. */
export const aspectOf = (word) => word.replace(/^(expect|speed)-\d.*/, "$1-reduced");

/** For each kind, the first of these words that an element has picks its shape. */
const SHAPES = {
  signal: {
    unknown: QUERY,
    dark: CROSS,
    stop: BAR,
    "call-on": "M0-4.5L4.2 3H-4.2z",
    shunt: "M-3 3h.1M3-3h.1",
    "expect-stop": "M-4.2-2L0 3L4.2-2",
    "expect-reduced": "M-3.6-4L0-.8L3.6-4M-3.6 1.2L0 4.4L3.6 1.2",
    "expect-clear": UPRIGHT,
    diverging: SLANT,
    proceed: UPRIGHT,
  },
  point: { trailed: BANG, lost: UNEQUAL, unknown: QUERY, moving: DOTS, clamped: CLAMP, locked: PADLOCK },
  crossing: { unknown: QUERY, isolated: CROSS, failed: BANG, closing: DOTS, closed: TICK },
  detector: { unknown: QUERY, removed: CROSS, silent: DOTS, implausible: BANG, working: TICK },
  circuit: { isolated: "M-7 7L7-7" },
  indicator: { unknown: QUERY, straight: UPRIGHT, diverging: SLANT, lit: "M0-4V4M-4 0H4" },
};

export function shapeFor(kind, words) {
  return Object.entries(SHAPES[kind]).find(([word]) => words.map(aspectOf).includes(word))?.[1] ?? "";
}

export const glyph = (shape = "") => svg("path", { class: "glyph", d: shape });
