// One alarm's sheet: what is wrong, the checklist, the readings, and the measures taken.

import { download } from "../api.js";
import { html, refill, setText } from "../dom.js";
import { explain } from "../frame/forms.js";
import { said, stateWord, t } from "../language.js";
import { Checklist } from "./checklist.js";
import { Readings } from "./readings.js";
import { levelBadge, stageName, trainName } from "./words.js";

const MOST_DEFECTS_UNFOLDED = 4;

export class Sheet {
  #desk;
  #checklist;
  #readings = new Readings();
  #head = html("div", { class: "bar live" });
  #problem = html("p", { class: "problem", role: "alert" });
  #defects = html("div", {});
  #measures = html("div", {});

  constructor(desk, key) {
    this.#desk = desk;
    this.#checklist = new Checklist(desk, key);
    const facts = html("div", { class: "hotbox-facts" }, this.#defects, this.#readings.element, this.#measures);
    this.element = html("article", { class: "hotbox-sheet" }, this.#head, this.#problem, this.#checklist.element, facts);
  }

  render(sheet) {
    const { id, train, stage, stop, escalations, measures } = sheet;
    refill(this.#head, [train, stage, stop, escalations], () => [
      levelBadge(sheet),
      html("h2", {}, `${id} · ${trainName(sheet)}`),
      html("strong", { class: "hotbox-stage", "data-stage": stage }, stageName(sheet)),
      said(stop) && html("span", {}, t("hotbox.stop", { stop: said(stop) })),
      escalations && html("strong", { class: "problem" }, t("hotbox.escalated", { count: escalations })),
      html("button", { class: "apart", onclick: () => this.#export(id) }, t("hotbox.pdf")),
    ]);
    refill(this.#defects, [sheet.defects, train], () => this.#defectList(sheet));
    const measure = ({ time, text }) => html("li", {}, html("time", {}, this.#desk.plan.time(time)), said(text));
    refill(this.#measures, measures, () => [html("h3", {}, t("hotbox.measures")), html("ol", {}, ...measures.map(measure))]);
    this.#readings.render(sheet);
    this.#checklist.render(sheet);
  }

  #defectList({ defects, passage, detector, raised, train }) {
    const { plan } = this.#desk;
    const list = (some) => html("ul", {}, ...some.map((defect) => html("li", {}, levelBadge(defect), said(defect.text))));
    const folded = defects.slice(MOST_DEFECTS_UNFOLDED);
    const passed = [
      t("named.detector", { name: plan.label(detector, "detector") }),
      plan.time(passage.time || raised),
      stateWord("direction", passage.direction),
      t("hotbox.axles", { count: passage.axles.length }),
      passage.speed && t("aspect.speed", { speed: Math.round(passage.speed) }),
      passage.train && passage.train !== train && t("hotbox.claimed", passage),
      passage.rola && "ROLA",
      Number.isFinite(passage.ambient) && t("hotbox.ambient", { degrees: Math.round(passage.ambient) }),
    ];
    return [
      html("h3", {}, t("hotbox.defects")),
      list(defects.slice(0, MOST_DEFECTS_UNFOLDED)),
      folded.length && html("details", {}, html("summary", {}, t("hotbox.more", { count: folded.length })), list(folded)),
      html("small", {}, passed.filter(Boolean).join(" · ")),
    ];
  }

  async #export(id) {
    setText(this.#problem, "");
    try {
      await download("ExportSheet", { site: this.#desk.plan.site.id, id, language: document.documentElement.lang });
    } catch (error) {
      setText(this.#problem, explain(error));
    }
  }
}
