// Asks for the rest of an act. The fields are those of the server's grammar.

import { call } from "../api.js";
import { html, option } from "../dom.js";
import { ask } from "../frame/forms.js";
import { said, stateWord, t } from "../language.js";
import { act, asText, placeOf, short } from "../names.js";

const MOST_IN_ONE_COLUMN = 4;
const EXAMPLES = { time: "10:30", delay: "5" };

const isOption = ({ name }) => name.startsWith("--");

function select({ name, kind, choices }, plan, fits) {
  const caption = (choice) => {
    const label = kind === "train" ? choice : plan.label(choice, "track");
    return kind === "train" || label === short(choice) ? label : `${label} (${short(choice)})`;
  };
  const captioned = (value) => option(value, caption(value));
  const byPlace = [...Map.groupBy(choices.filter(fits), placeOf)];
  const group = ([place, names]) => (plan.places[place] ? [html("optgroup", { label: plan.places[place] }, ...names.map(captioned))] : names.map(captioned));
  return html("select", { name }, option("", "–"), ...byPlace.flatMap(group));
}

function field(argument, isRequired, plan, fits) {
  const { name, kind, choices } = argument;
  const caption = stateWord("argument", name.replace("--", ""));
  if (!kind) return html("label", { class: "check" }, html("input", { type: "checkbox", name }), caption);
  const control = choices.length
    ? select(argument, plan, fits)
    : html("input", { name, autocomplete: "off", maxlength: 200, pattern: ".*\\S.*", placeholder: EXAMPLES[kind] ?? "" });
  control.required = isRequired;
  return html("div", { class: "field" }, html("label", {}, html("span", {}, caption), control));
}

function words(argument, typed) {
  const value = typed?.trim();
  if (!value) return "";
  if (!argument.kind) return ` ${argument.name}`;
  const word = act`${asText(value)}`;
  return isOption(argument) ? ` ${argument.name} ${word}` : ` ${word}`;
}

/**
 * The act begins with `line`. It goes on with the arguments named in `only`, which must be filled in unless they
 * are `optional`; or else with all, of which those that are `given` have no field. `fits` narrows the choices.
 */
export async function openActDialog({ plan, answers }, title, { line, only, optional = [], given = {}, fits = () => true }) {
  let form;
  try {
    form = await call("DescribeAct", { site: plan.site.id, verb: line.split(" ", 2).join(" ") });
  } catch (error) {
    return answers.report(title, error);
  }
  const rest = form.arguments.filter(({ name }) => !only || only.includes(name));
  const isRequired = ({ name, required }) => (only ? !optional.includes(name) : required);
  const asked = rest.filter(({ name }) => !(name in given));
  const group = (required) => {
    const own = asked.filter((each) => isRequired(each) === required).sort((a, b) => !a.kind - !b.kind);
    const kind = asked.length > MOST_IN_ONE_COLUMN ? "act-fields wide" : "act-fields";
    const heading = !required && html("legend", {}, t("act.optional"));
    return own.length > 0 && html("fieldset", { class: kind }, heading, ...own.map((each) => field(each, required, plan, fits)));
  };
  ask({
    title: title(),
    fields: [html("p", {}, said(form.does)), group(true), group(false)],
    button: t("menu.send"),
    async send(data) {
      const whole = line + rest.map((each) => words(each, given[each.name] ?? data.get(each.name))).join("");
      const { outcome, reasons } = await answers.send(whole, title);
      // What was typed stays, to be put right.
      if (outcome === "refused") throw { status: 400, text: { en: reasons.map(({ text }) => said(text)).join(". ") } };
    },
  });
}
