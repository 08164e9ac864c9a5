// What must be seen from every page: a lost link, a silent service, and alarms that nobody has acknowledged.

import { $, $$, setAttribute, setText } from "../dom.js";
import { SHEET_ALARMS } from "../hotbox/words.js";
import { said, stateWord, t } from "../language.js";
import { addressOf } from "./address.js";

export function renderNotices(desk) {
  renderLink(desk);
  renderSilence(desk);
  desk.banner.render();
  renderAlarms(desk);
  $("#sound-blocked").hidden = !(desk.lookout.siren?.isBlocked || desk.alarms.isMuted);
}

function renderLink({ link }) {
  const live = link === "live";
  document.body.dataset.link = link;
  for (const part of $$(".live")) part.inert = !live;
  setText($("#link strong"), live ? "" : t(`link.${link}`));
  setText($("#link span"), live ? "" : t(`link.${link}.detail`));
}

/** Without the log the picture stands still. It is greyed but stays in reach, since stop orders still work. */
function renderSilence({ link, state }) {
  const silent = link === "live" ? state.silentServices : [];
  const stale = silent.includes("log");
  const services = silent.filter((name) => name !== "log").map((name) => stateWord("service", name)).join(", ");
  $("#frame").classList.toggle("stale", stale);
  $("#silent").hidden = !silent.length;
  setText($("#silent"), [stale && t("silent.log"), services && t("silent", { services })].filter(Boolean).join(" "));
}

function renderAlarms({ alarms, plan, sites }) {
  // Those of a hot box have their own banner.
  const waiting = alarms.waiting().filter(({ kind }) => !SHEET_ALARMS.includes(kind));
  const [first] = waiting;
  $("#alarm-notice").hidden = !first || document.body.dataset.page === "panel";
  if (!first) return;
  const where = first.site === plan.site.id ? plan.time(first.raised) : sites.find(({ id }) => id === first.site).name;
  setText($("#alarm-notice .count"), t("notice.alarms", { count: waiting.length }));
  setText($("#alarm-notice .what"), `${where} · ${said(first.text)}`);
  setAttribute($("#alarm-notice a"), "href", addressOf(first.site));
}
