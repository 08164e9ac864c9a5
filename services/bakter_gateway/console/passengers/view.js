// The passengers' page: each place's arrow and loudspeakers, the announcements, and a field for messages.

import { call } from "../api.js";
import { Attempt } from "../attempt.js";
import { html, setText } from "../dom.js";
import { explain } from "../frame/forms.js";
import { t } from "../language.js";
import { Announcements } from "./announcements.js";
import { Composer } from "./composer.js";
import { Places } from "./places.js";

export class PassengersView {
  #desk;
  #attempt;
  #parts;
  #announcements;
  #problem = html("p", { class: "problem", role: "alert" });
  #known = { site: null, places: [] };

  constructor(root, desk) {
    this.#desk = desk;
    this.#attempt = new Attempt(desk);
    const send = (line) => this.#attempt.send(desk.plan.site.id, line);
    const [places, composer] = [new Places(desk, send), new Composer(desk)];
    this.#announcements = new Announcements(desk, send);
    this.#parts = [places, composer, this.#announcements];
    root.append(
      html("div", { class: "passengers-side" }, places.element, this.#problem, this.#attempt.element),
      html("div", { class: "passengers-main" }, composer.element, this.#announcements.element),
    );
  }

  async show() {
    const site = this.#desk.plan.site.id;
    this.#attempt.withdraw();
    if (site !== this.#known.site) this.#announcements.player.stop();
    try {
      const { places = [] } = await call("ListPassengerPlaces", { site });
      if (site === this.#desk.plan?.site.id) this.#known = { site, places };
      setText(this.#problem, places.length ? "" : t("passengers.no-places"));
    } catch (error) {
      setText(this.#problem, explain(error));
    }
    this.#desk.changed();
  }

  receive(message) {
    this.#announcements.receive(message);
  }

  render() {
    const places = this.#known.site === this.#desk.plan.site.id ? this.#known.places : [];
    for (const part of this.#parts) part.render(places);
    this.#attempt.render();
  }

  hide() {
    this.#announcements.player.stop();
  }
}
