// The menu of one element or train: its state, its holds and its acts. panel/offer.js says what an item may have.

import { inWords, particulars, wordsOf } from "./diagram.js";
import { $, $$, html, refill } from "./dom.js";
import { t } from "./language.js";
import { offersFor } from "./offers.js";
import { openActDialog } from "./panel/act-dialog.js";
import { holdInWords, holdsOn } from "./panel/hold-words.js";

const GAP = 6;

export class Menu {
  #desk;
  #box = $("#menu");
  #facts = html("div", { class: "facts" });
  #owner = null;
  #spot = null;

  constructor(desk) {
    this.#desk = desk;
    this.#box.tabIndex = -1;
    this.#box.addEventListener("keydown", (event) => this.#onKey(event));
    document.addEventListener("pointerdown", (event) => this.#box.contains(event.target) || this.close());
  }

  /** `heading` and `offers` stand in for the element's own. */
  open(element, heading, offers) {
    const { plan, state, routing } = this.#desk;
    const title = heading ?? (() => plan.title(element));
    routing.cancel();
    this.#owner = element;
    this.#spot = ($(".target", element) ?? element).getBoundingClientRect();
    this.#show(title, offers ?? offersFor(element, wordsOf(element, state), this.#desk));
  }

  close() {
    if (this.#box.contains(document.activeElement)) this.#owner.focus({ preventScroll: true });
    this.#box.hidden = true;
    this.#preview();
  }

  /** The state follows the site. The acts stay as they are, so that none moves under the pointer. */
  render() {
    if (this.#box.hidden) return;
    const { state } = this.#desk;
    const { kind, name, worked } = this.#owner.dataset;
    const nature = kind === "point" && worked !== "remote" ? [worked] : [];
    const holds = holdsOn(this.#owner, state).map(holdInWords);
    const length = kind === "train" && state.train(name)?.length;
    const lines = [length ? `${Math.round(length)} m` : particulars(this.#owner), inWords(kind, [...nature, ...wordsOf(this.#owner, state)]), ...holds];
    const items = $(".items", this.#box);
    const { top } = items.getBoundingClientRect();
    refill(this.#facts, lines, () => lines.map((line) => line && html("p", {}, line)));
    const shift = items.getBoundingClientRect().top - top;
    if (shift) this.#box.style.top = `${this.#box.offsetTop - shift}px`;
  }

  #permitted(offers) {
    const { user } = this.#desk;
    const may = ({ line, form, option, offers: inner }) => {
      if (inner) return this.#permitted(inner).length > 0;
      const verb = line ?? form?.line ?? (option === undefined ? "" : "route set");
      return !verb || user.mayDo(verb);
    };
    return offers.filter((offer) => offer && may(offer));
  }

  #show(title, possible, back) {
    const offers = this.#permitted(possible);
    const isAct = (offer) => !offer.run;
    const item = (offer) =>
      html(
        "button",
        {
          role: "menuitem",
          class: [offer.special && "caution", offer.offers && "more", offer.isApart && "apart"].filter(Boolean).join(" "),
          ...(offer.offers && { "aria-haspopup": "menu" }),
          // The second click of a double click would land on whatever the first has put there.
          onclick: ({ detail }) => detail < 2 && this.#take(offer, title, () => this.#show(title, possible, back)),
          onpointermove: ({ currentTarget }) => currentTarget.focus(),
          onfocus: () => this.#preview(offer.route),
        },
        offer.label(),
      );
    this.#box.setAttribute("aria-label", title());
    this.#box.replaceChildren(
      html("strong", {}, title()),
      this.#facts,
      html(
        "div",
        { class: "items" },
        !offers.some(isAct) && html("p", {}, t(possible.some(isAct) ? "menu.not-yours" : "menu.none")),
        ...offers.map(item),
        back && html("button", { role: "menuitem", class: "back apart", onclick: back }, t("menu.back")),
      ),
    );
    this.#box.hidden = false;
    this.render();
    this.#place();
    ($("button", this.#box) ?? this.#box).focus();
  }

  #take(offer, title, back) {
    if (offer.offers) return this.#show(title, offer.offers, back);
    const { answers, routing } = this.#desk;
    const named = () => `${title()} – ${offer.label().replace("…", "")}`;
    const byKeyboard = document.activeElement.matches(":focus-visible");
    this.close();
    if (offer.run) offer.run();
    else if (offer.form) openActDialog(this.#desk, named, offer.form);
    else if (offer.second) answers.prepare(offer.line, named, offer.second);
    else if (offer.line) answers.send(offer.line, named);
    else if (routing.begin(this.#owner, offer.option) && byKeyboard) routing.focusAnExit();
  }

  #preview(route) {
    for (const leg of $$("#frame .previewed")) leg.classList.remove("previewed");
    for (const leg of route?.legs ?? []) leg.classList.add("previewed");
  }

  /** Below its element, or else above or beside it. */
  #place() {
    const { offsetWidth: width, offsetHeight: height, style } = this.#box;
    const { left, right, top, bottom } = this.#spot;
    const y = [bottom + GAP, top - GAP - height].find((each) => each >= GAP && each + height + GAP <= innerHeight);
    const beside = right + width + 2 * GAP <= innerWidth ? right + GAP : left - width - GAP;
    style.left = `${Math.max(GAP, Math.min(y === undefined ? beside : left, innerWidth - width - GAP))}px`;
    style.top = `${y ?? Math.max(GAP, innerHeight - height - GAP)}px`;
  }

  #onKey(event) {
    const items = $$("button", this.#box);
    const at = items.indexOf(document.activeElement);
    const next = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
    if (event.key === "Tab") return this.close();
    if (next !== undefined) items.at(next % items.length)?.focus();
    else if (event.key === "ArrowRight" && items[at]?.ariaHasPopup) items[at].click();
    else if (event.key === "ArrowLeft") $(".back", this.#box)?.click();
    else if (!event.repeat) return;
    event.preventDefault();
  }
}
