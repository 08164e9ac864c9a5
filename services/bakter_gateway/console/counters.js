// How often each special act has been used, as the sealed counters of a relay desk show it.

import { $, html, refill } from "./dom.js";
import { stateWord, t } from "./language.js";

export function renderCounters({ plan, state }) {
  const counts = state.all("counter").map(({ name, words }) => [name, words[0]]);
  const counter = ([name, count]) =>
    html(
      "li",
      { "data-name": name, class: count === "0" ? "" : "used" },
      `${stateWord("counter", name)} `,
      html("strong", {}, count),
    );
  $("#counters").hidden = !plan.isRailway;
  refill($("#counters ul"), counts, () => (counts.length ? counts.map(counter) : [html("li", {}, t("word.unknown"))]));
}
