// A form that makes an act. What is typed in it is kept until the act is done.

import { $$, html } from "../dom.js";
import { buttons, closeButton, openDialog } from "../frame/forms.js";
import { Attempt } from "../attempt.js";
import { t } from "../language.js";
import { asText, inQuotes } from "../names.js";
import { forget, recall, remember } from "../preferences.js";

/** Typed text as one word of an act, or nothing. */
export function typed(text) {
  const word = text?.trim();
  return word ? ` ${inQuotes(asText(word))}` : "";
}

export const option = (name, text) => typed(text) && ` --${name}${typed(text)}`;

/** Marks a field whose text is kept. The others are filled in afresh each time. */
export const KEPT = { "data-kept": "" };

/** `line` gets the fields' values by name, and `done` the answer. */
export function openActForm(desk, { id, title, fields, line, done }) {
  const site = desk.plan.site.id;
  const draftOf = ({ name }) => `draft.${desk.user.name}.${site}.${id}.${name}`;
  const attempt = new Attempt(desk, (answer) => {
    for (const control of kept) forget(draftOf(control));
    dialog.close();
    done(answer);
  });
  const onsubmit = (event) => {
    event.preventDefault();
    attempt.send(site, line(Object.fromEntries(new FormData(form))));
  };
  const oninput = ({ target }) => {
    attempt.withdraw();
    if (kept.includes(target)) remember(draftOf(target), target.value);
  };
  const send = html("button", { class: "primary" }, t("menu.send"));
  const form = html("form", { class: "fields procedures-form", onsubmit, oninput }, ...fields, attempt.element, buttons(closeButton("cancel"), send));
  const kept = $$("[data-kept]", form);
  for (const control of kept) control.value = recall(draftOf(control)) ?? control.value;
  const dialog = openDialog(title, form);
}
