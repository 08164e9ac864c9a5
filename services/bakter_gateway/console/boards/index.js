// Lists the public boards.

import { $, html } from "../dom.js";

const { sites } = await (await fetch("/boards/index.json")).json();
const link = (site, place) => html("a", { href: `/boards/${site.id}/${encodeURIComponent(place.id)}` }, place.name);
$("#sites").append(...sites.map((site) => html("section", {}, html("h2", {}, site.name), ...site.places.map((place) => link(site, place)))));
