// Plays announcements one after another, since one loudspeaker stands in for all the zones.

import { pathOf } from "../copy.js";
import { html, setText } from "../dom.js";
import { t } from "../language.js";

/** A simulation that runs fast announces more than can be said. */
const MOST_WAITING = 3;

export class Player {
  problem = html("span", { class: "problem", role: "alert" });
  #audio = new Audio();
  #playing = null;
  #waiting = [];

  constructor() {
    this.#audio.addEventListener("ended", () => this.#next());
    this.#audio.addEventListener("error", () => {
      setText(this.problem, t("passengers.no-speech"));
      this.#next();
    });
  }

  queue(site, id) {
    this.#waiting = [...this.#waiting, { site, id }].slice(-MOST_WAITING);
    if (!this.#playing) this.#next();
  }

  playNow(site, id) {
    setText(this.problem, "");
    this.#waiting.unshift({ site, id });
    this.#next();
  }

  drop(id) {
    this.#waiting = this.#waiting.filter((each) => each.id !== id);
    if (this.#playing?.id === id) this.#next();
  }

  stop() {
    this.#waiting = [];
    this.#next();
  }

  #next() {
    this.#audio.pause();
    this.#playing = this.#waiting.shift();
    if (!this.#playing) return;
    this.#audio.src = `${pathOf("GetSpeech")}?${new URLSearchParams(this.#playing)}`;
    // A failure comes as the error event too, and an interruption is none.
    this.#audio.play().catch(() => {});
  }
}
