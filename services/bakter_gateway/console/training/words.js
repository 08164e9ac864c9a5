// How a training is told in a few words, and where it is opened.

import { addressOf } from "../frame/address.js";
import { t } from "../language.js";

export function standing({ stage, clean, ending }) {
  if (stage !== "ended") return t(`training.stage.${stage}`);
  const verdict = t(clean ? "training.clean" : "training.not-clean");
  return ending === "completed" ? verdict : `${verdict} · ${t(`training.ending.${ending}`)}`;
}

export const toneOf = ({ stage, clean }) => (stage !== "ended" ? stage : clean ? "done" : "missed");

export const timeAt = ({ timezone: timeZone }, seconds) =>
  seconds ? new Date(seconds * 1000).toLocaleTimeString("en-GB", { timeZone }) : "–";

export const dayOf = ({ started, timezone: timeZone }) =>
  new Date(started * 1000).toLocaleString("sv-SE", { dateStyle: "short", timeStyle: "short", timeZone });

export function minutesAndSeconds(seconds) {
  const whole = Math.max(0, Math.ceil(seconds));
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}

export const copyAddress = ({ id, exercise, stage }) =>
  `/?${new URLSearchParams({ training: id })}${addressOf(exercise.site, stage !== "running" && "training")}`;

export const reportAddress = ({ id, exercise }) => `/${addressOf(exercise.site, "training", id)}`;
