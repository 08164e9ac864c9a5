// Acts as they are typed for `bakter do`. The server completes them, from the grammar that it parses them by.

import { call } from "../api.js";
import { $, html, refill, setAttribute, setText } from "../dom.js";
import { said, t } from "../language.js";

const MOST_REMEMBERED = 50;

export class CommandLine {
  #desk;
  #input = $("#command");
  #popup = $("#completions");
  /** The server's answer, with the line that it is for. */
  #offered = null;
  #asking = Promise.resolve();
  #chosen = -1;
  #history = [];
  #recalled = -1;
  #isDismissed = false;

  constructor(desk) {
    this.#desk = desk;
    this.#input.addEventListener("input", () => this.#ask());
    this.#input.addEventListener("click", () => this.#ask());
    this.#input.addEventListener("blur", () => this.#offer(null));
    this.#input.addEventListener("keydown", (event) => this.#onKey(event));
    // The focus stays in the field.
    this.#popup.addEventListener("pointerdown", (event) => event.preventDefault());
    document.addEventListener("keydown", (event) => {
      if (event.key !== "/" || !this.#input.checkVisibility() || event.target.closest("input, textarea, select, dialog")) return;
      event.preventDefault();
      desk.menu.close();
      this.#input.focus();
    });
  }

  #ask() {
    const line = this.#input.value;
    const isCurrent = () => line === this.#input.value && document.activeElement === this.#input;
    [this.#recalled, this.#chosen] = [-1, -1];
    this.#asking = call("CompleteAct", { site: this.#desk.plan.site.id, line }).then(
      (answer) => isCurrent() && this.#offer({ ...answer, line }),
      // An act can be sent without its completions.
      () => isCurrent() && this.#offer(null),
    );
  }

  #offer(offered) {
    [this.#offered, this.#chosen] = [offered, -1];
    this.render();
  }

  #onKey(event) {
    const { key, shiftKey, isComposing } = event;
    const count = this.#offered?.completions.length ?? 0;
    const step = { ArrowDown: 1, ArrowUp: -1 }[key];
    // After a space, Esc or Tab, Tab leaves the field as it does everywhere.
    const mayHaveMore = !this.#isDismissed && (count > 0 || this.#offered?.line !== this.#input.value);
    const completes = key === "Tab" && !shiftKey && (this.#chosen >= 0 || (mayHaveMore && /\S$/.test(this.#input.value)));
    this.#isDismissed = key === "Escape" || completes;
    if (isComposing) return;
    if (completes || (key === "Enter" && this.#chosen >= 0)) this.#complete();
    else if (key === "Enter" && !event.repeat) this.#send();
    else if (key === "Escape") this.#offer(null);
    else if (step && count) this.#chosen = (Math.max(this.#chosen, step < 0 ? 0 : -1) + step + count) % count;
    else if (step > 0 && this.#recalled < 0) this.#ask();
    else if (step) this.#recall(this.#recalled - step);
    else return;
    event.preventDefault();
    this.render();
  }

  async #complete(index = Math.max(0, this.#chosen)) {
    await this.#asking;
    const completion = this.#offered?.line === this.#input.value && this.#offered.completions[index];
    if (!completion) return;
    this.#input.value = completion.line;
    this.#ask();
  }

  #recall(index) {
    this.#recalled = Math.min(index, this.#history.length - 1);
    this.#input.value = this.#history[this.#recalled] ?? "";
    this.#offer(null);
  }

  /** A typed --confirm skips no step: the server's question comes first. */
  async #send() {
    const typed = this.#input.value.trim();
    const line = typed.replace(/\s+--confirm$/, "");
    if (!line) return;
    this.#history = [typed, ...this.#history.filter((each) => each !== typed)].slice(0, MOST_REMEMBERED);
    this.#recall(-1);
    const { answers } = this.#desk;
    // Elsewhere in the line it may be part of a text, so it stays, and the panel asks instead.
    if (/\s["']?--confirm/.test(line)) return answers.prepare(line, () => line);
    const { outcome } = await answers.send(line, () => line);
    if (outcome === "refused" && !this.#input.value) this.#recall(0);
  }

  render() {
    const { completions = [], usage = "", does } = this.#offered ?? {};
    const [list, chosen] = [$("[role=listbox]", this.#popup), this.#chosen];
    const item = ({ word, does: purpose }, index) =>
      html("li", { id: `completion-${index}`, role: "option", onclick: () => this.#complete(index) }, html("code", {}, word), html("span", {}, said(purpose)));
    setAttribute(this.#input, "placeholder", t("command.hint"));
    this.#popup.hidden = !completions.length && !usage;
    list.hidden = !completions.length;
    setAttribute(this.#input, "aria-expanded", String(!list.hidden));
    setAttribute(this.#input, "aria-activedescendant", chosen < 0 ? "" : `completion-${chosen}`);
    if (this.#popup.hidden) return;
    refill(list, completions, () => completions.map(item));
    [...list.children].forEach((option, index) => setAttribute(option, "aria-selected", String(index === chosen)));
    setText($(".usage code", this.#popup), usage);
    setText($(".usage span", this.#popup), said(does));
    $(".usage", this.#popup).hidden = !usage;
    const { left, top } = this.#input.getBoundingClientRect();
    this.#popup.style.left = `${Math.max(0, Math.min(left, innerWidth - this.#popup.offsetWidth))}px`;
    this.#popup.style.bottom = `${innerHeight - top + 4}px`;
    list.children[chosen]?.scrollIntoView({ block: "nearest" });
  }
}
