// What an instructor, and in part a crew, can do to the simulated field.

import { stateWord } from "../language.js";
import { act } from "../names.js";
import { asking, further, offer } from "./offer.js";

const LAMPS = ["red-lamp", "yellow-lamp", "green-lamp", "speed-lamp"];

function faults(name, ...kinds) {
  const named = (kind) => () => ({ fault: stateWord("fault", kind) });
  const repairs = kinds.map((kind) => offer("field.repair", act`field repair ${kind} ${name}`, named(kind)));
  return [
    ...kinds.map((kind) => offer("field.fail", act`field fail ${kind} ${name}`, named(kind))),
    repairs.length > 1 ? further("field.repairs", repairs) : repairs[0],
  ];
}

const detection = (section) => [offer("field.occupy", act`field occupy ${section}`), offer("field.clear", act`field clear ${section}`)];
const newTrain = (name) => asking("field.train", { line: act`field train`, given: { "--at": name } });

function pointOffers({ name, section, worked, positions }, words) {
  const throwTo = (position) => offer("act.key.throw", act`field throw ${name} ${position}`, () => ({ position: stateWord("point", position) }));
  // A key-locked point has this in its own menu.
  const others = worked === "key" ? [] : positions.split(" ").filter((position) => !words.includes(position));
  return [...others.map(throwTo), offer("field.trail", act`field trail ${name}`), ...faults(name, "point", "blades"), ...detection(section)];
}

function trainOffers({ name }, _, { plan, state }) {
  const isHere = state.train(name)?.phase !== "expected";
  return [
    ...(isHere ? faults(name, "train") : []),
    isHere && asking("field.couple", { line: act`field couple ${name}`, only: ["train"], fits: (other) => other !== name }),
    plan.site.detectors?.length > 0 && asking("field.hotbox", { line: act`field hotbox`, given: { train: name } }),
    !plan.isRailway && asking("field.feed", { line: act`feed departure`, given: { train: name } }),
  ];
}

const OFFERS = {
  signal: ({ name, can, type }, _, { plan }) => [
    type !== "distant" && newTrain(name),
    can.includes("button") && offer("field.press", act`field press ${name}`),
    ...faults(name, "signal", ...(plan.isRailway && type !== "shunt" ? LAMPS : [])),
  ],
  board: ({ name }) => [newTrain(name)],
  point: pointOffers,
  track: ({ section }) => [...detection(section), ...faults(section, "track")],
  crossing: ({ name }) => faults(name, "crossing"),
  line: ({ name }) => faults(name, "block"),
  detector: ({ name }) => faults(name, "detector", "detector-link", "detector-sensor"),
  train: trainOffers,
};

export const fieldOffers = (dataset, words, desk) => OFFERS[dataset.kind]?.(dataset, words, desk).filter(Boolean) ?? [];
