import en from "./language-en.js";
import hu from "./language-hu.js";
import { OverviewView } from "./view.js";

export default {
  id: "overview",
  icon: "M3 4h8v7H3zM13 4h8v7h-8zM3 13h8v7H3zM13 13h8v7h-8z",
  texts: { en, hu },
  styles: new URL("overview.css", import.meta.url),
  showsEverySite: true,
  isOffered: (user) => user.mayCall("GetOverview"),
  create: (root, desk) => new OverviewView(root, desk),
};
