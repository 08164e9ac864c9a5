// The open alarms, with those that nobody has acknowledged first.

import { explained } from "./answers.js";
import { $, html, refill, setText } from "./dom.js";
import { addressOf } from "./frame/address.js";
import { SHEET_ALARMS } from "./hotbox/words.js";
import { said, t } from "./language.js";
import { act } from "./names.js";

const FAULT_TONES = [880, 660, 880];
const REQUEST_TONES = [660, 880];
const TONE_SECONDS = 0.16;

export class Alarms {
  #desk;
  #heard = new Set();
  #audio = null;

  constructor(desk) {
    this.#desk = desk;
  }

  waiting() {
    return this.#desk.state.all("alarm").filter((alarm) => !alarm.acknowledged);
  }

  /** Apart from `render`, since a tab in the background draws nothing but must still be heard. */
  announce() {
    const key = (alarm) => `${this.#desk.plan.site.id} ${alarm.id} ${alarm.raised}`;
    const waiting = this.waiting();
    const fresh = waiting.filter((alarm) => !this.#heard.has(key(alarm)));
    this.#heard = new Set(waiting.map(key));
    if (fresh.length) this.#sound(fresh.every((alarm) => alarm.request) ? REQUEST_TONES : FAULT_TONES);
    document.title = `${waiting.length ? `(${waiting.length}) ` : ""}${this.#desk.plan.site.name} – Bakter`;
  }

  #sound(tones) {
    // Browsers allow no sound before the first click or key.
    if (!navigator.userActivation?.hasBeenActive) return;
    const audio = (this.#audio ??= new AudioContext());
    tones.forEach((frequency, index) => {
      const start = audio.currentTime + index * TONE_SECONDS;
      const [tone, volume] = [new OscillatorNode(audio, { frequency }), new GainNode(audio)];
      volume.gain.setValueAtTime(0.15, start).exponentialRampToValueAtTime(0.01, start + TONE_SECONDS);
      tone.connect(volume).connect(audio.destination);
      tone.start(start);
      tone.stop(start + TONE_SECONDS);
    });
  }

  render() {
    const { plan, state, user } = this.#desk;
    const waiting = this.waiting();
    const alarms = state.all("alarm").sort((a, b) => a.acknowledged - b.acknowledged || b.raised - a.raised);
    $("#alarms").classList.toggle("waiting", waiting.length > 0);
    $("#alarms .count").hidden = !waiting.length;
    setText($("#alarms .count"), t("alarms.new", { count: waiting.length }));
    refill($("#alarms ul"), [alarms, user.role], () =>
      alarms.length ? alarms.map((alarm) => this.#row(alarm)) : [html("li", { class: "empty" }, t("alarms.none"))],
    );
    for (const element of plan.all("signal", "point", "crossing", "line")) {
      element.classList.toggle("alarmed", waiting.some((alarm) => alarm.element === element.dataset.name));
    }
  }

  #row(alarm) {
    const { plan, answers, user } = this.#desk;
    const unanswered = alarm.kind === "hot-box-advisory" ? "advisory" : alarm.request ? "request" : "new";
    const status = alarm.acknowledged ? "acknowledged" : unanswered;
    const lift = () => answers.send(act`hotbox lift`, () => t("hotbox.lift"));
    const acknowledge = () =>
      answers.send(act`alarm acknowledge ${alarm.id}`, () => `${t("act.acknowledge")} – ${said(alarm.text)}`);
    return html(
      "li",
      { "data-status": status },
      html(
        "div",
        { class: "summary" },
        html("time", {}, plan.time(alarm.raised)),
        html("strong", { class: "what" }, t(`alarm.${status}`)),
        !alarm.acknowledged && user.mayDo("alarm acknowledge") && html("button", { onclick: acknowledge }, t("act.acknowledge")),
      ),
      explained(alarm),
      SHEET_ALARMS.includes(alarm.kind) && html("a", { href: addressOf(plan.site.id, "hotbox", alarm.element) }, t("hotbox.show")),
      alarm.kind === "stray-hold" && user.mayDo("hotbox lift") && html("button", { class: "caution", onclick: lift }, t("hotbox.lift")),
    );
  }
}
