// The choice of a site in the header: tabs while they fit, and otherwise a list.

import { $, html, option, refill } from "../dom.js";
import { t } from "../language.js";

const MOST_TABS = 12;
const [tabs, list] = [$("#sites"), $("#site-list")];

/** The tabs keep their room while they are not shown, so the answer does not depend on itself. */
function fit() {
  const fits = tabs.children.length > 0 && tabs.scrollWidth <= tabs.clientWidth;
  tabs.classList.toggle("crowded", !fits);
  list.hidden = fits || !list.children.length;
}

new ResizeObserver(fit).observe(tabs);
list.addEventListener("change", () => location.assign(list.value));

/** `open` is the id of the site that is shown, if one is. */
export function renderSites(sites, open, addressAt) {
  const model = [open, sites.map((site) => [site.name, addressAt(site)])];
  refill(tabs, model, () => {
    queueMicrotask(fit);
    const tab = (site) => html("a", { href: addressAt(site), "aria-current": site.id === open && "page" }, site.name);
    return sites.length > MOST_TABS ? [] : sites.map(tab);
  });
  refill(list, model, () => [
    !open && html("option", { selected: "", disabled: "" }, t("sites.every")),
    ...sites.map((site) => option(addressAt(site), site.name, site.id === open)),
  ]);
}
