// Sends an act, and tells what is known of its fate.

import { call } from "./api.js";

const OUTCOMES = { OUTCOME_DONE: "done", OUTCOME_APPLIED: "applied", OUTCOME_REFUSED: "refused" };

export const newActId = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

/** Never throws. The outcome is "done", "applied", "refused", "confirm" or "unsure". */
export async function sendAct(site, line, id) {
  try {
    const { reply = {} } = await call("Do", { site, act: line, id });
    const { reasons = [], remark } = reply;
    const onlyUnconfirmed = reasons.length > 0 && reasons.every((reason) => reason.needsConfirmation);
    const outcome = OUTCOMES[reply.outcome] ?? "unsure";
    return { outcome: outcome === "refused" && onlyUnconfirmed ? "confirm" : outcome, reasons, remark };
  } catch (error) {
    // Only the server's own "no" shows that nothing was done.
    const outcome = error.status >= 400 && error.status < 500 ? "refused" : "unsure";
    return { outcome, reasons: error.text ? [{ text: error.text }] : [] };
  }
}
