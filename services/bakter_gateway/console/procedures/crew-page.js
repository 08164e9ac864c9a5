// Its texts and styles come with the procedures' page.

import { CrewView } from "./crew-view.js";

export default {
  id: "crew",
  icon: "M7 3h10v18H7zM11 18h2",
  isOffered: (user, site) => Boolean(site.procedures),
  create: (root, desk) => new CrewView(root, desk),
};
