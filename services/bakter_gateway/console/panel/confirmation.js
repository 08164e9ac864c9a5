// The second step of an act. It runs out, since what a person has made sure of does not stay true.

import { explained } from "../answers.js";
import { $, html, refill, setText } from "../dom.js";
import { t } from "../language.js";

const SECONDS = 30;
const TICK_MS = 250;

export class Confirmation {
  #desk;
  #box = $("#confirmation");
  #reason = $("input", this.#box);
  #asked = null;
  #timer = null;

  constructor(desk) {
    this.#desk = desk;
    this.#box.addEventListener("submit", (event) => {
      event.preventDefault();
      this.#end(Date.now() < this.#asked?.until);
    });
    this.#box.addEventListener("keydown", (event) => event.repeat && event.key === "Enter" && event.preventDefault());
    // The time is for deciding, not for typing.
    this.#reason.addEventListener("input", () => (this.#asked.until = Date.now() + SECONDS * 1000));
    $(".drop", this.#box).addEventListener("click", () => this.drop());
    document.addEventListener("keydown", ({ key }) => key === "Escape" && this.drop());
  }

  /** `confirmed` gets the reason that was typed, if any. Otherwise `dropped` is called. */
  ask({ title, reasons = [], takesReason = false, confirmed, dropped }) {
    this.drop();
    this.#asked = { title, reasons, takesReason, confirmed, dropped, until: Date.now() + SECONDS * 1000 };
    this.#reason.value = "";
    this.#timer = setInterval(() => this.#tick(), TICK_MS);
    this.#desk.changed();
  }

  get isOpen() {
    return Boolean(this.#asked);
  }

  drop() {
    this.#end(false);
  }

  #end(isConfirmed) {
    const asked = this.#asked;
    if (!asked) return;
    this.#asked = null;
    clearInterval(this.#timer);
    if (this.#box.contains(document.activeElement)) asked.cameFrom?.focus({ preventScroll: true });
    if (isConfirmed) asked.confirmed(this.#reason.value.trim());
    else asked.dropped?.();
    this.#desk.changed();
  }

  #tick() {
    const left = (this.#asked.until - Date.now()) / 1000;
    if (left <= 0) return this.drop();
    setText($("[role=timer]", this.#box), t("confirm.left", { seconds: Math.ceil(left) }));
    $("progress", this.#box).value = left / SECONDS;
  }

  render() {
    const asked = this.#asked;
    this.#box.hidden = !asked;
    $("#trains").hidden = Boolean(asked);
    if (!asked) return;
    setText($("h2", this.#box), asked.title());
    refill($(".scroll", this.#box), asked.reasons, () => (asked.reasons.length ? asked.reasons.map(explained) : [html("p", {}, t("confirm.plain"))]));
    $("label", this.#box).hidden = !asked.takesReason;
    if (!asked.cameFrom) {
      asked.cameFrom = document.activeElement;
      // Never the button, or one key pressed twice would do both steps.
      (asked.takesReason ? this.#reason : this.#box).focus();
    }
    this.#tick();
  }
}
