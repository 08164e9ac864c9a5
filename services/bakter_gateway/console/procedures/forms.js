// The acts that begin something, each as a form with all that is known filled in.

import { html } from "../dom.js";
import { field, input } from "../frame/forms.js";
import { said, t } from "../language.js";
import { act, placeOf } from "../names.js";
import { KEPT, option, typed } from "./act-form.js";
import { CREW, heldPosts, mattersOf, sentence } from "./matters.js";

const USUAL_PERMIT_SECONDS = 3600;

const optional = (name, attributes) => html("input", { name, autocomplete: "off", ...KEPT, ...attributes });
const prose = () => html("textarea", { name: "text", rows: 3, maxlength: 1000, ...KEPT });
const pair = (...fields) => html("div", { class: "procedures-pair" }, ...fields);
const titled = (kinds) => kinds.map(({ id, title }) => [id, sentence(said(title))]);
const placeOfTrain = (train) => placeOf(train?.section || train?.track || "");

/** `choices` are pairs of a value and its label. */
function offerIn(select, choices, chosen) {
  select.replaceChildren(...choices.map(([value, label]) => html("option", { value }, label)));
  if (choices.some(([value]) => value === chosen)) select.value = chosen;
  return select;
}

const choice = (name, choices, chosen) => offerIn(html("select", { name, required: "" }), choices, chosen);

function trainChoices({ state }) {
  const numbers = [...mattersOf(state, "run").map(({ id }) => id), ...state.all("train").map(({ number }) => number)];
  return [...new Set(numbers)].map((number) => [number, number]);
}

function permitForm(desk, train) {
  const { plan, state } = desk;
  const posts = train ? [CREW] : heldPosts(desk).map(({ id }) => id);
  const { permits } = plan.site.procedures;
  const kind = choice("kind", titled(permits), permits.find(({ askedBy }) => posts.includes(askedBy))?.id);
  const element = choice("element", []);
  const offerElements = () => {
    const { on, elements } = permits.find(({ id }) => id === kind.value);
    const label = (name) => (on === "place" ? plan.places[name] : plan.placed(name, on));
    const near = { train: train?.number, place: placeOfTrain(train), track: train?.section }[on];
    offerIn(element, on === "train" ? trainChoices(desk) : elements.map((name) => [name, label(name)]), near ?? element.value);
  };
  kind.addEventListener("change", offerElements);
  offerElements();
  const time = (name, later) =>
    input(name, { value: plan.time(state.clock.time + later).slice(0, 5), pattern: "\\d{1,2}:\\d\\d|\\d{4}-.+", placeholder: "22:00" });
  const trains = offerIn(html("select", { name: "train" }), [["", "–"], ...trainChoices(desk)], train?.number);
  return {
    fields: [
      field("procedures.field.kind", kind),
      field("procedures.field.element", element),
      pair(field("procedures.field.from", time("from", 0)), field("procedures.field.to", time("to", USUAL_PERMIT_SECONDS))),
      pair(field("procedures.field.train", trains), field("procedures.field.speed", optional("speed", { type: "number", min: 5, max: 400 }))),
      field("procedures.field.holder", optional("holder", { placeholder: desk.user.name })),
      html("label", { class: "check" }, html("input", { type: "checkbox", name: "phone" }), t("procedures.field.by-phone")),
    ],
    line: (given) =>
      act`permit ask ${given.kind} ${given.element} ${given.from} ${given.to}` +
      option("train", given.train) + option("for", given.holder) + option("speed", given.speed) + (given.phone ? " --phone" : ""),
  };
}

function orderForm(desk) {
  const needsOne = mattersOf(desk.state, "run").find(({ words }) => words.includes("due=compose"));
  const ways = ["", "even", "odd"].map((way) => [way, t(`procedures.way.${way || "next"}`)]);
  return {
    fields: [
      pair(
        field("procedures.field.train", choice("train", trainChoices(desk), needsOne?.id)),
        field("procedures.field.way", offerIn(html("select", { name: "way" }), ways)),
      ),
      field("procedures.field.added", prose(), t("procedures.field.added.hint")),
    ],
    line: ({ train, text, way }) => act`order compose ${train}` + typed(text) + option("way", way),
  };
}

function reportForm({ plan }, train) {
  const { reports } = plan.site.procedures;
  const kind = choice("kind", titled(reports));
  const minutes = optional("takes", { type: "number", min: 1, max: 1440 });
  const takes = field("procedures.field.takes", minutes);
  const offerTime = () => (takes.hidden = minutes.disabled = !reports.find(({ id }) => id === kind.value).timed);
  kind.addEventListener("change", offerTime);
  offerTime();
  return {
    fields: [
      field("procedures.field.kind", kind),
      field("procedures.field.place", choice("place", Object.entries(plan.places).sort(), placeOfTrain(train))),
      field("procedures.field.text", prose()),
      takes,
      field("procedures.field.reporter", optional("by")),
    ],
    line: (given) => act`report ${given.kind} ${given.place}` + typed(given.text) + option("by", given.by) + option("takes", given.takes),
  };
}

function vehicleForm({ plan }, train) {
  const { vehicleTracks } = plan.site.procedures;
  const near = vehicleTracks.find((name) => placeOf(name) === placeOfTrain(train));
  return {
    fields: [
      field("procedures.field.track", choice("track", vehicleTracks.map((name) => [name, plan.placed(name, "track")]), near)),
      field("procedures.field.vehicle", input("vehicle", { maxlength: 20, ...KEPT })),
    ],
    line: ({ track, vehicle }) => act`vehicle leave ${track}` + typed(vehicle),
  };
}

const FORMS = {
  permit: { verb: "permit ask", build: permitForm, needs: "permits" },
  order: { verb: "order compose", build: orderForm },
  report: { verb: "report", build: reportForm, needs: "reports" },
  vehicle: { verb: "vehicle leave", build: vehicleForm, needs: "vehicleTracks" },
};

/** The ids of those that the site has, and the role may send. */
export function offeredForms({ user, plan }) {
  const isOffered = ({ verb, needs }) => user.mayDo(verb) && (!needs || plan.site.procedures[needs].length > 0);
  return Object.keys(FORMS).filter((id) => isOffered(FORMS[id]));
}

/** `train` is the one that the page is about, if any. */
export const describeForm = (desk, id, train) => ({ id, title: t(`procedures.form.${id}`), ...FORMS[id].build(desk, train) });
