// Each place with its board, its arrow and its loudspeaker zones.

import { html, refill } from "../dom.js";
import { said, t } from "../language.js";
import { act, short } from "../names.js";

export const zoneName = ({ name, label }) => said(label) || short(name);

export class Places {
  element = html("div", { class: "scroll live" });
  #desk;
  #send;

  constructor(desk, send) {
    this.#desk = desk;
    this.#send = send;
  }

  render(places) {
    const { state, plan, user } = this.#desk;
    const shown = places.map((place) => ({
      ...place,
      arrow: place.leftTrack && state.words("arrow", place.id),
      loudspeakers: place.zones.length > 0 && state.words("loudspeakers", place.id)[0],
      zones: place.zones.map((zone) => ({ ...zone, state: state.words("zone", zone.name)[0] })),
    }));
    refill(this.element, [plan.site.id, user.name, shown], () => shown.map((place) => this.#place(place)));
  }

  #place(place) {
    const href = `/boards/${this.#desk.plan.site.id}/${encodeURIComponent(place.id)}`;
    return html(
      "section",
      { "data-place": place.id },
      html("div", { class: "passengers-row" }, html("h2", {}, place.name), html("a", { href, target: "_blank" }, t("passengers.board"))),
      place.arrow && this.#arrow(place),
      place.loudspeakers && this.#loudspeakers(place),
      ...place.zones.map(({ state, ...zone }) =>
        html("div", { class: "passengers-row" }, zoneName(zone), html("span", { "data-state": state }, t(`passengers.zone.${state}`))),
      ),
    );
  }

  #arrow({ id, arrow, leftTrack, rightTrack }) {
    const [side, mode] = [arrow[0], arrow.at(-1)];
    const pressed = mode === "auto" ? "auto" : mode === "by-hand" && (side === "dark" ? "clear" : side);
    const labels = { left: `← ${leftTrack}`, right: `${rightTrack} →`, clear: t("passengers.arrow.clear"), auto: t("passengers.arrow.follow") };
    const button = ([setting, label]) =>
      html("button", { type: "button", "aria-pressed": setting === pressed, onclick: () => this.#send(act`arrow ${id} ${setting}`) }, label);
    return html(
      "div",
      { class: "passengers-arrow" },
      html("strong", { "data-state": side }, labels[side] ?? t(`passengers.arrow.${side}`)),
      side !== "unknown" && html("small", {}, t(`passengers.arrow.${mode}`)),
      this.#desk.user.mayDo("arrow") && html("div", { class: "group" }, ...Object.entries(labels).map(button)),
    );
  }

  #loudspeakers({ id, loudspeakers }) {
    const next = loudspeakers === "out" ? "working" : "out";
    return html(
      "div",
      { class: "passengers-row" },
      html("span", { "data-state": loudspeakers }, t(`passengers.loudspeakers.${loudspeakers}`)),
      this.#desk.user.mayDo("loudspeakers") &&
        html("button", { type: "button", onclick: () => this.#send(act`loudspeakers ${id} ${next}`) }, t(`passengers.record.${next}`)),
    );
  }
}
