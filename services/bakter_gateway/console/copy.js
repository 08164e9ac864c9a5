// A page opened with ?training=ID works that private copy, and never a live site. Only a new load changes that.

export const COPY = new URLSearchParams(location.search).get("training");

/** About the person, or about the training itself. None of them reads or works a site. */
const OUTSIDE_THE_COPY = ["LogOut", "ChangePassword", "GetTraining", "BeginTraining", "EndTraining", "ExportTraining"];

export function pathOf(method) {
  if (COPY === null || OUTSIDE_THE_COPY.includes(method)) return `/api/v1/${method}`;
  // A browser would resolve an id of dots, and so lead out of the copy.
  return `/api/v1/training/${/^\w+$/.test(COPY) ? COPY : "none"}/${method}`;
}
