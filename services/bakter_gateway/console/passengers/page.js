import en from "./language-en.js";
import hu from "./language-hu.js";
import { PassengersView } from "./view.js";

export default {
  id: "passengers",
  icon: "M4 9v6h4l5 4V5L8 9zM16 9a4 4 0 0 1 0 6M19 6a8 8 0 0 1 0 12",
  texts: { en, hu },
  styles: new URL("passengers.css", import.meta.url),
  create: (root, desk) => new PassengersView(root, desk),
};
