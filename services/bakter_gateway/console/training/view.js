// A site's exercises and trainings, or one training. In a copy, always that copy's own.

import { call, download } from "../api.js";
import { $, html, refill, setText } from "../dom.js";
import { addressOf } from "../frame/address.js";
import { explain } from "../frame/forms.js";
import { said, t } from "../language.js";
import { askToEnd, askToStart } from "./dialogs.js";
import { Polled, ownTraining } from "./polled.js";
import { reportOf, table, verdict } from "./report.js";
import { copyAddress, dayOf, standing, toneOf } from "./words.js";

export class TrainingView {
  #desk;
  #list;
  #one;
  #catalogue = null;
  #failure = null;
  #isListing = false;
  #bar = html("div", { class: "bar" });
  #problem = html("p", { class: "problem", role: "alert" });
  #exercises = html("div", {});
  #trainings = html("div", {});
  #lists = html("div", { class: "training-columns" }, this.#exercises, this.#trainings);
  #report = html("div", { class: "training-columns" });

  constructor(root, desk) {
    this.#desk = desk;
    this.#list = new Polled("ListTrainings", () => desk.changed());
    this.#one = ownTraining ?? new Polled("GetTraining", () => desk.changed());
    root.append(this.#bar, this.#problem, html("div", { class: "scroll", tabindex: 0, role: "region", "data-label": "page.training" }, this.#lists, this.#report));
  }

  show([id]) {
    this.hide();
    this.#failure = null;
    this.#isListing = !ownTraining && !id;
    if (this.#isListing) this.#loadLists(this.#desk.plan.site.id);
    else if (!ownTraining) this.#one.follow({ id });
  }

  hide() {
    this.#list.stop();
    if (!ownTraining) this.#one.stop();
  }

  #loadLists(site) {
    if (this.#catalogue?.site !== site) this.#catalogue = null;
    this.#list.follow({ site });
    this.#try(async () => {
      const listed = await call("ListExercises", { site });
      if (site === this.#desk.plan.site.id) this.#catalogue = { site, ...listed };
    });
  }

  async #try(work) {
    this.#failure = await work().then(() => null, (error) => error);
    this.#desk.changed();
  }

  render() {
    const error = this.#failure ?? (this.#isListing ? this.#list : this.#one).error;
    setText(this.#problem, error ? explain(error) : "");
    this.#lists.hidden = !this.#isListing;
    this.#report.hidden = this.#isListing;
    if (this.#isListing) this.#renderLists();
    else this.#renderOne(this.#one.answer?.training);
  }

  #renderLists() {
    const { trainings } = this.#list.answer ?? {};
    const none = (key) => html("p", { class: "empty" }, t(key));
    refill(this.#bar, "lists", () => [html("h2", {}, t("page.training")), html("span", { class: "empty" }, t("training.about"))]);
    refill(this.#exercises, this.#catalogue, () => {
      const { exercises, problems = [] } = this.#catalogue ?? {};
      const cards = exercises?.length === 0 ? [none("training.no-exercises")] : (exercises ?? []).map((each) => this.#card(each));
      return [html("h3", {}, t("training.exercises")), ...cards, ...problems.map((problem) => html("p", { class: "problem" }, problem))];
    });
    refill(this.#trainings, trainings, () => [
      table("trainings", ["started", "exercise", "trainee", "result", "actions"], (trainings ?? []).map((each) => this.#row(each))),
      trainings?.length === 0 && html("section", {}, html("h3", {}, t("training.trainings")), none("training.no-trainings")),
    ]);
  }

  #card(exercise) {
    const started = async ({ id }) => {
      await this.#list.refresh();
      this.render();
      // Once the dialog has closed, and has given the focus back.
      setTimeout(() => $(`[data-training="${id}"] a`, this.#trainings)?.focus());
    };
    const onclick = () => askToStart(this.#desk, exercise, this.#catalogue.trainees, started);
    const about = [t("training.minutes", { minutes: Math.round(exercise.timeAllowed / 60) }), exercise.rules.join(", ")];
    return html(
      "article",
      { "data-exercise": exercise.id },
      html("h4", {}, said(exercise.title)),
      html("p", {}, said(exercise.brief)),
      html("small", {}, about.join(" · ")),
      html("button", { "aria-label": `${t("training.start")} ${said(exercise.title)}`, onclick }, t("training.start")),
    );
  }

  #row(training) {
    const { id, exercise, stage } = training;
    const actions = [
      stage !== "ended" && this.#copyLink(training),
      html("a", { href: addressOf(exercise.site, "training", id) }, t(stage === "ended" ? "training.report" : "training.details")),
      stage !== "ended" && html("button", { onclick: () => askToEnd(training, () => this.#list.refresh()) }, t("training.end")),
    ];
    const cells = [dayOf(training), said(exercise.title), training.trainee, verdict(toneOf(training), standing(training))];
    return html("tr", { "data-training": id }, ...[...cells, html("div", { class: "group" }, ...actions)].map((each) => html("td", {}, each)));
  }

  /** In a tab of its own, so that this one goes on sounding the live alarms. */
  #copyLink(training) {
    const key = training.trainee === this.#desk.user.name ? "training.open" : "training.watch";
    return html("a", { href: copyAddress(training), target: "_blank", class: "training-open" }, t(key));
  }

  #renderOne(training) {
    const save = (key, format) => {
      const request = () => ({ id: training.id, format, language: document.documentElement.lang });
      return html("button", { onclick: () => this.#try(() => download("ExportTraining", request())) }, t(key));
    };
    refill(this.#bar, [training?.id, training?.stage, training?.hasCopy], () => [
      !ownTraining && html("a", { href: addressOf(this.#desk.plan.site.id, "training") }, t("training.back")),
      html("h2", {}, training ? said(training.exercise.title) : t("page.training")),
      html(
        "div",
        { class: "group apart" },
        !ownTraining && training?.hasCopy && this.#copyLink(training),
        ...(training?.stage === "ended" ? [save("training.pdf", "pdf"), save("training.json", "json")] : []),
      ),
    ]);
    refill(this.#report, training ?? null, () => (training ? reportOf(training) : []));
  }
}
