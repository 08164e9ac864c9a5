import en from "./language-en.js";
import hu from "./language-hu.js";
import { HotboxView } from "./view.js";

export default {
  id: "hotbox",
  icon: "M10 14V5a2 2 0 0 1 4 0v9a4 4 0 1 1-4 0M12 9v8M17 6h3M17 10h3",
  texts: { en, hu },
  styles: new URL("hotbox.css", import.meta.url),
  isOffered: (user, site) => site.detectors.length > 0,
  create: (root, desk) => new HotboxView(root, desk),
};
