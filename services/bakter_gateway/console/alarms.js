// One list of the open alarms at all the person's sites: those that nobody has acknowledged first, then by priority.
// The other sites are polled, since a browser allows only a few streams to one server.

import { explained } from "./answers.js";
import { call } from "./api.js";
import { $, html, refill, setAttribute, setText } from "./dom.js";
import { SHEET_ALARMS } from "./hotbox/words.js";
import { said, t } from "./language.js";
import { act, placeOf } from "./names.js";
import { Chime, isSoundBlocked } from "./panel/chime.js";
import { addressOfSubject } from "./panel/reveal.js";

const POLL_MS = 1500;
const USUAL_PRIORITY = 2;

export class Alarms {
  #desk;
  #chime = new Chime();
  #polled = { alarms: [], incompleteSites: [] };
  #nextPoll = 0;

  constructor(desk) {
    this.#desk = desk;
    $("#alarms-tall").addEventListener("click", ({ currentTarget }) => {
      setAttribute(currentTarget, "aria-pressed", String($("#page-panel").classList.toggle("tall-alarms")));
    });
  }

  /** Each with its `site`. */
  open() {
    const { plan, state, sites } = this.#desk;
    const here = state.all("alarm").map((alarm) => ({ ...alarm, site: plan.site.id, nextStep: nextTask(alarm, state) ?? alarm.nextStep }));
    const isElsewhere = ({ site }) => site !== plan?.site.id && sites.some(({ id }) => id === site);
    const elsewhere = this.#polled.alarms.filter(isElsewhere).map(({ site, alarm }) => ({ ...alarm, site }));
    // A service of an older version gives no priority.
    const all = [...here, ...elsewhere].map((alarm) => ({ ...alarm, priority: alarm.priority || USUAL_PRIORITY }));
    const isHotBox = ({ kind }) => SHEET_ALARMS.includes(kind);
    return all.sort((a, b) => a.acknowledged - b.acknowledged || a.priority - b.priority || isHotBox(b) - isHotBox(a) || b.raised - a.raised);
  }

  waiting() {
    return this.open().filter((alarm) => !alarm.acknowledged);
  }

  /** Called for each message of the stream, since a tab in the background draws nothing and has slow timers. */
  announce() {
    const { plan, sites, user } = this.#desk;
    const waiting = this.waiting();
    this.#chime.follow(waiting.filter(({ kind }) => !SHEET_ALARMS.includes(kind)), user.mayDo("alarm acknowledge"));
    document.title = `${waiting.length ? `(${waiting.length}) ` : ""}${plan.site.name} – Bakter`;
    if (sites.length > 1 && performance.now() >= this.#nextPoll) this.#poll();
  }

  /** No alarm can arrive now, and someone who is not looking would take that for calm. */
  announceLostLink() {
    this.#chime.fallSilent();
    document.title = `${t("link.lost")} – ${this.#desk.plan.site.name} – Bakter`;
  }

  /** An alarm waits, and the browser will not let it sound. */
  get isMuted() {
    return isSoundBlocked() && this.waiting().length > 0;
  }

  async #poll() {
    this.#nextPoll = Infinity;
    const unknown = { alarms: this.#polled.alarms, incompleteSites: this.#desk.sites.map(({ id }) => id) };
    this.#polled = await call("ListAlarms").catch(() => unknown);
    this.#nextPoll = performance.now() + POLL_MS;
    this.#desk.changed();
  }

  render() {
    const { plan, sites, user } = this.#desk;
    const alarms = this.open();
    const waiting = alarms.filter((alarm) => !alarm.acknowledged);
    const unheard = sites.filter(({ id }) => id !== plan.site.id && this.#polled.incompleteSites.includes(id)).map(({ name }) => name);
    setAttribute($("#alarms"), "data-priority", String(waiting[0]?.priority ?? ""));
    $("#alarms .count").hidden = !waiting.length;
    setText($("#alarms .count"), t("alarms.new", { count: waiting.length }));
    setText($("#alarms .aside"), alarms.length > 1 ? t("alarms.open", { count: alarms.length }) : "");
    refill($("#alarms ul"), [alarms, unheard, user.role, plan.site.id], () => [
      unheard.length > 0 && html("li", { class: "unheard" }, t("alarms.incomplete", { sites: unheard.join(", ") })),
      ...(alarms.length ? alarms.map((alarm) => this.#row(alarm)) : [html("li", { class: "empty" }, t("alarms.none"))]),
    ]);
    const marked = new Set(waiting.filter(({ site }) => site === plan.site.id).map(({ elementKind, element }) => plan.find(element, elementKind)));
    for (const element of plan.all("signal", "point", "crossing", "line", "detector")) element.classList.toggle("alarmed", marked.has(element));
  }

  #row(alarm) {
    const { plan, sites, answers, user } = this.#desk;
    const { site, priority, acknowledged, nextStep } = alarm;
    const { name, timezone } = sites.find(({ id }) => id === site) ?? plan.site;
    const where = site === plan.site.id ? (plan.places[placeOf(alarm.element ?? "")] ?? "") : name;
    const address = addressOfSubject(site, alarm);
    const lift = () => answers.send(act`hotbox lift`, () => t("hotbox.lift"), site);
    const acknowledge = async ({ detail }) => {
      // Another alarm's button may move under the second click of a double click.
      if (detail > 1) return;
      await answers.send(act`alarm acknowledge ${alarm.id}`, () => `${t("act.acknowledge")} – ${said(alarm.text)}`, site);
      if (site !== plan.site.id) this.#poll();
    };
    const onkeydown = (event) => event.repeat && event.key === "Enter" && event.preventDefault();
    return html(
      "li",
      { "data-priority": priority, "data-status": acknowledged ? "acknowledged" : "new" },
      html(
        "div",
        { class: "summary" },
        html("strong", { class: "priority" }, `${priority} ${t(`alarm.priority.${priority}`)}`),
        html("time", {}, new Date(alarm.raised * 1000).toLocaleTimeString("en-GB", { timeZone: timezone })),
        html("span", { class: "what", title: where }, where),
        address && html("a", { href: address, "data-subject": `show ${site} ${alarm.id}` }, t("alarm.show")),
        !acknowledged && user.mayDo("alarm acknowledge")
          ? html("button", { onclick: acknowledge, onkeydown, "data-subject": `acknowledge ${site} ${alarm.id}` }, t("act.acknowledge"))
          : html("span", { class: "status" }, t(acknowledged ? "alarm.acknowledged" : "alarm.new")),
      ),
      explained(alarm),
      nextStep && html("p", { class: "next" }, html("b", {}, `${t("alarm.next")} `), said(nextStep)),
      alarm.kind === "stray-hold" && user.mayDo("hotbox lift") && html("button", { class: "caution", onclick: lift }, t("hotbox.lift")),
    );
  }
}

/** A hot box's sheet knows better than its kind what is next. */
function nextTask({ elementKind, element }, state) {
  const sheet = elementKind === "hotbox" && state.all("hotbox").find(({ id }) => id === element);
  return sheet?.tasks?.find(({ due }) => due)?.title;
}
