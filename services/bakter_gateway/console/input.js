// Turns clicks and keys on the diagram into the choice of a route, or a menu.

import { hasMenu } from "./offers.js";

export function listenToDiagram(frame, { routing, menu }) {
  const elementAt = (event) => event.target.closest("[data-kind]");

  function choose(element, byKeyboard) {
    const { signal, exits } = routing.choice ?? {};
    const isNewSignal = element?.dataset.kind === "signal" && element !== signal;
    // A track that is not lit is sent too, so that the answer says why nothing happened.
    if (exits?.has(element) || (signal && element?.dataset.kind === "track")) {
      routing.finish(element);
    } else if (isNewSignal && (routing.begin(element) || routing.begin(element, "shunt"))) {
      if (byKeyboard) focusAnExit();
    } else if (element && hasMenu(element) && (!signal || element.dataset.kind === "signal")) {
      menu.open(element);
    } else {
      routing.cancel();
    }
  }

  function focusAnExit() {
    [...routing.choice.exits].find((exit) => exit.hasAttribute("tabindex"))?.focus();
  }

  function openMenu(event) {
    const element = elementAt(event);
    if (!element || !hasMenu(element)) return;
    event.preventDefault();
    menu.open(element);
  }

  frame.addEventListener("click", (event) => choose(elementAt(event), false));
  frame.addEventListener("contextmenu", openMenu);
  frame.addEventListener("keydown", (event) => {
    if (event.key === "F10" && event.shiftKey) openMenu(event);
    if (!["Enter", " "].includes(event.key)) return;
    event.preventDefault();
    choose(elementAt(event), true);
  });
  document.addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    menu.close();
    routing.cancel();
  });
}
