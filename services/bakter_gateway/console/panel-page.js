// The panel as a page. Its markup is in index.html, and its desk works on while another page is shown.

import { $ } from "./dom.js";
import { addressOf } from "./frame/address.js";
import { showLegend } from "./legend.js";
import en from "./panel/language-en.js";
import hu from "./panel/language-hu.js";
import { reveal } from "./panel/reveal.js";

export default {
  id: "panel",
  icon: "M2 16h20M6 16l6-8h10M2 8h4",
  texts: { en, hu },
  create(root, desk) {
    /** The kind and name of what the address points to, until it has been shown. */
    let sought = [];
    $("#zoom-in").addEventListener("click", () => desk.zoom.step(1));
    $("#zoom-out").addEventListener("click", () => desk.zoom.step(-1));
    $("#zoom-fit").addEventListener("click", () => desk.zoom.fit());
    $("#show-legend").addEventListener("click", () => showLegend(desk.plan));
    return {
      show: (rest) => (sought = rest),
      receive: ({ events }) => events?.length && desk.why.refresh(),
      hide: () => desk.leavePanel(),
      render() {
        desk.renderPanel();
        if (!sought.length || desk.link !== "live") return;
        // Or the same link would do nothing the next time.
        history.replaceState(null, "", addressOf(desk.plan.site.id));
        reveal(desk, ...sought.splice(0));
      },
    };
  },
};
