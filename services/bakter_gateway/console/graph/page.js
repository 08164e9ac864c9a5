import en from "./language-en.js";
import hu from "./language-hu.js";
import { GraphView } from "./view.js";

export default {
  id: "graph",
  icon: "M3 3v18h18M6 5l5 6h3l6 7M7 18l12-13",
  texts: { en, hu },
  styles: new URL("graph.css", import.meta.url),
  isOffered: (user) => user.mayCall("GetTrainGraph"),
  create: (root, desk) => new GraphView(root, desk),
};
