// How a hold is told: what it is, whose, and why.

import { serviceHold } from "../hotbox/words.js";
import { stateWord } from "../language.js";

export const HELD_KINDS = ["signal", "point", "track", "line", "crossing", "circuit"];

export function holdsOn({ dataset: { kind, name, section } }, state) {
  return HELD_KINDS.includes(kind) ? state.holds(kind, kind === "track" ? section : name) : [];
}

export function ownerAndReason({ kind, owner, reason }) {
  const who = owner === "procedures" ? stateWord("service", owner) : owner;
  // A clamp's reason is the position that it keeps.
  return serviceHold({ owner, reason }) || [who, kind === "clamp" ? stateWord("point", reason) : reason].filter(Boolean).join(": ");
}

export const holdInWords = (hold) => `${stateWord("hold", hold.kind)} – ${ownerAndReason(hold)}`;
