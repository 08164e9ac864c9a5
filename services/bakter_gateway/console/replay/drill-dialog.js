// Saves a stretch as a drill, and says how much of it the drill reproduces.

import { call } from "../api.js";
import { html } from "../dom.js";
import { ask, buttons, closeButton, field, openDialog } from "../frame/forms.js";
import { said, t } from "../language.js";
import { fromLocal, momentInput, toLocal } from "./local-time.js";

const USUAL_SECONDS = 300;
const PATIENCE_MS = 300_000;

export function askForDrill({ period, time }, { id, timezone }) {
  const [earliest, latest] = [Math.max(period.start, time - USUAL_SECONDS), Math.min(period.until, time)];
  const moment = (name, value) => momentInput({ name, value: toLocal(value, timezone) });
  ask({
    title: t("replay.drill"),
    fields: [
      field("replay.drill.from", moment("start", earliest)),
      field("replay.drill.to", moment("until", Math.ceil(latest))),
      field("replay.drill.title", html("input", { name: "title", maxlength: 200, autocomplete: "off" })),
      html("small", {}, t("replay.drill.about")),
    ],
    button: t("replay.drill.save"),
    async send(data) {
      const [start, until] = ["start", "until"].map((name) => fromLocal(data.get(name), timezone, time));
      const first = start === Math.floor(period.start) ? period.start : start;
      const drill = await call("MakeDrill", { site: id, period: period.number, start: first, until, title: data.get("title") }, PATIENCE_MS);
      save(drill);
      // After the form has closed, so that the focus comes back to the button that opened it.
      setTimeout(() => report(drill));
    },
  });
}

function save({ text, fileName }) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/yaml" }));
  html("a", { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), PATIENCE_MS);
}

function report({ fileName, acts, checks, notReproduced }) {
  const differences = html("ul", { tabindex: 0 }, ...notReproduced.map((note) => html("li", {}, said(note))));
  openDialog(
    t("replay.drill.saved"),
    html("p", {}, t("replay.drill.counts", { acts, checks })),
    html("code", {}, `bakter drill ${fileName}`),
    html("p", {}, html("strong", {}, t(notReproduced.length ? "replay.drill.differs" : "replay.drill.same"))),
    notReproduced.length && differences,
    buttons(closeButton()),
  ).classList.add("replay-report");
}
