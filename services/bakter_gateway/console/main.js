// Follows the site that the address names, and keeps trying for as long as the page is open.

import { RETRY_MS, call, linkAfter, watch } from "./api.js";
import { Desk } from "./desk.js";
import { $, $$, html, refill } from "./dom.js";
import { chooseLanguage, translatePage } from "./language.js";
import { showLegend } from "./legend.js";
import { Plan } from "./plan.js";

const desk = new Desk();
let following = new AbortController();
let shownSite = "";

function renderTabs(sites, current) {
  const tab = ({ id, name }) => html("a", { href: `#${id}`, "aria-current": id === current && "page" }, name);
  refill($("#sites"), [sites, current], () => sites.map(tab));
}

/** The site is fetched anew each time, since a restarted server may have another site file. */
async function connect(signal) {
  const { sites } = await call("ListSites");
  const { id } = sites.find((site) => `#${site.id}` === location.hash) ?? sites[0];
  const site = await call("GetSite", { site: id });
  signal.throwIfAborted();
  renderTabs(sites, id);
  const description = JSON.stringify([site.site, site.svg, site.routes?.map((route) => route.id)]);
  if (description !== shownSite) desk.show(new Plan(site));
  shownSite = description;
  await watch(id, signal, (message) => desk.receive(message));
}

async function follow() {
  following.abort();
  following = new AbortController();
  const { signal } = following;
  desk.setLink("connecting");
  while (!signal.aborted) {
    try {
      await connect(signal);
    } catch (error) {
      if (signal.aborted) return;
      console.debug("no link:", error);
      desk.setLink(linkAfter(error));
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}

for (const button of $$("#languages button")) {
  button.addEventListener("click", () => {
    chooseLanguage(button.lang);
    desk.changed();
  });
}
$("#zoom-in").addEventListener("click", () => desk.zoom.step(1));
$("#zoom-out").addEventListener("click", () => desk.zoom.step(-1));
$("#show-legend").addEventListener("click", () => showLegend(desk.plan?.isRailway));
addEventListener("hashchange", follow);
translatePage();
follow();
