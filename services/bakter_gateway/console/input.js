// Turns clicks and keys on the diagram into the choice of a route, or a menu.

import { $, $$ } from "./dom.js";
import { hasMenu } from "./offers.js";
import { DIRECTIONS } from "./zoom.js";

/** Straying to the side counts this much more than going on, so that the focus keeps to its track. */
const SIDEWAYS = 3;

const anchorOf = (element) => $(".target", element) ?? element;

function middleOf(element) {
  const { x, y, width, height } = anchorOf(element).getBoundingClientRect();
  return [x + width / 2, y + height / 2];
}

function nextTo(from, [right, down], among) {
  const [x, y] = middleOf(from);
  const cost = (element) => {
    const [dx, dy] = middleOf(element).map((value, axis) => value - [x, y][axis]);
    const onward = dx * right + dy * down;
    return onward > 1 ? onward + SIDEWAYS * Math.abs(dx * down + dy * right) : Infinity;
  };
  const costs = among.map(cost);
  const least = Math.min(...costs);
  return least < Infinity ? among[costs.indexOf(least)] : null;
}

export function bringIntoView(element) {
  element.focus({ preventScroll: true });
  anchorOf(element).scrollIntoView({ block: "nearest", inline: "nearest" });
}

export function listenToDiagram(frame, { routing, menu, why }) {
  const elementAt = (event) => event.target.closest("[data-kind]");

  function choose(element, byKeyboard) {
    const { signal, exits } = routing.choice ?? {};
    const isNewSignal = element?.dataset.kind === "signal" && element !== signal;
    // A track that is not lit is sent too, so that the answer says why nothing happened.
    if (exits?.has(element) || (signal && element?.dataset.kind === "track")) {
      routing.finish(element);
    } else if (isNewSignal && (routing.begin(element) || routing.begin(element, "shunt"))) {
      if (byKeyboard) routing.focusAnExit();
    } else if (element && hasMenu(element) && (!signal || element.dataset.kind === "signal")) {
      menu.open(element);
    } else {
      routing.cancel();
    }
  }

  function openMenu(event) {
    const element = elementAt(event);
    if (!element || !hasMenu(element)) return;
    event.preventDefault();
    menu.open(element);
  }

  function move(event, from) {
    event.preventDefault();
    const among = routing.choice ? [...routing.choice.exits] : $$('[role="button"]', frame);
    const next = nextTo(from, DIRECTIONS[event.key], among);
    if (next) bringIntoView(next);
  }

  frame.addEventListener("click", (event) => choose(elementAt(event), false));
  frame.addEventListener("contextmenu", openMenu);
  frame.addEventListener("keydown", (event) => {
    const element = elementAt(event);
    if (event.key === "F10" && event.shiftKey) openMenu(event);
    if (element && DIRECTIONS[event.key] && !event.shiftKey && !event.altKey) move(event, element);
    if (event.key === "?" && element?.dataset.kind === "signal") why.ask(element.dataset.name);
    if (!["Enter", " "].includes(event.key)) return;
    event.preventDefault();
    // A key that is held down would go on from the entry to its first exit.
    if (!event.repeat) choose(element, true);
  });
  document.addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    menu.close();
    routing.cancel();
  });
}
