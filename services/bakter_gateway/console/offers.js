// The acts that each element's menu offers. Whether one is allowed just now is the server's to say.
// An offer has a label, and either an act's `line` or the `option` of a route to choose.
// One that `asks` has a second step in the menu, whose text is added to the line.

import { stateWord, t } from "./language.js";
import { act } from "./names.js";

const offer = (key, line) => ({ label: () => t(key), line });
const special = (key, line) => ({ ...offer(key, line), special: true });
const needing = (field, offered) => ({ ...offered, asks: { field, required: true, button: "menu.send" } });

/** A railway counts these acts. The server does them at once, so the panel asks first. */
function counted({ isRailway }, key, line) {
  if (!isRailway) return offer(key, line);
  return { ...special(key, line), asks: { field: "reason", button: "answer.do-confirm" } };
}

function blockSignalOffers({ name }, words, { plan, state }) {
  const [route] = plan.routesFrom(name, "block");
  const isHeld = state.holds("signal", name).length > 0;
  return [
    offer("act.stop", act`signal stop ${name}`),
    route && words.includes("held") && !isHeld && offer("act.restore", act`route set ${name} ${route.to[0]}`),
    isHeld ? offer("act.unhold", act`signal release ${name}`) : offer("act.hold", act`signal hold ${name}`),
  ];
}

function signalOffers({ name, can, type }, words, { plan, state }) {
  if (["distant", "fixed"].includes(type)) return [];
  if (type === "block") return blockSignalOffers({ name }, words, { plan, state });
  const able = can.split(" ");
  const hasRoute = state.all("route").some((route) => route.entry === name);
  const startsRoutes = plan.routesFrom(name, "train").length > 0;
  const choose = (option) => ({ label: () => t(option ? `act.choose.${option}` : "act.choose"), option });
  const auto = words.includes("auto") ? "off" : "on";
  return [
    startsRoutes && choose(""),
    startsRoutes && choose("store"),
    startsRoutes && able.includes("call-on") && choose("call-on"),
    plan.routesFrom(name, "shunt").length > 0 && choose("shunt"),
    hasRoute && offer("act.cancel", act`route cancel ${name}`),
    offer("act.stop", act`signal stop ${name}`),
    words.includes("held") ? offer("act.unhold", act`signal release ${name}`) : offer("act.hold", act`signal hold ${name}`),
    able.includes("auto") && offer(`act.auto.${auto}`, act`signal auto ${name} ${auto}`),
    words.includes("manual")
      ? offer("act.setter.give", act`setter on --signal ${name}`)
      : offer("act.setter.take", act`setter off --signal ${name}`),
    hasRoute && able.includes("call-on") && special("act.call-on", act`signal call-on ${name}`),
    hasRoute && special("act.release", act`route release ${name}`),
  ];
}

function keyLockOffers({ name, positions }, words) {
  if (words.includes("locked")) return [offer("act.key.unlock", act`key unlock ${name}`)];
  const throwTo = (position) => ({
    label: () => t("act.key.throw", { position: stateWord("point", position) }),
    line: act`field throw ${name} ${position}`,
  });
  const others = positions.split(" ").filter((position) => !words.includes(position));
  return [...others.map(throwTo), offer("act.key.lock", act`key lock ${name}`)];
}

function keysOffers({ name }, words) {
  if (words.includes("in")) return [offer("act.keys.remove", act`keys remove ${name}`)];
  return [offer("act.keys.insert", act`keys insert ${name}`)];
}

function pointOffers({ name, worked, positions }, words, { plan, state }) {
  if (worked === "key") return keyLockOffers({ name, positions }, words);
  if (worked !== "remote") return [];
  const all = positions.split(" ");
  const others = all.filter((position) => !words.includes(position));
  const towards = (key, position, line) => ({ label: () => t(key, { position: stateWord("point", position) }), line });
  const throwTo = (position) => towards("act.throw", position, act`point throw ${name} ${position}`);
  const override = (position) => ({
    ...towards("act.override", position, act`point throw ${name} ${position} --override`),
    special: true,
  });
  const clamp = (position) =>
    needing("keeper", { ...towards("act.clamp", position, act`point clamp ${name} ${position}`), special: true });
  const mayBeLockedByHand = words.includes("locked") || state.holds("point", name).length > 0;
  const clamps = words.includes("clamped") ? [offer("act.unclamp", act`point unclamp ${name}`)] : all.map(clamp);
  return [
    ...others.map(throwTo),
    counted(plan, "act.lock", act`point lock ${name}`),
    mayBeLockedByHand && offer("act.unlock", act`point unlock ${name}`),
    ...(plan.isRailway && words.includes("occupied") ? others.map(override) : []),
    ...(plan.isRailway ? clamps : []),
  ];
}

function trackOffers({ section }, words, { plan }) {
  return [
    words.includes("unproven") && offer("act.complete", act`track complete ${section}`),
    words.includes("closed")
      ? offer("act.open", act`track open ${section}`)
      : counted(plan, "act.close", act`track close ${section}`),
  ];
}

function lineOffers({ name }, words, { plan }) {
  const ways = ["even", "odd"].filter((way) => !words.includes(way));
  return [
    ...ways.map((way) => offer(`act.turn.${way}`, act`line turn ${name} ${way}`)),
    words.includes("stopped")
      ? offer("act.block.release", act`block release ${name}`)
      : counted(plan, "act.block.stop", act`block stop ${name}`),
    words.includes("closed")
      ? offer("act.open", act`line open ${name}`)
      : counted(plan, "act.line.close", act`line close ${name}`),
  ];
}

function crossingOffers({ name, worked }, words, { plan }) {
  if (worked === "request") return [offer("act.request", act`crossing request ${name}`)];
  if (!plan.isRailway || ["flag", "crew"].includes(worked)) return [];
  return [
    words.includes("by-hand")
      ? offer("act.crossing.open", act`crossing open ${name}`)
      : offer("act.crossing.close", act`crossing close ${name}`),
    ["isolated", "disturbed"].some((word) => words.includes(word)) &&
      offer("act.crossing.reset", act`crossing reset ${name}`),
    !words.includes("isolated") && special("act.crossing.isolate", act`crossing isolate ${name}`),
  ];
}

function circuitOffers({ name }, words) {
  if (words.includes("isolated")) return [offer("act.energise", act`circuit energise ${name}`)];
  return [offer("act.isolate", act`circuit isolate ${name}`)];
}

function equipmentOffers({ name }, words) {
  const others = ["on", "off", "de-energised"].filter((word) => !words.includes(word));
  const [remote, attended] = ["remote", "attended"].map((word) => words.includes(word));
  return [
    remote && !attended && needing("attendant", offer("act.attendant.on", act`attendant ${name} on`)),
    remote && attended && offer("act.control.local", act`control ${name} local`),
    remote && attended && offer("act.attendant.off", act`attendant ${name} off`),
    words.includes("local") && offer("act.control.remote", act`control ${name} remote`),
    ...others.map((word) => offer(`act.switch.${word}`, act`equipment ${name} ${word}`)),
  ];
}

function visibilityOffers(_, words) {
  const others = ["good", "poor"].filter((word) => !words.includes(word));
  return others.map((word) => offer(`act.visibility.${word}`, act`visibility ${word}`));
}

const OFFERS = {
  signal: signalOffers,
  point: pointOffers,
  track: trackOffers,
  crossing: crossingOffers,
  line: lineOffers,
  circuit: circuitOffers,
  keys: keysOffers,
  equipment: equipmentOffers,
  visibility: visibilityOffers,
};

export const hasMenu = (element) => element.dataset.kind in OFFERS;

export function offersFor(element, words, desk) {
  return OFFERS[element.dataset.kind](element.dataset, words, desk).filter(Boolean);
}
