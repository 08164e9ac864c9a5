import en from "./language-en.js";
import hu from "./language-hu.js";
import { ownStepCount } from "./matters.js";
import { ProceduresView } from "./view.js";

export default {
  id: "procedures",
  icon: "M9 4H5v17h14V4h-4M9 3h6v3H9zM9 13l2 2 4-4",
  texts: { en, hu },
  styles: new URL("procedures.css", import.meta.url),
  isOffered: (user, site) => Boolean(site.procedures),
  due: ownStepCount,
  create: (root, desk) => new ProceduresView(root, desk),
};
