// A passage's temperatures: the whole train as a drawing, and a few axles at a time as numbers.

import { html, refill, setAttribute } from "../dom.js";
import { t } from "../language.js";
import { drawTrain } from "./train-drawing.js";

const AXLES_IN_TABLE = 9;

/** For each part that is measured, its limits and every axle's reading. A missing or impossible one has no value. */
function lanesOf({ passage: { axles }, limits, defects }) {
  const levels = new Map(defects.toReversed().map(({ axle, part, level }) => [`${axle} ${part}`, level]));
  const parts = ["left", "right", ...(axles.some((axle) => "brake" in axle) ? ["brake"] : [])];
  const reading = (part) => (axle, index) => {
    const isWarmerBearing = part !== "brake" && axle[part] === Math.max(axle.left, axle.right);
    const level = levels.get(`${index + 1} ${part}`) ?? (isWarmerBearing && levels.get(`${index + 1} difference`));
    return level === "fault" || !Number.isFinite(axle[part]) ? { level: "fault" } : { value: axle[part], level: level || "" };
  };
  return parts.map((part) => ({
    part,
    warm: part === "brake" ? limits.brakeWarm : limits.bearingWarm,
    hot: part === "brake" ? limits.brakeHot : limits.bearingHot,
    readings: axles.map(reading(part)),
  }));
}

export class Readings {
  #sheet;
  #drawing = html("div", {});
  #table = html("table", {});
  #slider = html("input", { type: "range", min: 1, oninput: () => this.render(this.#sheet) });
  element = html("div", { class: "hotbox-readings" }, this.#drawing, this.#slider, this.#table);

  render(sheet) {
    const count = sheet.passage.axles.length;
    if (!this.#sheet) Object.assign(this.#slider, { max: count, value: sheet.defects[0].axle, hidden: count <= AXLES_IN_TABLE });
    this.#sheet = sheet;
    const middle = this.#slider.valueAsNumber;
    const first = Math.max(1, Math.min(middle - Math.floor(AXLES_IN_TABLE / 2), count - AXLES_IN_TABLE + 1));
    const last = Math.min(count, first + AXLES_IN_TABLE - 1);
    const faulty = [...new Set(sheet.defects.filter(({ level }) => level !== "fault").map(({ axle }) => axle))];
    const pick = (axle) => {
      this.#slider.value = axle;
      this.render(this.#sheet);
    };
    setAttribute(this.#slider, "aria-label", t("hotbox.slider"));
    refill(this.#drawing, first, () => [
      html("h3", {}, t("hotbox.temperatures")),
      drawTrain({ lanes: lanesOf(sheet), faulty, first, last, pick }),
      html("small", {}, t("hotbox.legend", sheet.limits)),
    ]);
    refill(this.#table, first, () => rows(lanesOf(sheet), faulty, first, last));
  }
}

function rows(lanes, faulty, first, last) {
  const numbers = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  const row = (title, cells) => html("tr", {}, html("th", { scope: "row" }, title), ...cells);
  // Rounding up could show a limit that was not reached.
  const cell = ({ value, level }) => html("td", { "data-level": level }, level === "fault" ? "?" : `${Math.floor(value)}`);
  const heading = (number) => html("th", { scope: "col" }, faulty.includes(number) ? html("strong", {}, `▼${number}`) : `${number}`);
  return [
    row(t("hotbox.axle"), numbers.map(heading)),
    ...lanes.map(({ part, readings }) => row(t(`hotbox.part.${part}`), readings.slice(first - 1, last).map(cell))),
  ];
}
