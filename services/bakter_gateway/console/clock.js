// The site's clock, and the controls of the simulation.

import { call } from "./api.js";
import { $, option, refill, setText } from "./dom.js";
import { t } from "./language.js";

const SPEEDS = [1, 2, 5, 10, 30];
const TICK_MS = 200;

export class Clock {
  #desk;
  #reading = null;

  constructor(desk) {
    this.#desk = desk;
    const question = $("#ask-reset");
    $("#pause").addEventListener("click", () => this.#control({ paused: !desk.state.clock.paused }));
    $("#speed").addEventListener("change", (event) => this.#control({ speed: Number(event.target.value) }));
    $("#reset").addEventListener("click", () => {
      question.returnValue = "";
      question.showModal();
    });
    question.addEventListener("close", () => question.returnValue === "reset" && this.#control({ reset: true }));
    setInterval(() => this.#tick(), TICK_MS);
  }

  async #control(request) {
    try {
      this.#desk.state.clock = (await call("ControlSimulation", request)).clock;
      this.#desk.changed();
    } catch (error) {
      $("#speed").value = this.#desk.state.clock.speed;
      this.#desk.answers.report(() => t("act.simulation"), error);
    }
  }

  render() {
    const { plan, state, user } = this.#desk;
    const { speed = 1, paused = false } = state.clock;
    if (this.#reading?.clock !== state.clock) this.#reading = { clock: state.clock, at: performance.now() };
    $("#simulation").hidden = plan.site.field !== "simulated";
    $("#pause").hidden = $("#speed").hidden = Boolean(state.clock.fixed);
    $("#pause").disabled = $("#speed").disabled = $("#reset").hidden = !user.mayCall("ControlSimulation");
    setText($("#field"), t(`field.${plan.site.field}`));
    setText($("#pause"), t(paused ? "clock.resume" : "clock.pause"));
    document.body.classList.toggle("paused", paused);
    const speeds = [...new Set([...SPEEDS, speed])].sort((a, b) => a - b);
    refill($("#speed"), speed, () => speeds.map((value) => option(value, `${value}×`, value === speed)));
    this.#tick();
  }

  /** Runs on between messages, but never without a link: a stopped clock shows a stale picture. */
  #tick() {
    const { plan, link } = this.#desk;
    if (link !== "live" || !this.#reading?.clock.time) return;
    const { time, speed = 1, paused } = this.#reading.clock;
    const since = paused ? 0 : ((performance.now() - this.#reading.at) / 1000) * speed;
    setText($("#clock"), plan.time(time + since));
  }
}
