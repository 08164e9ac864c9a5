// The menu of one element: its state, its holds and its acts.

import { inWords, wordsOf } from "./diagram.js";
import { $, $$, html } from "./dom.js";
import { t } from "./language.js";
import { short } from "./names.js";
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
    const { plan, state, routing } = this.#desk;
    const { kind, name, section, worked } = element.dataset;
    const title = () => t(`named.${kind}`, { name: kind === "equipment" ? plan.places[name] : short(name) });
    const words = wordsOf(element, state);
    const offers = offersFor(element, words, this.#desk);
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
    this.#box.replaceChildren(
      html("strong", {}, title()),
      html("p", {}, inWords(kind, [...nature, ...words])),
      ...holds.map(({ owner, reason }) => html("p", {}, [owner, reason].filter(Boolean).join(": "))),
      ...(offers.length ? offers.map(item) : [html("p", {}, t("menu.none"))]),
    );
    this.#box.hidden = false;
    this.#placeBeside(($(".target", element) ?? element).getBoundingClientRect());
    ($("button", this.#box) ?? this.#box).focus();
  }

  close() {
    if (this.#box.contains(document.activeElement)) this.#owner.focus({ preventScroll: true });
    this.#box.hidden = true;
  }

  #take(offer, title) {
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
    if (event.key === "Tab") this.close();
    const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!move) return;
    event.preventDefault();
    const items = $$("button", this.#box);
    items.at((items.indexOf(document.activeElement) + move) % items.length)?.focus();
  }
}
