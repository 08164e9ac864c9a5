// Logging in and out, who is logged in, and one's own password.

import { call, logIn } from "../api.js";
import { $, $$, html, refill } from "../dom.js";
import { stateWord, t } from "../language.js";
import { ask, buttons, closeButton, field, input, newPasswordFields, onSubmit, openDialog } from "./forms.js";

export function listenToLogin(desk, reconnect) {
  const form = $("#login form");
  onSubmit(form, async (data) => {
    await logIn({ name: data.get("name"), password: data.get("password") });
    form.reset();
    reconnect();
  });
  $("#user").addEventListener("click", () => showUser(desk, reconnect));
}

export function renderLogin({ link, user }) {
  const isOut = link === "unauthorised";
  const appears = isOut && $("#login").hidden;
  $("#login").hidden = !isOut;
  $("#login .ended").hidden = !user.name;
  $("#workspace").hidden = isOut;
  $("#user").hidden = isOut || !user.name;
  if (appears) {
    for (const dialog of $$("dialog[open]")) dialog.close();
    $("#login input").focus();
  }
  if (!user.name) return;
  refill($("#user"), [user.name, user.role], () => [html("strong", {}, user.name), html("span", {}, stateWord("role", user.role))]);
}

/** Takes sites' ids, or "*". */
export function siteNames(ids, sites) {
  return ids.map((id) => (id === "*" ? t("sites.every") : (sites.find((site) => site.id === id)?.name ?? id))).join(", ");
}

function showUser({ user, sites }, reconnect) {
  const fact = (key, value) => (value ? [html("dt", {}, t(key)), html("dd", {}, value)] : []);
  const change = () => {
    dialog.close();
    changePassword(reconnect);
  };
  const form = html(
    "form",
    { class: "fields" },
    html("dl", {}, ...fact("user.role", stateWord("role", user.role)), ...fact("sites", siteNames(user.sites, sites)), ...fact("user.until", user.validUntil)),
    html("p", { class: "problem", role: "alert" }),
    buttons(
      closeButton(),
      user.hasPassword && html("button", { type: "button", onclick: change }, t("password.change")),
      html("button", { class: "primary" }, t("login.out")),
    ),
  );
  const dialog = openDialog(user.name, form);
  onSubmit(form, async () => {
    await call("LogOut");
    location.reload();
  });
}

function changePassword(reconnect) {
  ask({
    title: t("password.change"),
    fields: [field("password.old", input("old", { type: "password", autocomplete: "current-password" })), ...newPasswordFields()],
    button: t("save"),
    async send(data) {
      await call("ChangePassword", { oldPassword: data.get("old"), newPassword: data.get("password") });
      // The old login has ended, and the stream with it.
      reconnect();
      openDialog(t("password.changed"), html("p", {}, t("password.changed.detail")), buttons(closeButton()));
    },
  });
}
