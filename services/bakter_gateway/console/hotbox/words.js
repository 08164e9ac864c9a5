// How hot-box alarms and their holds are named, on every page alike.

import { html } from "../dom.js";
import { stateWord, t } from "../language.js";

export const levelBadge = ({ level }) => html("strong", { class: "hotbox-level", "data-level": level }, stateWord("level", level));
export const trainName = ({ train }) => (train ? t("hotbox.train", { train }) : t("hotbox.train.unknown"));
export const stageName = ({ stage }) => stateWord("stage", stage);

/** The kinds of alarm whose element is a sheet's id. */
export const SHEET_ALARMS = ["hot-box", "unanswered"];

export const possessionEnd = ({ owner, reason }) => owner === "hotbox" && reason.match(/^possession until (.*)/)?.[1];

/** Who holds an element for the hot-box service, and why. The server gives both in English only. */
export function serviceHold(hold) {
  const until = possessionEnd(hold);
  const [, id] = (hold.owner === "hotbox" && hold.reason.match(/^hot box (.*)/)) || [];
  if (until) return t("hotbox.hold.possession", { until });
  if (id) return t("hotbox.open", { id });
  return hold.owner === "restart" && t("hotbox.hold.restart");
}
