// The route setter's switch, the state of each place's equipment, and a railway's visibility.

import { inWords } from "./diagram.js";
import { $, html, refill } from "./dom.js";
import { t } from "./language.js";

export function renderSwitches({ plan, state, answers, menu, user }) {
  const [setter] = state.words("setter", plan.site.id);
  const isWorked = ({ dataset }) => dataset.kind === "signal" || dataset.worked === "remote";
  const worked = plan.all("signal", "point").filter(isWorked);
  const equipment = Object.keys(plan.places)
    .filter((place) => worked.some(({ dataset }) => dataset.name.startsWith(`${place}/`)))
    .sort()
    .map((place) => [place, state.words("equipment", place)]);

  const visibility = plan.isRailway && state.words("visibility", plan.site.id);

  function switchSetter() {
    const wanted = setter === "on" ? "off" : "on";
    answers.send(`setter ${wanted}`, () => `${t("kind.setter")} – ${t(`act.switch.${wanted}`)}`);
  }

  function menuButton(kind, name, caption, words) {
    const attributes = { "data-kind": kind, "data-name": name, "data-state": words.join(" ") };
    return html(
      "button",
      { ...attributes, "aria-haspopup": "menu", onclick: (event) => menu.open(event.currentTarget) },
      `${caption}: `,
      html("strong", {}, inWords(kind, words)),
    );
  }

  refill($("#switches"), [plan.site.id, setter, equipment, visibility, user.role], () => [
    html(
      "button",
      {
        id: "setter",
        role: "switch",
        "aria-checked": setter === "on",
        "data-state": setter,
        onclick: switchSetter,
        ...(!user.mayDo("setter") && { disabled: "" }),
      },
      `${t("kind.setter")}: `,
      html("strong", {}, inWords("setter", [setter])),
    ),
    ...equipment.map(([place, words]) =>
      menuButton("equipment", place, equipment.length > 1 ? plan.places[place] : t("kind.equipment"), words),
    ),
    visibility && menuButton("visibility", plan.site.id, t("named.visibility"), visibility),
  ]);
}
