// The route setter's switch, and the state of each place's equipment.

import { inWords } from "./diagram.js";
import { $, html, refill } from "./dom.js";
import { t } from "./language.js";

export function renderSwitches({ plan, state, answers, menu }) {
  const [setter] = state.words("setter", plan.site.id);
  const isWorked = ({ dataset }) => dataset.kind === "signal" || dataset.worked === "remote";
  const worked = plan.all("signal", "point").filter(isWorked);
  const equipment = Object.keys(plan.places)
    .filter((place) => worked.some(({ dataset }) => dataset.name.startsWith(`${place}/`)))
    .sort()
    .map((place) => [place, state.words("equipment", place)]);

  function switchSetter() {
    const wanted = setter === "on" ? "off" : "on";
    answers.send(`setter ${wanted}`, () => `${t("kind.setter")} – ${t(`act.switch.${wanted}`)}`);
  }

  function equipmentButton([place, words]) {
    const attributes = { "data-kind": "equipment", "data-name": place, "data-state": words.join(" ") };
    return html(
      "button",
      { ...attributes, "aria-haspopup": "menu", onclick: (event) => menu.open(event.currentTarget) },
      `${equipment.length > 1 ? plan.places[place] : t("kind.equipment")}: `,
      html("strong", {}, inWords("equipment", words)),
    );
  }

  refill($("#switches"), [plan.site.id, setter, equipment], () => [
    html(
      "button",
      { id: "setter", role: "switch", "aria-checked": setter === "on", "data-state": setter, onclick: switchSetter },
      `${t("kind.setter")}: `,
      html("strong", {}, inWords("setter", [setter])),
    ),
    ...equipment.map(equipmentButton),
  ]);
}
