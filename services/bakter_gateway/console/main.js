// Follows the site that the address names, and keeps trying for as long as the page is open.

import { RETRY_MS, call, linkAfter, watch } from "./api.js";
import { COPY } from "./copy.js";
import { Desk } from "./desk.js";
import { readAddress } from "./frame/address.js";
import { Frame } from "./frame/frame.js";
import { listenToLogin } from "./frame/login.js";
import { PAGES } from "./pages.js";
import { Plan } from "./plan.js";
import { Strip } from "./training/strip.js";

const desk = new Desk(() => {
  frame.render();
  strip?.render();
});
const frame = new Frame(desk, PAGES);
const strip = COPY === null ? null : new Strip(desk);
let following = new AbortController();
let shownSite = "";

/** Each with the names of its hot-box detectors. */
async function listSites() {
  const [{ sites }, { elements }] = await Promise.all([call("ListSites"), call("Show", { kind: "detector" })]);
  return sites.map((site) => ({ ...site, detectors: elements.filter((each) => each.site === site.id).map(({ name }) => name) }));
}

/** All is fetched anew each time, since the role or a restarted server's site file may have changed. */
async function connect(signal) {
  const [caller, sites] = await Promise.all([call("WhoAmI"), listSites()]);
  signal.throwIfAborted();
  // Nothing that one person has seen or typed is left for the next.
  if (desk.user.name && desk.user.name !== caller.name) location.reload();
  else desk.user.become(caller);
  desk.sites = sites;
  if (!sites.length) throw Object.assign(new Error("no site"), { link: "siteless" });
  const { id, detectors } = sites.find((site) => site.id === readAddress().site) ?? sites[0];
  const site = await call("GetSite", { site: id });
  signal.throwIfAborted();
  Object.assign(site.site, { detectors, procedures: site.procedures });
  const description = JSON.stringify([site.site, site.svg, site.routes?.map((route) => route.id)]);
  if (description !== shownSite) desk.show(new Plan(site));
  shownSite = description;
  frame.navigate();
  await watch(id, signal, (message) => {
    desk.receive(message);
    frame.receive(message);
  });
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
      desk.setLink(error.link ?? linkAfter(error));
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}

// The stream goes on from page to page, so that no alarm is missed.
addEventListener("hashchange", () => (readAddress().site === desk.plan?.site.id ? frame.navigate() : follow()));
listenToLogin(desk, follow);
follow();
