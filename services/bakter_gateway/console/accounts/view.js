// The lists of people's accounts and programs' tokens.

import { call } from "../api.js";
import { html, refill, setText } from "../dom.js";
import { explain } from "../frame/forms.js";
import { siteNames } from "../frame/login.js";
import { folded, stateWord, t } from "../language.js";
import { Dialogs } from "./dialogs.js";

const HEADINGS = ["accounts.name", "user.role", "sites", "user.until", "accounts.state", "accounts.last-change", "accounts.actions"];

export class AccountsView {
  #desk;
  #dialogs;
  #listed = null;
  #error = null;
  #news = null;
  #loads = 0;
  #search = html("input", { type: "search", oninput: () => this.render() });
  #status = html("p", { role: "status" });
  #problem = html("p", { class: "problem", role: "alert" });
  #people = html("tbody", {});
  #programs = html("tbody", {});

  constructor(root, desk) {
    this.#desk = desk;
    this.#dialogs = new Dialogs(desk, () => this.#listed, (key, name) => this.#load({ key, name }));
    const section = (kind, body, create) =>
      html(
        "section",
        { id: kind },
        html("div", { class: "bar" }, html("h2", { "data-text": `${kind}.title` }), html("button", { "data-text": `${kind}.new`, onclick: () => this.#listed && create() })),
        html("table", {}, html("thead", {}, html("tr", {}, ...HEADINGS.map((key) => html("th", { scope: "col", "data-text": key })))), body),
      );
    root.append(
      html("div", { class: "bar" }, html("label", { class: "group" }, html("span", { "data-text": "accounts.search" }), this.#search), this.#status, this.#problem),
      html(
        "div",
        { class: "scroll" },
        section("accounts", this.#people, () => this.#dialogs.createAccount()),
        section("tokens", this.#programs, () => this.#dialogs.createToken()),
      ),
    );
  }

  show() {
    this.#load(null);
  }

  async #load(news) {
    const load = ++this.#loads;
    this.#news = news;
    try {
      const [accounts, { tokens }] = await Promise.all([call("ListAccounts"), call("ListTokens")]);
      if (load === this.#loads) [this.#listed, this.#error] = [{ ...accounts, tokens }, null];
    } catch (error) {
      this.#error = error;
    }
    this.#desk.changed();
  }

  render() {
    setText(this.#status, this.#news ? `✓ ${t(this.#news.key, this.#news)}` : "");
    setText(this.#problem, this.#error ? explain(this.#error) : "");
    if (!this.#listed) return;
    const dialogs = this.#dialogs;
    const button = (key, { name }, onclick) => html("button", { "aria-label": `${t(key)}: ${name}`, onclick }, t(key));
    this.#renderList(this.#people, this.#listed.accounts, (account) =>
      account.name === this.#desk.user.name
        ? [html("small", {}, t("accounts.own"))]
        : [button("accounts.change", account, () => dialogs.changeAccount(account)), button("accounts.password", account, () => dialogs.setPassword(account))],
    );
    this.#renderList(this.#programs, this.#listed.tokens, (token) => [button("tokens.revoke", token, () => dialogs.revokeToken(token))]);
  }

  #renderList(body, all, actions) {
    const wanted = folded(this.#search.value.trim());
    const found = all.filter(({ name, role }) => folded(`${name} ${stateWord("role", role)}`).includes(wanted));
    const none = () => html("tr", {}, html("td", { colspan: HEADINGS.length, class: "empty" }, t(all.length ? "accounts.no-match" : "accounts.none")));
    refill(body, [found, all.length], () => (found.length ? found.map((account) => this.#row(account, actions(account))) : [none()]));
  }

  #row({ name, role, sites, validUntil, expired, disabled, changedBy, changedAt }, actions) {
    const state = disabled ? "disabled" : expired ? "expired" : "valid";
    const when = new Date(changedAt * 1000).toLocaleString("sv-SE", { dateStyle: "short", timeStyle: "short", timeZone: this.#desk.plan.site.timezone });
    return html(
      "tr",
      { "data-state": state },
      html("th", { scope: "row" }, name),
      html("td", {}, stateWord("role", role)),
      html("td", {}, siteNames(sites, this.#desk.sites)),
      html("td", {}, validUntil || t("tokens.for-ever")),
      html("td", { class: "standing" }, t(`accounts.state.${state}`)),
      html("td", { class: "empty" }, changedAt ? `${when}, ${changedBy}` : ""),
      html("td", {}, html("div", { class: "group" }, ...actions)),
    );
  }
}
