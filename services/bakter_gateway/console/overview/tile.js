// One site's tile: in full where there is room, and as a name with its figures among many.

import { html } from "../dom.js";
import { addressOf } from "../frame/address.js";
import { said, stateWord, t } from "../language.js";
import { phaseOf } from "../state.js";

/** How a site stands, worst first, each with a sign so that colour is never alone. */
export const SIGNS = { new: "!", silent: "?", open: "▲", late: "+", calm: "✓" };

export function standingOf(told) {
  if (told.unacknowledgedCount) return "new";
  if (told.silentServices.length) return "silent";
  if (told.alarmCount) return "open";
  return told.lateCount ? "late" : "calm";
}

export const delayText = (seconds) => t("trains.minutes", { minutes: Math.floor(seconds / 60) });

const timeFormats = new Map();

export function timeAt({ timezone }, seconds) {
  if (!timeFormats.has(timezone)) timeFormats.set(timezone, new Intl.DateTimeFormat("en-GB", { timeStyle: "short", timeZone: timezone }));
  return timeFormats.get(timezone).format(seconds * 1000);
}

export const figure = (key, value, tone) => html("div", { "data-figure": key, "data-tone": tone || "" }, html("dt", {}, t(`overview.${key}`)), html("dd", {}, String(value)));

/** What a silent service would count is unknown, not zero. */
function figures(told) {
  const from = (service, key, value, tone) => (told.silentServices.includes(service) ? figure(key, "?", "silent") : figure(key, value, tone));
  return html(
    "dl",
    { class: "overview-figures" },
    from("traffic", "trains", told.trainCount),
    from("traffic", "late", told.lateCount, told.lateCount && "late"),
    from("traffic", "worst", told.lateCount ? delayText(told.worstDelay) : "–", told.lateCount && "late"),
    figure("alarms", told.alarmCount, told.unacknowledgedCount ? "new" : told.alarmCount && "open"),
    from("procedures", "permits", told.permitCount),
  );
}

function trainRow(train, site) {
  const phase = train.held ? "held" : phaseOf(train);
  const isLate = train.delay >= 60;
  return html(
    "li",
    {},
    html("strong", {}, train.number),
    html("span", {}, [site.kind === "railway" ? stateWord("type", train.line) : train.line, train.headsign].filter(Boolean).join(" → ")),
    html("small", {}, stateWord("train", phase)),
    html("small", {}, phase === "expected" && train.enters && timeAt(site, train.enters)),
    isLate ? html("strong", { "data-tone": "late" }, delayText(train.delay)) : html("small", {}, t("overview.on-time")),
  );
}

function permitRow({ id, title, words }, site) {
  const stage = words.includes("overdue") ? "overdue" : words[0];
  return html(
    "li",
    {},
    html("a", { href: addressOf(site.id, "procedures", "permits") }, said(title) || id),
    html("strong", { "data-tone": { overdue: "new", asked: "late" }[stage] ?? "" }, stateWord("permit", stage)),
  );
}

function health({ silentServices }, serviceCount) {
  if (!silentServices.length) return t("overview.services", { count: serviceCount });
  const name = (service) => (service === "log" ? t("overview.log") : stateWord("service", service));
  return t("overview.silent", { services: silentServices.map(name).join(", ") });
}

export function fullTile(site, told, serviceCount) {
  const standing = standingOf(told);
  return [
    html(
      "div",
      { class: "overview-head" },
      html("h3", {}, html("a", { href: addressOf(site.id) }, site.name)),
      html("strong", { class: "overview-standing" }, `${SIGNS[standing]} ${t(`overview.standing.${standing}`)}`),
    ),
    figures(told),
    html(
      "div",
      { class: "scroll", tabindex: 0 },
      html("ul", { class: "overview-permits" }, ...told.permits.map((permit) => permitRow(permit, site))),
      html("ul", { class: "overview-trains" }, ...told.trains.map((train) => trainRow(train, site))),
    ),
    html(
      "p",
      { class: "overview-foot" },
      html("span", { "data-tone": told.silentServices.length ? "silent" : "" }, health(told, serviceCount)),
      html("span", {}, [t(`field.${site.field}`), site.timetableMadeUp && t("trains.made-up")].filter(Boolean).join(" · ")),
    ),
  ];
}

export function smallTile(site, told, serviceCount) {
  const standing = standingOf(told);
  const title = `${site.name}: ${t(`overview.standing.${standing}`)}. ${health(told, serviceCount)}`;
  return [html("a", { href: addressOf(site.id), title }, html("strong", { class: "overview-standing" }, SIGNS[standing]), html("h3", {}, site.name)), figures(told)];
}
