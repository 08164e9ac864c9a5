// The panel as a page. Its markup is in index.html, and its desk works on while another page is shown.

import { $ } from "./dom.js";
import { showLegend } from "./legend.js";

export default {
  id: "panel",
  icon: "M2 16h20M6 16l6-8h10M2 8h4",
  create(root, desk) {
    $("#zoom-in").addEventListener("click", () => desk.zoom.step(1));
    $("#zoom-out").addEventListener("click", () => desk.zoom.step(-1));
    $("#show-legend").addEventListener("click", () => showLegend(desk.plan));
    return { render: () => desk.renderPanel() };
  },
};
