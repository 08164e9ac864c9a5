// What the pages read from the matters of the live stream.

import { said, t } from "../language.js";

export const CREW = "crew";
const KINDS = ["shift", "run", "order", "permit", "custody", "vehicle", "task", "recorder"];

export const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** A train's title has its whole path, which is too long to repeat at each step. */
export const nameOf = ({ kind, id, title }) => (kind === "run" ? t("procedures.train", { number: id }) : sentence(said(title)));

/** The value of a state word such as "holder=NAME". */
export const valueOf = ({ words }, key) => words.find((word) => word.startsWith(`${key}=`))?.slice(key.length + 1);

const byId = (a, b) => a.id.localeCompare(b.id, "en", { numeric: true });

/** Posts stay in the order of the site file. */
export const mattersOf = (state, ...kinds) => kinds.flatMap((kind) => (kind === "shift" ? state.all(kind) : state.all(kind).sort(byId)));

export const heldPosts = ({ state, user }) => state.all("shift").filter((shift) => valueOf(shift, "holder") === user.name);

export const postTitle = ({ state }, post) => said(state.all("shift").find(({ id }) => id === post)?.title) || post;

/** Nobody takes a post over from themselves, and only its holder hands it over. */
export function stepsOf({ user }, matter) {
  const notOurs = valueOf(matter, "holder") === user.name ? "shift accept" : "shift handover";
  return matter.steps.filter(({ act }) => !act.startsWith(notOurs));
}

/** The usual next steps, each with its matter. */
export function dueSteps(desk) {
  const dueIn = (matter) => stepsOf(desk, matter).filter(({ due }) => due).map((step) => ({ matter, step }));
  return mattersOf(desk.state, ...KINDS).flatMap(dueIn);
}

export const isReady = (step) => step.waitsFor.length === 0;

/** How many of the due steps the person can do now, at the posts that they hold. */
export function ownStepCount(desk) {
  const posts = heldPosts(desk).map(({ id }) => id);
  return posts.length && dueSteps(desk).filter(({ step }) => posts.includes(step.post) && isReady(step)).length;
}
