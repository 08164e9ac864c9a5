// Puts each train's number beside its line, where it covers no other. One with no room goes without.

const LETTER_WIDTH = 7.6;
const HEIGHT = 15;
const TRIED_EVERY = 14;

const overlap = (a, b) => a.x < b.x + b.width + 3 && b.x < a.x + a.width + 3 && Math.abs(a.y - b.y) < HEIGHT;

/** The places along the lines, each as the start of the text's baseline: above a stop first, then beside a run. */
function* candidates(lines, width) {
  const segments = lines.flatMap((points) => points.slice(1).map((point, index) => [points[index], point]));
  for (const [[x1, y1], [x2, y2]] of segments) {
    if (y1 === y2 && x2 - x1 > width) yield { x: (x1 + x2 - width) / 2, y: y1 - 5 };
  }
  const beside = segments.flatMap(([[x1, y1], [x2, y2]]) => {
    const steps = Math.ceil(Math.hypot(x2 - x1, y2 - y1) / TRIED_EVERY);
    return Array.from({ length: steps }, (_, step) => ({
      x: x1 + ((x2 - x1) * step) / steps + 5,
      y: y1 + ((y2 - y1) * step) / steps + (y2 >= y1 ? -4 : 13),
    }));
  });
  // Not at the very start, where the line is hard to tell from the axis.
  yield* [...beside.slice(3), ...beside.slice(0, 3)];
}

/** Each train has a `text` and its `lines` of [x, y]. The first has the first choice. */
export function placeLabels(trains, { left, right, top, bottom }) {
  const placed = [];
  for (const train of trains) {
    const width = train.text.length * LETTER_WIDTH;
    for (const { x, y } of candidates(train.lines, width)) {
      const label = { x, y, width, train };
      if (x > left + 2 && x + width < right && y > top && y < bottom && !placed.some((other) => overlap(label, other))) {
        placed.push(label);
        break;
      }
    }
  }
  return placed;
}
