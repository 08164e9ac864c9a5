import en from "./language-en.js";
import hu from "./language-hu.js";
import { TrainingView } from "./view.js";

export default {
  id: "training",
  icon: "M2 9l10-5 10 5-10 5zM6 11v5c3 3 9 3 12 0v-5M22 9v6",
  texts: { en, hu },
  styles: new URL("training.css", import.meta.url),
  create: (root, desk) => new TrainingView(root, desk),
};
