// The forms that make and change accounts and tokens.

import { call } from "../api.js";
import { $$, html, option, setText } from "../dom.js";
import { ask, buttons, closeButton, field, input, newPasswordFields, openDialog } from "../frame/forms.js";
import { siteNames } from "../frame/login.js";
import { stateWord, t } from "../language.js";

const YEAR_MS = 365 * 24 * 3600_000;

const check = (name, value, isChecked, text) =>
  html("label", { class: "check" }, html("input", { type: "checkbox", name, value, ...(isChecked && { checked: "" }) }), text);

function rightsOf(data) {
  const sites = data.getAll("sites");
  return { role: data.get("role"), sites: sites.includes("*") ? ["*"] : sites, validUntil: data.get("validUntil") };
}

export class Dialogs {
  #desk;
  #grantable;
  #done;

  /** `grantable` gives the roles and sites on offer. `done` gets the key of a text, and a name. */
  constructor(desk, grantable, done) {
    [this.#desk, this.#grantable, this.#done] = [desk, grantable, done];
  }

  createAccount() {
    this.#ask("accounts.new", "", [this.#nameField(), ...this.#rightsFields(this.#usual()), ...newPasswordFields()], async (data) => {
      const { account } = await call("CreateAccount", { name: data.get("name").trim(), password: data.get("password"), ...rightsOf(data) });
      this.#done("accounts.created", account.name);
    });
  }

  changeAccount(account) {
    const { name } = account;
    const fields = [...this.#rightsFields(account), check("disabled", "yes", account.disabled, t("accounts.disable"))];
    this.#ask("accounts.change.title", name, fields, async (data) => {
      await call("ChangeAccount", { name, ...rightsOf(data), disabled: data.has("disabled") });
      this.#done("accounts.changed", name);
    });
  }

  setPassword({ name }) {
    this.#ask("accounts.password.title", name, [...newPasswordFields(), html("p", {}, t("accounts.password.detail"))], async (data) => {
      await call("SetPassword", { name, password: data.get("password") });
      this.#done("accounts.password.set", name);
    });
  }

  createToken() {
    this.#ask("tokens.new", "", [this.#nameField(), ...this.#rightsFields(this.#usual(), true)], async (data) => {
      const name = data.get("name").trim();
      const { token } = await call("CreateToken", { name, ...rightsOf(data) });
      this.#done("accounts.created", name);
      const secret = html("input", { readonly: "", value: token, class: "secret" });
      openDialog(name, html("p", {}, t("tokens.once")), field("tokens.token", secret), buttons(closeButton()));
      secret.select();
    });
  }

  revokeToken({ name }) {
    const send = async () => {
      await call("RevokeToken", { name });
      this.#done("tokens.revoked", name);
    };
    this.#ask("tokens.revoke.title", name, [html("p", {}, t("tokens.revoke.detail"))], send, "tokens.revoke");
  }

  #ask(title, name, fields, send, button = "save") {
    ask({ title: t(title, { name }), fields, button: t(button), send });
  }

  #usual() {
    return { role: "viewer", sites: [this.#desk.plan.site.id], validUntil: new Date(Date.now() + YEAR_MS).toISOString().slice(0, 10) };
  }

  #nameField() {
    return field("accounts.name", input("name", { maxlength: 40 }), t("accounts.name.hint"));
  }

  #rightsFields({ role, sites, validUntil }, mayLastForEver = false) {
    const grantable = this.#grantable();
    const options = grantable.roles.map((value) => option(value, stateWord("role", value), value === role));
    const roles = html("select", { name: "role" }, ...options);
    const roleField = field("user.role", roles, t(`accounts.role.${role}`));
    roles.addEventListener("change", () => setText(roleField.lastChild, t(`accounts.role.${roles.value}`)));
    // A site that is not running just now is kept, unless its tick is taken off.
    const ticks = [...new Set([...grantable.sites, ...sites])].map((id) => check("sites", id, sites.includes(id), siteNames([id], this.#desk.sites)));
    const siteField = html("fieldset", {}, html("legend", {}, t("sites")), ...ticks);
    siteField.addEventListener("change", () => $$("input", siteField)[0].setCustomValidity($$(":checked", siteField).length ? "" : t("accounts.no-site")));
    const day = input("validUntil", { type: "date", value: validUntil, max: "9999-12-31" });
    day.required = !mayLastForEver;
    return [roleField, siteField, field("user.until", day, mayLastForEver && t("tokens.until.hint"))];
  }
}
