// The half of audit.py that runs in the page.

(() => {
  const SMALLEST_TEXT_PX = 9;
  const SLACK_PX = 1;

  const scope = () => document.querySelector("dialog:modal") ?? document.body;
  const isSeen = (element) => element.checkVisibility({ opacityProperty: true, visibilityProperty: true });
  const ancestors = (element) => (element ? [element, ...ancestors(element.parentElement)] : []);
  const named = (element) => `“${element.textContent.trim().slice(0, 40)}” (${element.localName} in #${element.closest("[id]")?.id})`;

  /** Each line of text, as the box of its letters. A line's own box has room above and below them. */
  function* lines() {
    const walker = document.createTreeWalker(scope(), NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
      const element = walker.currentNode.parentElement;
      // A box of one pixel holds text that is only for a screen reader.
      if (!walker.currentNode.data.trim() || !isSeen(element) || ancestors(element).some((each) => each.offsetWidth === 1)) continue;
      const range = new Range();
      range.selectNode(walker.currentNode);
      for (const { left, right, top, bottom, height } of range.getClientRects()) {
        if (right > left) yield { element, left, right, top: top + height * 0.2, bottom: bottom - height * 0.2 };
      }
    }
  }

  /** Trims the line to what is on view. Scrolling down is usual, but only a drawing may need to be moved sideways. */
  function trim(line) {
    let isCut = false;
    let scrolls = false;
    const pans = Boolean(line.element.closest("#frame, [data-pans]"));
    for (const box of ancestors(line.element)) {
      const { overflowX, overflowY, position, display, textOverflow } = getComputedStyle(box);
      if ((overflowX !== "visible" || overflowY !== "visible") && display !== "inline") {
        const edge = box.getBoundingClientRect();
        scrolls ||= ["auto", "scroll"].includes(overflowY);
        const isToldInFull = textOverflow === "ellipsis" && box.closest("[title]");
        isCut ||= !isToldInFull && (line.left < edge.left - SLACK_PX || line.right > edge.right + SLACK_PX);
        isCut ||= !scrolls && (line.top < edge.top - SLACK_PX || line.bottom > edge.bottom + SLACK_PX);
        for (const side of ["left", "top"]) line[side] = Math.max(line[side], edge[side]);
        for (const side of ["right", "bottom"]) line[side] = Math.min(line[side], edge[side]);
      }
      if (["fixed", "sticky"].includes(position)) line.floatsIn ??= box;
      if (position === "fixed") break;
    }
    return !pans && (isCut || line.left < -SLACK_PX || Math.min(line.right - line.left, line.right - innerWidth) > SLACK_PX);
  }

  function sizeOf(element) {
    const matrix = element.getScreenCTM?.();
    return parseFloat(getComputedStyle(element).fontSize) * (matrix ? Math.hypot(matrix.a, matrix.b) : 1);
  }

  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > SLACK_PX && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > SLACK_PX;

  function layout() {
    const all = [...lines()];
    const faults = all.filter(trim).map(({ element }) => `cut off: ${named(element)}`);
    all.forEach((a, index) => {
      if (sizeOf(a.element) < SMALLEST_TEXT_PX) faults.push(`too small, at ${sizeOf(a.element).toFixed(1)} px: ${named(a.element)}`);
      for (const b of all.slice(index + 1)) {
        // A table's head and a menu are meant to cover what is under them.
        if (a.element !== b.element && a.floatsIn === b.floatsIn && overlap(a, b)) faults.push(`${named(a.element)} overlaps ${named(b.element)}`);
      }
    });
    return [...new Set(faults)];
  }

  async function accessibility() {
    // What blinks is judged at its brightest.
    for (const animation of document.getAnimations()) animation.cancel();
    const { violations } = await axe.run({ resultTypes: ["violations"], preload: false });
    return violations
      .filter(({ impact }) => ["serious", "critical"].includes(impact))
      .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.target}: ${node.failureSummary.split("\n")[1].trim()}`));
  }

  let reached = new Set();
  let isRound = false;
  addEventListener("focusin", ({ target }) => {
    isRound ||= reached.size > 1 && target === reached.values().next().value;
    reached.add(target);
  });

  function unreached() {
    if (document.activeElement !== document.body) reached.add(document.activeElement);
    const points = (element) => getComputedStyle(element).cursor === "pointer";
    const isControl = (element) => element.matches("a[href], button, input, select, textarea") || (points(element) && !points(element.parentElement));
    const holdsStop = (element) => [...reached].some((stop) => element?.contains(stop));
    // Arrow keys move on from a group's one Tab stop.
    const groupOf = (element) => element.matches('[tabindex="-1"], [type="radio"], tr:has([tabindex="-1"])') && element.closest("table, ul, ol, svg, fieldset, [role=tablist]");
    return [...scope().querySelectorAll("*")]
      .filter((element) => isSeen(element) && isControl(element) && !element.closest(":disabled, [inert], [data-mouse-only]"))
      .filter((element) => !holdsStop(element) && !holdsStop(groupOf(element) || null))
      .map((element) => `out of the keyboard's reach: ${named(element)}`);
  }

  window.audit = {
    layout,
    accessibility,
    unreached,
    drawn: () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))),
    // With one stop, the focus never moves.
    hasGoneRound: () => isRound || reached.size < 2,
    startTabbing() {
      [reached, isRound] = [new Set(), false];
    },
  };
})();
