import en from "./language-en.js";
import hu from "./language-hu.js";
import { ReplayView } from "./view.js";

export default {
  id: "replay",
  icon: "M4 12a8 8 0 1 0 2.5-5.8M4 4v4h4M12 8v4l3 2",
  texts: { en, hu },
  styles: new URL("replay.css", import.meta.url),
  isOffered: (user) => user.mayCall("GetPast"),
  create: (root, desk) => new ReplayView(root, desk),
};
