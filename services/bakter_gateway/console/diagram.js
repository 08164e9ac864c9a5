// Shows a site's state on its drawing. This sets attributes; diagram.css gives them their look.

import { $, $$, refill, setAttribute, setText, svg } from "./dom.js";
import { stateWord, t } from "./language.js";
import { short } from "./names.js";
import { waysOf } from "./plan.js";
import { glyph, shapeFor } from "./symbols.js";

const SIGNAL_TAGS = ["auto", "held", "manual", "stored", "releasing"];
const DIGIT_WIDTH = 7.4;

/** Adds what a drawing at rest has no need of: glyphs, patterns and room to click. */
export function prepareDiagram(plan) {
  const { drawing } = plan;
  $("title", drawing).remove();
  for (const anchor of $$(".lamp, .mark", drawing)) anchor.append(glyph());
  for (const rail of $$(".rail", drawing)) {
    const copy = (role) => svg("path", { class: rail.classList.value.replace("rail", role), d: rail.getAttribute("d") });
    rail.before(copy("halo"));
    rail.after(copy("pattern"));
  }
  for (const element of plan.all("signal", "point", "crossing", "track")) {
    element.setAttribute("role", "button");
    element.setAttribute("tabindex", element.dataset.kind === "track" ? -1 : 0);
  }
}

/** The element's state words, which for a track or a diamond are those of its section. */
export function wordsOf(element, state) {
  const { kind, name, section } = element.dataset;
  if (kind === "board") return [];
  return ["track", "diamond"].includes(kind) ? state.words("track", section) : state.words(kind, name);
}

export function inWords(kind, words) {
  return words.map((word) => stateWord(kind, word)).join(", ");
}

export function renderDiagram(plan, state) {
  const routes = state.all("route");
  for (const element of plan.all("signal", "board", "point", "track", "diamond", "crossing", "indicator")) {
    const { kind, name } = element.dataset;
    const phases = routes.filter((route) => kind === "signal" && route.entry === name).map(({ phase }) => phase);
    const words = [...wordsOf(element, state), ...phases.filter((phase) => SIGNAL_TAGS.includes(phase))];
    describe(element, words);
    if (kind === "signal") renderTags(element, words);
    if (element.dataset.section) renderLegs(element, words, plan, state, routes);
  }
  renderTrains(plan, state);
}

function describe(element, words) {
  const { kind, name } = element.dataset;
  const label = [t(`named.${kind}`, { name: short(name) }), inWords(kind, words)].filter(Boolean).join(": ");
  setAttribute(element, "data-state", words.join(" "));
  setText($("title", element), label);
  const mark = $(".glyph", element);
  if (mark) setAttribute(mark, "d", shapeFor(kind, words));
}

function renderTags(signal, words) {
  const tags = words.filter((word) => SIGNAL_TAGS.includes(word));
  refill($(".tags", signal), tags, () => [tags.length && svg("text", { y: 3 }, inWords("signal", tags))]);
}

function renderLegs(piece, words, plan, state, routes) {
  const { section } = piece.dataset;
  const sectionWords = state.words("track", section);
  const legs = $$(".leg", piece);
  const holders = routes.filter((route) => route.lockedSections.includes(section));
  const routeOver = (leg) => holders.find((route) => plan.routes.get(route.id)?.legs.has(leg));
  const ways = waysOf(piece).filter(({ position }) => !position || words.includes(position));
  const lying = (leg) => ways.some(({ ports }) => ports.includes(leg.dataset.port));
  // A vehicle is taken to be on the route, else where the blades lead, else anywhere on the piece.
  const travelled = [routeOver, lying].find((test) => legs.some(test)) ?? (() => true);

  function look(leg) {
    if (sectionWords.includes("unknown")) return "unknown";
    if (sectionWords.includes("occupied") && travelled(leg)) return "occupied";
    if (routeOver(leg)) return routeOver(leg).phase === "setting" ? "setting" : "locked";
    return sectionWords.includes("closed") ? "closed" : "clear";
  }

  // A route that trails a point built for it is whole, whichever way the blades lie.
  const yields = ["spring", "trailable", "hand"].includes(piece.dataset.worked) && ways.length > 0;
  for (const leg of legs) {
    setAttribute(leg, "data-look", look(leg));
    leg.classList.toggle("away", !lying(leg) && !(yields && routeOver(leg)));
  }
  // SVG paints in document order, and a plain leg must not cut across a lit one.
  const firstLit = legs.findIndex((leg) => leg.dataset.look !== "clear");
  if (firstLit >= 0) legs[firstLit].before(...legs.slice(firstLit).filter((leg) => leg.dataset.look === "clear"));
  for (const curve of $$(".curve", piece)) curve.classList.toggle("away", !words.includes(curve.dataset.position));
}

function renderTrains(plan, state) {
  const trains = state.all("train");
  for (const berth of $$(".berth", plan.drawing)) {
    const numbers = trains.filter((train) => train.section === berth.dataset.section).map(({ number }) => number);
    refill(berth, numbers, () => {
      const width = Math.max(...numbers.map((number) => number.length)) * DIGIT_WIDTH + 10;
      return numbers.map((number, index) =>
        svg(
          "g",
          { class: "train", transform: `translate(${(index - (numbers.length - 1) / 2) * (width + 4)} 0)` },
          svg("rect", { x: -width / 2, y: -9, width, height: 18, rx: 4 }),
          svg("text", { y: 4.5 }, number),
        ),
      );
    });
  }
}
