// Shows a site's state on its drawing. This sets attributes; diagram.css gives them their look.

import { $, $$, refill, setAttribute, setText, svg } from "./dom.js";
import { stateWord, t } from "./language.js";
import { holdInWords, holdsOn } from "./panel/hold-words.js";
import { waysOf } from "./plan.js";
import { aspectOf, glyph, shapeFor } from "./symbols.js";

/** The state words that are written beside an element. */
const TAGS = {
  signal: ["speed-reduced", "auto", "held", "manual", "stored", "releasing"],
  crossing: ["disturbed", "isolated", "by-hand", "unusable", "flagged"],
  keys: ["in", "open", "unknown"],
  line: ["closed", "stopped", "failed", "unknown"],
  circuit: ["isolated", "unknown"],
  detector: ["silent", "implausible", "removed", "unknown"],
};
const SHOWN = ["signal", "board", "point", "track", "diamond", "crossing", "indicator", "line", "circuit", "keys", "detector"];
const DIGIT_WIDTH = 8;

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
  // The diagram is one stop of the Tab key: the element that had the focus last.
  const elements = plan.all("signal", "board", "point", "crossing", "line", "circuit", "keys", "detector", "track");
  let stop = plan.all("signal")[0] ?? elements[0];
  for (const element of elements) {
    element.setAttribute("role", "button");
    element.tabIndex = element === stop ? 0 : -1;
    element.addEventListener("focus", () => {
      stop.tabIndex = -1;
      (stop = element).tabIndex = 0;
    });
  }
}

/** The element's state words, which for a track or a diamond are those of its section. */
export function wordsOf(element, state) {
  const { kind, name, section } = element.dataset;
  if (kind === "board") return [];
  if (kind === "train") return trainWords(state.train(name));
  return ["track", "diamond"].includes(kind) ? state.words("track", section) : state.words(kind, name);
}

export function trainWords(train) {
  return train ? [train.phase, ...["held", "failed"].filter((word) => train[word])] : [];
}

export function inWords(kind, words) {
  return words.map((word) => stateWord(kind, word)).join(", ");
}

export function renderDiagram(plan, state) {
  const routes = state.all("route");
  for (const element of plan.all(...SHOWN)) {
    const { kind, name } = element.dataset;
    const phases = routes.filter((route) => kind === "signal" && route.entry === name).map(({ phase }) => phase);
    const words = [...wordsOf(element, state), ...phases.filter((phase) => TAGS.signal.includes(phase))];
    describe(element, words, plan, holdsOn(element, state));
    if ($(".tags", element)) renderTags(element, words);
    if (element.dataset.type === "block") element.classList.toggle("idle", facesAway(name, words, plan, state));
    if (element.dataset.section) renderLegs(element, words, plan, state, routes);
  }
  renderTrains(plan, state);
}

/** Half of all block signals are at stop only because the line runs the other way. */
function facesAway(signal, words, plan, state) {
  const [route] = plan.routesFrom(signal, "block");
  if (!route?.line || !words.includes("stop")) return false;
  return state.words("line", route.line).includes(route.way === "even" ? "odd" : "even");
}

/** What tells the element from others of its label: its chainage, and the name that acts and answers use. */
export function particulars({ dataset: { name, at, labelEn } }) {
  return [labelEn && name, at && t("chainage", { at })].filter(Boolean).join(", ");
}

function describe(element, words, plan, holds) {
  const { kind, name, labelEn } = element.dataset;
  const summary = [plan.title(element), inWords(kind, words)].filter(Boolean).join(": ");
  const caption = labelEn && $(".name", element);
  if (caption) setText(caption, plan.label(name, kind));
  setAttribute(element, "data-state", words.join(" "));
  setText($("title", element), [summary, particulars(element), ...holds.map(holdInWords)].filter(Boolean).join("\n"));
  const mark = $(".glyph", element);
  if (mark) setAttribute(mark, "d", shapeFor(kind, words));
}

function renderTags(element, words) {
  const { kind } = element.dataset;
  const tags = words.filter((word) => TAGS[kind].includes(aspectOf(word)));
  // Why a crossing is unusable says more than that it is.
  const told = tags.filter((word) => word !== "unusable" || !["disturbed", "isolated"].some((why) => tags.includes(why)));
  refill($(".tags", element), told, () => [told.length && svg("text", { y: 4 }, inWords(kind, told))]);
}

function renderLegs(piece, words, plan, state, routes) {
  const { section, line } = piece.dataset;
  const sectionWords = state.words("track", section);
  const legs = $$(".leg", piece);
  const holders = routes.filter((route) => route.lockedSections.includes(section));
  const routeOver = (leg) => holders.find((route) => plan.routes.get(route.id)?.legs.has(leg));
  const ways = waysOf(piece).filter(({ position }) => !position || words.includes(position));
  const lying = (leg) => ways.some(({ ports }) => ports.includes(leg.dataset.port));
  // A vehicle is taken to be on the route, else where the blades lead, else anywhere on the piece.
  const travelled = holders.length ? routeOver : legs.some(lying) ? lying : () => true;
  const closed = sectionWords.includes("closed") || Boolean(line && state.words("line", line).includes("closed"));
  const inOverlap = !holders.length && sectionWords.includes("locked") && plan.overlaps.has(section);

  function look(leg) {
    if (sectionWords.includes("unknown")) return "unknown";
    if (sectionWords.includes("occupied") && travelled(leg)) return "occupied";
    if (routeOver(leg)) return routeOver(leg).phase === "setting" ? "setting" : "locked";
    if (inOverlap) return "overlap";
    if (sectionWords.includes("unproven")) return "unproven";
    return closed ? "closed" : "clear";
  }

  // A route that trails a point built for it is whole, whichever way the blades lie.
  const yields = ["spring", "trailable", "hand"].includes(piece.dataset.worked) && ways.length > 0;
  for (const leg of legs) {
    setAttribute(leg, "data-look", look(leg));
    leg.classList.toggle("barred", closed);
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
    const awaitsReport = state.words("track", berth.dataset.section).includes("unproven");
    const texts = awaitsReport ? [...numbers, t("tag.unproven")] : numbers;
    refill(berth, texts, () => {
      const width = Math.max(...texts.map((text) => text.length)) * DIGIT_WIDTH + 10;
      return texts.map((text, index) =>
        svg(
          "g",
          {
            // The keyboard has the same menu in the list of trains.
            ...(index < numbers.length ? { class: "train", "data-kind": "train", "data-name": text, "data-mouse-only": "" } : { class: "query" }),
            transform: `translate(${(index - (texts.length - 1) / 2) * (width + 4)} 0)`,
          },
          svg("rect", { x: -width / 2, y: -9, width, height: 18, rx: 4 }),
          svg("text", { y: 4.5 }, text),
        ),
      );
    });
  }
}
