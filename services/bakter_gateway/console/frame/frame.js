// What is round every page: the navigation, the language, and the choice of the page that is shown.

import { $, $$, html, refill, setText, svg } from "../dom.js";
import { addTexts, chooseLanguage, t, translatePage } from "../language.js";
import { addressOf, readAddress } from "./address.js";
import en from "./language-en.js";
import hu from "./language-hu.js";
import { renderLogin } from "./login.js";
import { renderNotices } from "./notices.js";
import { renderSites } from "./sites.js";

const HOME = "panel";

export class Frame {
  #desk;
  #pages;
  #current = null;
  /** What each page's `create` gave, from its first showing on. */
  #views = new Map();

  constructor(desk, pages) {
    this.#desk = desk;
    this.#pages = pages;
    addTexts({ en, hu });
    for (const { id, texts, styles } of pages) {
      if (texts) addTexts(texts);
      if (styles) document.head.append(html("link", { rel: "stylesheet", href: styles }));
      if (!$(`#page-${id}`)) $("#pages").append(html("main", { id: `page-${id}`, class: "page", hidden: "" }));
    }
    for (const button of $$("#languages button")) {
      button.addEventListener("click", () => {
        chooseLanguage(button.lang);
        desk.changed();
      });
    }
    translatePage();
  }

  #offered() {
    const { user, plan } = this.#desk;
    return this.#pages.filter((page) => page.isOffered?.(user, plan.site) ?? true);
  }

  /** Shows the page that the address names, or else the panel. */
  navigate() {
    const { page: id, rest } = readAddress();
    const page = this.#offered().find((each) => each.id === id) ?? this.#pages.find((each) => each.id === HOME);
    if (page !== this.#current) this.#views.get(this.#current)?.hide?.();
    this.#current = page;
    document.body.dataset.page = page.id;
    for (const root of $$("#pages > main")) root.hidden = root.id !== `page-${page.id}`;
    if (!this.#views.has(page)) {
      this.#views.set(page, page.create($(`#page-${page.id}`), this.#desk));
      translatePage();
    }
    this.#views.get(page).show?.(rest);
    this.#desk.changed();
  }

  receive(message) {
    this.#views.get(this.#current).receive?.(message);
  }

  render() {
    renderLogin(this.#desk);
    renderNotices(this.#desk);
    if (!this.#current) return;
    this.#renderNavigation();
    this.#desk.clock.render();
    this.#views.get(this.#current).render?.();
  }

  #renderNavigation() {
    const { sites, plan } = this.#desk;
    const address = (site, { id }) => addressOf(site.id, id !== HOME && id);
    const link = (page, ...children) => html("a", { href: address(plan.site, page), "aria-current": page === this.#current && "page" }, ...children);
    const icon = (d) => svg("svg", { viewBox: "0 0 24 24", "aria-hidden": true }, svg("path", { d }));
    const pages = this.#offered();
    if (this.#current.showsEverySite) renderSites(sites, "", (site) => addressOf(site.id));
    else renderSites(sites, plan.site.id, (site) => address(site, this.#current));
    refill($("#navigation"), [plan.site.id, pages.map(({ id }) => id), this.#current.id], () =>
      pages.map((page) => link(page, icon(page.icon), t(`page.${page.id}`), html("b", { title: t("page-due") }))),
    );
    // Apart from the links, so that a new count takes none from under a click.
    $$("#navigation b").forEach((badge, index) => setText(badge, String(pages[index].due?.(this.#desk) || "")));
  }
}
