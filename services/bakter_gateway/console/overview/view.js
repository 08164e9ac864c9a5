// Every site on one screen. It is polled, since a browser allows only six connections to one server.

import { RETRY_MS, call } from "../api.js";
import { html, refill, setAttribute, setText } from "../dom.js";
import { addressOf } from "../frame/address.js";
import { folded, said, t } from "../language.js";
import { SIGNS, delayText, figure, fullTile, smallTile, standingOf, timeAt } from "./tile.js";

const MOST_FULL_TILES = 6;
const ROWS = 8;
const PATIENCE_MS = 3000;

const sum = (sites, count) => sites.reduce((total, told) => total + told[count], 0);

export class OverviewView {
  #desk;
  #overview = null;
  #isShown = false;
  #isPolling = false;
  #isStale = false;
  #drawn = [];
  #tiles = new Map();
  #totals = html("dl", { class: "overview-figures overview-totals" });
  #search = html("input", { type: "search", class: "apart", "data-label": "overview.find", oninput: () => this.#desk.changed() });
  #stale = html("p", { class: "problem", role: "alert" });
  #grid = html("div", { class: "overview-sites" });
  #nothing = html("p", { class: "empty", "data-text": "overview.none-found" });
  #alarms = html("ul", { class: "scroll" });
  #body;

  constructor(root, desk) {
    this.#desk = desk;
    const heading = html("div", { class: "heading" }, html("h2", { "data-text": "overview.open-alarms" }));
    this.#body = html("div", { class: "overview-body live" }, this.#grid, html("section", { class: "card overview-alarms" }, heading, this.#alarms));
    root.append(html("div", { class: "bar live" }, html("h2", { "data-text": "page.overview" }), this.#totals, this.#search), this.#stale, this.#body);
    this.#grid.append(this.#nothing);
    this.#nothing.hidden = true;
  }

  show() {
    this.#isShown = true;
    if (!this.#isPolling) this.#poll();
  }

  hide() {
    this.#isShown = false;
  }

  async #poll() {
    this.#isPolling = true;
    while (this.#isShown) {
      try {
        this.#overview = await call("GetOverview", { rows: this.#isCrowded() ? 0 : ROWS }, PATIENCE_MS);
        this.#isStale = false;
      } catch {
        this.#isStale = true;
      }
      this.#desk.changed();
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
    [this.#isPolling, this.#overview] = [false, null];
  }

  #isCrowded() {
    return this.#desk.sites.length > MOST_FULL_TILES;
  }

  render() {
    const isStale = this.#isStale && this.#desk.link === "live";
    setText(this.#stale, isStale ? t("overview.stale") : "");
    this.#body.classList.toggle("stale", this.#isStale || !this.#overview);
    this.#totals.classList.toggle("stale", this.#isStale || !this.#overview);
    // The open site's stream asks for a frame far more often than any of this changes.
    const inputs = [this.#overview, this.#desk.sites, this.#search.value, document.documentElement.lang];
    if (!this.#overview || inputs.every((input, index) => input === this.#drawn[index])) return;
    this.#drawn = inputs;
    const sites = new Map(this.#desk.sites.map((site) => [site.id, site]));
    const all = this.#overview.sites.filter(({ site }) => sites.has(site));
    this.#search.hidden = !this.#isCrowded();
    this.#search.placeholder = t("overview.find");
    this.#renderTotals(all);
    this.#renderTiles(all, sites);
    this.#renderAlarms(all, sites);
  }

  #renderTotals(all) {
    const [late, alarms, fresh] = ["lateCount", "alarmCount", "unacknowledgedCount"].map((count) => sum(all, count));
    const troubled = all.filter((told) => !["calm", "late"].includes(standingOf(told))).length;
    const totals = [
      ["sites", all.length],
      ["attention", troubled, troubled && "open"],
      ["trains", sum(all, "trainCount")],
      ["late", late, late && "late"],
      ["worst", late ? delayText(Math.max(...all.map(({ worstDelay }) => worstDelay))) : "–", late && "late"],
      ["alarms", alarms, fresh ? "new" : alarms && "open"],
      ["permits", sum(all, "permitCount")],
    ];
    refill(this.#totals, totals, () => totals.map((each) => figure(...each)));
  }

  /** A few sites keep their places. Among many, the worst come first, so that they are on the screen. */
  #renderTiles(all, sites) {
    const isCrowded = this.#isCrowded();
    const rank = (told) => Object.keys(SIGNS).indexOf(standingOf(told));
    const found = all.filter(({ site }) => folded(`${sites.get(site).name} ${site}`).includes(folded(this.#search.value.trim())));
    if (isCrowded) found.sort((a, b) => rank(a) - rank(b));
    setAttribute(this.#grid, "data-count", isCrowded ? "many" : String(all.length));
    this.#nothing.hidden = found.length > 0;
    const tiles = found.map((told) => {
      if (!this.#tiles.has(told.site)) this.#tiles.set(told.site, html("article", { "data-site-id": told.site }));
      const tile = this.#tiles.get(told.site);
      setAttribute(tile, "data-standing", standingOf(told));
      refill(tile, [told, isCrowded], () => (isCrowded ? smallTile : fullTile)(sites.get(told.site), told, this.#overview.services.length));
      return tile;
    });
    const placed = [...this.#grid.children].slice(1);
    if (placed.length === tiles.length && placed.every((tile, index) => tile === tiles[index])) return;
    const focused = document.activeElement;
    this.#grid.replaceChildren(this.#nothing, ...tiles);
    focused.focus({ preventScroll: true });
  }

  #renderAlarms(all, sites) {
    const alarms = this.#overview.alarms.filter(({ site }) => sites.has(site));
    const more = sum(all, "alarmCount") - alarms.length;
    const isPartial = all.some(({ silentServices }) => silentServices.length);
    const note = (text) => html("li", { class: "empty" }, text);
    refill(this.#alarms, [alarms, more, isPartial], () => [
      isPartial && note(t("overview.alarms.partial")),
      ...alarms.map(({ site, alarm }) => this.#alarmRow(sites.get(site), alarm)),
      more > 0 && note(t("overview.more", { count: more })),
      !alarms.length && !isPartial && note(t("overview.alarms.none")),
    ]);
  }

  #alarmRow(site, { acknowledged, request, priority, raised, text }) {
    const status = acknowledged ? "acknowledged" : request ? "request" : "new";
    const summary = html(
      "div",
      { class: "summary" },
      html("time", {}, timeAt(site, raised)),
      html("a", { class: "what", href: addressOf(site.id) }, site.name),
      html("strong", {}, t(`overview.alarm.${status}`)),
    );
    return html("li", { "data-status": status }, summary, html("p", {}, priority && html("b", {}, `${priority} ${t(`alarm.priority.${priority}`)}: `), said(text)));
  }
}
