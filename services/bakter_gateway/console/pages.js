// Every page, in the order of the navigation. docs/console-code.md says what a page gives and gets.

import accounts from "./accounts/page.js";
import books from "./books/page.js";
import graph from "./graph/page.js";
import hotbox from "./hotbox/page.js";
import overview from "./overview/page.js";
import panel from "./panel-page.js";
import passengers from "./passengers/page.js";
import crew from "./procedures/crew-page.js";
import procedures from "./procedures/page.js";
import replay from "./replay/page.js";
import training from "./training/page.js";

export const PAGES = [
  overview,
  panel,
  graph,
  procedures,
  crew,
  hotbox,
  passengers,
  books,
  replay,
  training,
  accounts,
];
