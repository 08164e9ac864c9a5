// The menu of one element: its state, its holds and its acts.

import { inWords, particulars, wordsOf } from "./diagram.js";
import { $, $$, html } from "./dom.js";
import { serviceHold } from "./hotbox/words.js";
import { stateWord, t } from "./language.js";
import { act } from "./names.js";
import { offersFor } from "./offers.js";

const GAP = 6;

export class Menu {
  #desk;
  #box = $("#menu");
  #owner = null;

  constructor(desk) {
    this.#desk = desk;
    this.#box.tabIndex = -1;
    this.#box.addEventListener("keydown", (event) => this.#onKey(event));
    document.addEventListener("pointerdown", (event) => this.#box.contains(event.target) || this.close());
  }

  open(element) {
    const { plan, state, routing, user } = this.#desk;
    const { kind, name, section, worked } = element.dataset;
    const title = () => plan.title(element);
    const words = wordsOf(element, state);
    const possible = offersFor(element, words, this.#desk);
    const offers = possible.filter((offer) => user.mayDo(offer.line ?? "route set"));
    const nature = kind === "point" && worked !== "remote" ? [worked] : [];
    const holds = state.holds(kind, kind === "track" ? section : name);
    const item = (offer) =>
      html(
        "button",
        { role: "menuitem", class: offer.special ? "caution" : "", onclick: () => this.#take(offer, title) },
        offer.label(),
      );
    routing.cancel();
    this.#owner = element;
    this.#box.setAttribute("aria-label", title());
    const told = ({ kind: why, owner, reason }) =>
      `${stateWord("hold", why)} – ${serviceHold({ owner, reason }) || [owner, why === "clamp" ? stateWord(kind, reason) : reason].filter(Boolean).join(": ")}`;
    this.#show(
      html("strong", {}, title()),
      particulars(element) && html("p", {}, particulars(element)),
      html("p", {}, inWords(kind, [...nature, ...words])),
      ...holds.map((hold) => html("p", {}, told(hold))),
      ...(offers.length ? offers.map(item) : [html("p", {}, t(possible.length ? "menu.not-yours" : "menu.none"))]),
    );
  }

  #show(...children) {
    this.#box.replaceChildren(...children.filter(Boolean));
    this.#box.hidden = false;
    this.#placeBeside(($(".target", this.#owner) ?? this.#owner).getBoundingClientRect());
    ($("input, button", this.#box) ?? this.#box).focus();
  }

  /** The second step of an act that needs some words, or that the server would do without asking. */
  #ask({ asks: { field, required, button }, ...offer }, title) {
    const input = field && html("input", { maxlength: 200, ...(required && { required: "", pattern: ".*\\S.*" }) });
    const send = (event) => {
      event.preventDefault();
      const text = input?.value.trim();
      this.#take({ ...offer, line: text ? `${offer.line} ${act`${text}`}` : offer.line }, title);
    };
    this.#show(
      html("strong", {}, title()),
      html("p", {}, offer.label()),
      html(
        "form",
        { onsubmit: send },
        field && html("label", {}, t(`field.${field}`), input),
        html("button", { class: "caution" }, t(button)),
      ),
    );
  }

  close() {
    if (this.#box.contains(document.activeElement)) this.#owner.focus({ preventScroll: true });
    this.#box.hidden = true;
  }

  #take(offer, title) {
    if (offer.asks) return this.#ask(offer, title);
    this.close();
    if (offer.line) this.#desk.answers.send(offer.line, () => `${title()} – ${offer.label()}`);
    else this.#desk.routing.begin(this.#owner, offer.option);
  }

  #placeBeside({ left, bottom }) {
    const { offsetWidth, offsetHeight, style } = this.#box;
    style.left = `${Math.max(GAP, Math.min(left, innerWidth - offsetWidth - GAP))}px`;
    style.top = `${Math.max(GAP, Math.min(bottom + GAP, innerHeight - offsetHeight - GAP))}px`;
  }

  #onKey(event) {
    if ($("form", this.#box)) return;
    if (event.key === "Tab") this.close();
    const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!move) return;
    event.preventDefault();
    const items = $$("button", this.#box);
    items.at((items.indexOf(document.activeElement) + move) % items.length)?.focus();
  }
}
