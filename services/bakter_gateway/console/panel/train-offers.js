// The acts in a train's menu (G-16).

import { act, placeOf } from "../names.js";
import { asking, offer, special } from "./offer.js";

export function trainOffers({ name }, _, { plan, state }) {
  const train = state.train(name);
  if (!train) return [];
  const isHere = train.phase !== "expected";
  const place = placeOf(train.track ?? "");
  const fits = (track) => (place ? placeOf(track) === place : !plan.isRailway || placeOf(track));
  return [
    train.held || train.phase === "stabled" ? offer("train.release", act`train release ${name}`) : offer("train.hold", act`train hold ${name}`),
    asking("train.delay", { line: act`train delay ${name}`, only: ["delay"] }),
    asking("train.track", { line: act`train track ${name}`, only: ["track", "reason"], optional: ["reason"], fits }),
    asking("train.turn", { line: act`train turn ${name}`, only: ["to"], optional: ["to"] }),
    asking("train.stable", { line: act`train stable ${name}`, only: ["track"], optional: ["track"], fits }),
    asking("train.rename", { line: act`train rename ${name}`, only: ["number"] }),
    !isHere && { ...offer("train.cancel", act`train cancel ${name}`), second: {} },
    { ...offer("act.setter.take", act`setter off --train ${name}`), isApart: true },
    offer("act.setter.give", act`setter on --train ${name}`),
    isHere && plan.isRailway && special("act.complete", act`train complete ${name}`),
    isHere && { ...asking("train.authorise", { line: act`train authorise ${name}`, only: ["track"], optional: ["track"], fits }), special: true },
  ];
}
