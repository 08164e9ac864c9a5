// A station's master keys and key locks, as the crew works them on the spot.

import { html } from "../dom.js";
import { stateWord } from "../language.js";
import { placeOf } from "../names.js";
import { offersFor } from "../offers.js";

const NOT_SEEN_AT_THE_LOCK = ["clear", "occupied"];

/** Those where the train is. The points come within reach once the master keys are in. */
export function locksAt({ plan, state }, train) {
  const places = [train?.section ?? "", train?.nextSignal ?? ""].map(placeOf);
  const model = ({ dataset: { kind, name } }) => ({ kind, name, words: state.words(kind, name) });
  return plan.all("keys").map(model).filter(({ name }) => places.includes(name)).flatMap((keys) => {
    const isLock = ({ dataset }) => dataset.worked === "key" && placeOf(dataset.name) === keys.name;
    return [keys, ...(keys.words.includes("in") ? plan.all("point").filter(isLock).map(model) : [])];
  });
}

export function lockCard(desk, steps, { kind, name, words }) {
  const element = desk.plan.find(name, kind);
  const title = desk.plan.title(element);
  const button = ({ line, label }) =>
    html("button", { "data-act": line, onclick: ({ detail }) => detail < 2 && steps.send(line, `${title} – ${label()}`) }, label());
  const tag = (word) => html("span", { class: "procedures-tag" }, stateWord(kind, word));
  return html(
    "li",
    { class: "procedures-card crew-lock" },
    html("div", { class: "procedures-head" }, html("strong", {}, title), ...words.filter((word) => !NOT_SEEN_AT_THE_LOCK.includes(word)).map(tag)),
    html("div", { class: "procedures-buttons" }, ...offersFor(element, words, desk).filter(({ line }) => desk.user.mayDo(line)).map(button)),
  );
}
