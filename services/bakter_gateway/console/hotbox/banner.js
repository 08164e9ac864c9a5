// HB-10: every open hot-box alarm, above every page. Only closing its sheet takes one away.

import { Attempt } from "../attempt.js";
import { $, html, refill } from "../dom.js";
import { addressOf } from "../frame/address.js";
import { t } from "../language.js";
import { act } from "../names.js";
import { levelBadge, stageName, trainName } from "./words.js";

export class Banner {
  #desk;
  #attempt;

  constructor(desk) {
    this.#desk = desk;
    this.#attempt = new Attempt(desk, () => this.#attempt.withdraw());
    $("#hotbox-banner").append(this.#attempt.element);
  }

  render() {
    const { lookout, link, plan, user } = this.#desk;
    const isListedBelow = ({ site }) =>
      document.body.dataset.page === "hotbox" && site === plan.site.id && this.#desk.state.all("hotbox").length;
    const alarms = lookout.open().filter((alarm) => alarm.sounding || !isListedBelow(alarm));
    const isSounding = alarms.some(({ sounding }) => sounding);
    if (!isSounding) this.#attempt.withdraw();
    this.#attempt.render();
    $("#hotbox-banner").hidden = !alarms.length;
    refill($("#hotbox-banner ul"), [alarms, user.role], () => alarms.map((alarm) => this.#row(alarm)));
    $("#hotbox-blind").hidden = !lookout.isBlind || link !== "live";
  }

  #row(alarm) {
    const { sites, user } = this.#desk;
    // Another alarm's button may move under the second click of a double click.
    const acknowledge = ({ detail }) => detail < 2 && this.#attempt.send(alarm.site, act`alarm acknowledge ${alarm.alarm}`);
    const details = [trainName(alarm), sites.find(({ id }) => id === alarm.site).name, stageName(alarm)];
    return html(
      "li",
      { class: alarm.sounding ? "sounding" : "" },
      html("strong", {}, t(alarm.sounding ? "hotbox.sounding" : "hotbox.open", alarm)),
      levelBadge(alarm),
      html("span", { class: "what" }, details.join(" · ")),
      html("a", { href: addressOf(alarm.site, "hotbox", alarm.id) }, t("hotbox.show")),
      alarm.sounding && user.mayDo("alarm acknowledge") && html("button", { onclick: acknowledge }, t("act.acknowledge")),
    );
  }
}
