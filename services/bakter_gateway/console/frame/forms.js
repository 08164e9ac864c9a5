// Fields, and forms that call the server. A form that fails stays as it was typed, and says why.

import { $, html, setText } from "../dom.js";
import { said, t } from "../language.js";

/** The server's own words, as a sentence, or else that it gave none. */
export function explain(error) {
  const text = error.status ? said(error.text) : t("error.unanswered");
  return /^\p{Ll}+ /u.test(text) ? text[0].toUpperCase() + text.slice(1) : text;
}

export const field = (key, control, hint) =>
  html("div", { class: "field" }, html("label", {}, html("span", {}, t(key)), control), hint && html("small", {}, hint));

export const input = (name, attributes = {}) => html("input", { name, required: "", autocomplete: "off", ...attributes });

export function newPasswordFields() {
  const attributes = { type: "password", autocomplete: "new-password", minlength: 10 };
  const [first, second] = [input("password", attributes), input("repeated", attributes)];
  const compare = () => second.setCustomValidity(first.value === second.value ? "" : t("password.differs"));
  for (const each of [first, second]) each.addEventListener("input", compare);
  return [field("password.new", first, t("password.rule")), field("password.repeat", second)];
}

/** `send` gets the form's data. What it throws is shown in the form's `.problem`. */
export function onSubmit(form, send) {
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (form.ariaBusy) return;
    form.ariaBusy = "true";
    setText($(".problem", form), "");
    try {
      await send(new FormData(form));
    } catch (error) {
      setText($(".problem", form), explain(error));
    } finally {
      form.ariaBusy = null;
    }
  });
}

/** A dialog that lasts until it is closed. */
export function openDialog(title, ...children) {
  const dialog = html("dialog", { class: "sheet", "aria-label": title, onclose: () => dialog.remove() }, html("h2", {}, title), ...children);
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

export const closeButton = (key = "close") =>
  html("button", { type: "button", onclick: ({ target }) => target.closest("dialog").close() }, t(key));

export const buttons = (...children) => html("div", { class: "buttons" }, ...children);

/** A form in a dialog, which closes once `send` has succeeded. */
export function ask({ title, fields, button, send }) {
  const form = html(
    "form",
    { class: "fields" },
    ...fields,
    html("p", { class: "problem", role: "alert" }),
    buttons(closeButton("cancel"), html("button", { class: "primary" }, button)),
  );
  const dialog = openDialog(title, form);
  onSubmit(form, async (data) => {
    await send(data);
    dialog.close();
  });
}
