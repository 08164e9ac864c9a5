// The hot-box page: the list of alarms, the sheet of one of them, and the detectors.

import { html, refill, setText } from "../dom.js";
import { addressOf } from "../frame/address.js";
import { said, t } from "../language.js";
import { Detectors } from "./detectors.js";
import { Sheet } from "./sheet.js";
import { levelBadge, stageName, trainName } from "./words.js";

const isClosed = (sheet) => sheet.stage === "closed";

export class HotboxView {
  #desk;
  #detectors;
  #list = html("nav", { class: "scroll live", "data-label": "alarms" });
  #empty = html("p", { class: "empty" });
  #main = html("div", { class: "hotbox-main" });
  #chosen;
  /** Kept, so that typed text outlives a look at another sheet even where storage is blocked. */
  #sheets = new Map();

  constructor(root, desk) {
    this.#desk = desk;
    this.#detectors = new Detectors(desk);
    root.append(html("div", { class: "hotbox-side" }, this.#list, this.#detectors.element), this.#main);
  }

  show([id]) {
    this.#chosen = id;
  }

  render() {
    const { plan, state, link } = this.#desk;
    const sheets = state.all("hotbox").sort((a, b) => isClosed(a) - isClosed(b) || b.raised - a.raised);
    const shown = this.#choose(sheets);
    this.#renderList(sheets, shown);
    this.#detectors.render();
    const isKnown = link === "live" && !state.silentServices.includes("hotbox");
    setText(this.#empty, t(isKnown ? "hotbox.none" : "hotbox.unknown"));
    // A reset of the simulation uses the ids again.
    const key = shown && `${plan.site.id} ${shown.id} ${shown.raised}`;
    if (shown && !this.#sheets.has(key)) this.#sheets.set(key, new Sheet(this.#desk, key));
    const view = this.#sheets.get(key);
    const element = view?.element ?? this.#empty;
    if (this.#main.firstChild !== element) this.#main.replaceChildren(element);
    view?.render(shown);
  }

  /** A new alarm takes the place of a closed sheet, but never of one that is being worked on. */
  #choose(sheets) {
    const chosen = sheets.find(({ id }) => id === this.#chosen);
    const shown = chosen && !isClosed(chosen) ? chosen : (sheets.find(({ sounding }) => sounding) ?? chosen ?? sheets[0]);
    this.#chosen = shown?.id ?? this.#chosen;
    return shown;
  }

  #renderList(sheets, shown) {
    const { plan } = this.#desk;
    const link = (sheet) =>
      html(
        "a",
        { href: addressOf(plan.site.id, "hotbox", sheet.id), "aria-current": sheet === shown && "page", onclick: () => this.#pick(sheet) },
        html("span", { class: "group" }, levelBadge(sheet), html("strong", {}, trainName(sheet))),
        html("small", {}, `${sheet.id} · ${plan.time(sheet.raised)} · ${stageName(sheet)}`),
        !isClosed(sheet) && html("span", {}, said(sheet.defects[0]?.text)),
      );
    const group = (key, members) => [html("h2", {}, t(key, { count: members.length })), ...members.map(link)];
    refill(this.#list, [plan.site.id, shown?.id, sheets.map(({ id, raised, train, stage }) => [id, raised, train, stage])], () => [
      ...group("hotbox.list.open", sheets.filter((sheet) => !isClosed(sheet))),
      ...group("hotbox.list.closed", sheets.filter(isClosed)),
    ]);
  }

  /** The address may name it already, and then does not change. */
  #pick({ id }) {
    this.#chosen = id;
    this.#desk.changed();
  }
}
