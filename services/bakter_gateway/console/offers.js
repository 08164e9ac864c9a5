// The acts that each element's menu offers. Whether one is allowed just now is the server's to say.
// An offer has a label, and either an act's `line` or the `option` of a route to choose.

import { stateWord, t } from "./language.js";
import { act } from "./names.js";

const offer = (key, line) => ({ label: () => t(key), line });

function signalOffers({ name, can, type }, words, { plan, state }) {
  if (type === "distant") return [];
  const able = can.split(" ");
  const hasRoute = state.all("route").some((route) => route.entry === name);
  const startsRoutes = plan.routesFrom(name, false).length > 0;
  const choose = (option) => ({ label: () => t(option ? `act.choose.${option}` : "act.choose"), option });
  const auto = words.includes("auto") ? "off" : "on";
  return [
    startsRoutes && choose(""),
    startsRoutes && choose("store"),
    startsRoutes && able.includes("call-on") && choose("call-on"),
    plan.routesFrom(name, true).length > 0 && choose("shunt"),
    hasRoute && offer("act.cancel", act`route cancel ${name}`),
    offer("act.stop", act`signal stop ${name}`),
    words.includes("held") ? offer("act.unhold", act`signal release ${name}`) : offer("act.hold", act`signal hold ${name}`),
    able.includes("auto") && offer(`act.auto.${auto}`, act`signal auto ${name} ${auto}`),
    words.includes("manual")
      ? offer("act.setter.give", act`setter on --signal ${name}`)
      : offer("act.setter.take", act`setter off --signal ${name}`),
    hasRoute && able.includes("call-on") && { ...offer("act.call-on", act`signal call-on ${name}`), special: true },
    hasRoute && { ...offer("act.release", act`route release ${name}`), special: true },
  ];
}

function pointOffers({ name, worked, positions }, words, { state }) {
  if (worked !== "remote") return [];
  const throwTo = (position) => ({
    label: () => t("act.throw", { position: stateWord("point", position) }),
    line: act`point throw ${name} ${position}`,
  });
  const mayBeLockedByHand = words.includes("locked") || state.holds("point", name).length > 0;
  return [
    ...positions.split(" ").filter((position) => !words.includes(position)).map(throwTo),
    offer("act.lock", act`point lock ${name}`),
    mayBeLockedByHand && offer("act.unlock", act`point unlock ${name}`),
  ];
}

function trackOffers({ section }, words) {
  const closed = words.includes("closed");
  return [closed ? offer("act.open", act`track open ${section}`) : offer("act.close", act`track close ${section}`)];
}

function crossingOffers({ name, worked }) {
  return [worked === "request" && offer("act.request", act`crossing request ${name}`)];
}

function equipmentOffers({ name }, words) {
  const others = ["on", "off", "de-energised"].filter((word) => !words.includes(word));
  return others.map((word) => offer(`act.switch.${word}`, act`equipment ${name} ${word}`));
}

const OFFERS = {
  signal: signalOffers,
  point: pointOffers,
  track: trackOffers,
  crossing: crossingOffers,
  equipment: equipmentOffers,
};

export const hasMenu = (element) => element.dataset.kind in OFFERS;

export function offersFor(element, words, desk) {
  return OFFERS[element.dataset.kind](element.dataset, words, desk).filter(Boolean);
}
