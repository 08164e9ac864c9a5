// The acts that each element's menu offers. Whether one is allowed just now is the server's to say.

import { stateWord, t } from "./language.js";
import { act } from "./names.js";
import { fieldOffers } from "./panel/field-offers.js";
import { holdsOn } from "./panel/hold-words.js";
import { asking, counted, further, offer, special } from "./panel/offer.js";
import { trainOffers } from "./panel/train-offers.js";

/** The kinds of hold that `hold lift` leaves, since they record a fact on the ground. */
const RECORDS = ["clamp", "unproven"];

const lying = (position) => () => ({ position: stateWord("point", position) });

/** Each person places and lifts only their own hold. One that is placed at a click can be given its reason later. */
function holding({ mine }, kind, place, lift) {
  if (!mine(kind)) return [place];
  return [lift, !place.second && asking("act.reason", { line: place.line, only: ["reason"] })];
}

function stopOffers(name, desk) {
  const hold = offer("act.hold", act`signal hold ${name}`);
  return [offer("act.stop", act`signal stop ${name}`), ...holding(desk, "stop", hold, offer("act.unhold", act`signal release ${name}`))];
}

function blockSignalOffers(name, words, desk) {
  const [route] = desk.plan.routesFrom(name, "block");
  const isPutBack = route && words.includes("held") && !desk.state.holds("signal", name).length;
  return [...stopOffers(name, desk), isPutBack && offer("act.restore", act`route set ${name} ${route.to[0]}`)];
}

/** SM-11, and a stored route that waits for a look: the server takes the confirmation without asking for it. */
function assurances(name, { plan, state }) {
  const routes = state.all("route").filter(({ entry }) => entry === name);
  return state.all("alarm").flatMap(({ kind, element, text }) => {
    const isMeant = ({ id, phase }) => (kind === "meet" ? element === name && phase === "setting" : kind === "look-wanted" && element === id);
    return routes.filter(isMeant).map(({ id }) => {
      const line = `${plan.actFor(plan.routes.get(id))} --confirm`;
      return { ...special("act.assure", line), second: { reasons: [{ text }] } };
    });
  });
}

function routeSignalOffers({ name, can }, words, desk) {
  const { plan, state } = desk;
  const able = can.split(" ");
  const hasRoute = state.all("route").some((route) => route.entry === name);
  const startsRoutes = plan.routesFrom(name, "train").length > 0;
  const choose = (option) => ({ label: () => t(option ? `act.choose.${option}` : "act.choose"), option });
  const auto = words.includes("auto") ? "off" : "on";
  return [
    startsRoutes && choose(""),
    plan.otherPathsFrom(name).length > 0 && choose("via"),
    startsRoutes && choose("store"),
    startsRoutes && able.includes("call-on") && choose("call-on"),
    plan.routesFrom(name, "shunt").length > 0 && choose("shunt"),
    hasRoute && offer("act.cancel", act`route cancel ${name}`),
    ...stopOffers(name, desk),
    able.includes("auto") && offer(`act.auto.${auto}`, act`signal auto ${name} ${auto}`),
    words.includes("manual")
      ? offer("act.setter.give", act`setter on --signal ${name}`)
      : offer("act.setter.take", act`setter off --signal ${name}`),
    ...assurances(name, desk),
    hasRoute && able.includes("call-on") && special("act.call-on", act`signal call-on ${name}`),
    hasRoute && special("act.release", act`route release ${name}`),
  ];
}

export const isAtStop = (words) => !words.includes("proceed") && !words.includes("call-on");

function signalOffers({ name, can, type }, words, desk) {
  const why = isAtStop(words) && { ...offer("why.ask"), run: () => desk.why.ask(name) };
  if (["distant", "fixed"].includes(type)) return [why];
  return [why, ...(type === "block" ? blockSignalOffers(name, words, desk) : routeSignalOffers({ name, can }, words, desk))];
}

function keyLockOffers({ name, positions }, words) {
  if (words.includes("locked")) return [offer("act.key.unlock", act`key unlock ${name}`)];
  const throwTo = (position) => offer("act.key.throw", act`field throw ${name} ${position}`, lying(position));
  const others = positions.split(" ").filter((position) => !words.includes(position));
  return [...others.map(throwTo), offer("act.key.lock", act`key lock ${name}`)];
}

function keysOffers({ name }, words) {
  if (words.includes("in")) return [offer("act.keys.remove", act`keys remove ${name}`)];
  return [offer("act.keys.insert", act`keys insert ${name}`)];
}

function pointOffers({ name, worked, positions }, words, desk) {
  if (worked === "key") return keyLockOffers({ name, positions }, words);
  if (worked !== "remote") return [];
  const all = positions.split(" ");
  const others = all.filter((position) => !words.includes(position));
  const throwTo = (position) => offer("act.throw", act`point throw ${name} ${position}`, lying(position));
  const override = (position) => special("act.override", act`point throw ${name} ${position} --override`, lying(position));
  const clamp = (position) => ({ ...asking("act.clamp", { line: act`point clamp ${name} ${position}`, only: ["keeper"] }, lying(position)), special: true });
  const clamps = words.includes("clamped") ? [offer("act.unclamp", act`point unclamp ${name}`)] : all.map(clamp);
  return [
    ...others.map(throwTo),
    ...holding(desk, "lock", counted("act.lock", act`point lock ${name}`), offer("act.unlock", act`point unlock ${name}`)),
    ...(desk.plan.isRailway && words.includes("occupied") ? others.map(override) : []),
    ...(desk.plan.isRailway ? clamps : []),
  ];
}

function trackOffers({ section }, words, desk) {
  const isNameless = words.includes("occupied") && !desk.state.all("train").some((train) => train.section === section);
  return [
    words.includes("unproven") && offer("act.complete", act`track complete ${section}`),
    isNameless && asking("act.identify", { line: act`train identify`, given: { section } }),
    ...holding(desk, "closed", counted("act.close", act`track close ${section}`), offer("act.open", act`track open ${section}`)),
  ];
}

function lineOffers({ name }, words, desk) {
  const ways = ["even", "odd"].filter((way) => !words.includes(way));
  return [
    ...ways.map((way) => offer(`act.turn.${way}`, act`line turn ${name} ${way}`)),
    ...holding(desk, "block", counted("act.block.stop", act`block stop ${name}`), offer("act.block.release", act`block release ${name}`)),
    ...holding(desk, "barred", counted("act.line.close", act`line close ${name}`), offer("act.open", act`line open ${name}`)),
  ];
}

function crossingOffers({ name, worked }, words, desk) {
  if (worked === "request") return [offer("act.request", act`crossing request ${name}`)];
  if (!desk.plan.isRailway || ["flag", "crew"].includes(worked)) return [];
  const [close, open] = [offer("act.crossing.close", act`crossing close ${name}`), offer("act.crossing.open", act`crossing open ${name}`)];
  return [
    ...holding(desk, "shut", close, open),
    ["isolated", "disturbed"].some((word) => words.includes(word)) &&
      offer("act.crossing.reset", act`crossing reset ${name}`),
    !words.includes("isolated") && special("act.crossing.isolate", act`crossing isolate ${name}`),
  ];
}

function circuitOffers({ name }, _, desk) {
  return holding(desk, "isolated", offer("act.isolate", act`circuit isolate ${name}`), offer("act.energise", act`circuit energise ${name}`));
}

function detectorOffers({ name }, words) {
  if (words.includes("removed")) return [offer("act.detector.refit", act`detector refit ${name}`)];
  return [offer("act.detector.remove", act`detector remove ${name}`)];
}

function equipmentOffers({ name }, words) {
  const others = ["on", "off", "de-energised"].filter((word) => !words.includes(word));
  const [remote, attended] = ["remote", "attended"].map((word) => words.includes(word));
  return [
    remote && !attended && asking("act.attendant.on", { line: act`attendant ${name} on`, only: ["name"] }),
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
  board: () => [],
  point: pointOffers,
  track: trackOffers,
  crossing: crossingOffers,
  line: lineOffers,
  circuit: circuitOffers,
  detector: detectorOffers,
  keys: keysOffers,
  equipment: equipmentOffers,
  visibility: visibilityOffers,
  train: trainOffers,
};

export const hasMenu = (element) => element.dataset.kind in OFFERS;

export function offersFor(element, words, { plan, state, user, why }) {
  const holds = holdsOn(element, state);
  const mine = (kind) => holds.some((hold) => hold.kind === kind && hold.owner === user.name);
  const owners = new Set(holds.filter(({ kind, owner }) => owner !== user.name && !RECORDS.includes(kind)).map(({ owner }) => owner));
  const faults = plan.site.field === "simulated" ? fieldOffers(element.dataset, words, { plan, state }) : [];
  return [
    ...OFFERS[element.dataset.kind](element.dataset, words, { plan, state, why, mine }),
    ...[...owners].map((owner) => special("act.lift-all", act`hold lift ${owner}`, () => ({ owner }))),
    faults.length > 0 && { ...further("field.menu", faults), isApart: true },
  ].filter(Boolean);
}
