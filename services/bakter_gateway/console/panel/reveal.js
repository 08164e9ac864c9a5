// Takes the operator to the thing that an alarm or a hold is about.

import { $$ } from "../dom.js";
import { addressOf } from "../frame/address.js";
import { bringIntoView } from "../input.js";
import { hasMenu } from "../offers.js";

const ON_THE_PANEL = ["signal", "point", "track", "crossing", "line", "detector", "equipment", "route", "train"];
const ON_OTHER_PAGES = { permit: ["procedures", "permits"], order: ["procedures", "orders"], task: ["procedures"], book: ["books"] };

/** Nothing, if no page shows it. */
export function addressOfSubject(site, { elementKind: kind, element }) {
  if (kind === "hotbox") return addressOf(site, "hotbox", element);
  if (ON_THE_PANEL.includes(kind)) return addressOf(site, "panel", kind, element);
  return ON_OTHER_PAGES[kind] && addressOf(site, ...ON_OTHER_PAGES[kind]);
}

function find(plan, kind, name) {
  if (kind === "route") return plan.find(plan.routes.get(name)?.entry, "signal");
  const shown = $$("#page-panel [data-kind]").filter((element) => element.checkVisibility());
  const named = shown.find(({ dataset }) => dataset.kind === kind && dataset.name === name);
  return named ?? (kind === "track" ? shown.find(({ dataset }) => dataset.section === name) : undefined);
}

export function reveal({ plan, menu }, kind, name) {
  const element = find(plan, kind, name);
  if (!element) return;
  bringIntoView(element);
  if (hasMenu(element)) menu.open(element);
}
