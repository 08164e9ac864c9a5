// The train with its front at the left, and under each axle a bar for each reading, against the limits.

import { svg } from "../dom.js";
import { t } from "../language.js";

const [WIDTH, LEFT, RIGHT] = [540, 50, 510];
const [TRAIN_TOP, LANES_TOP, LANE_HEIGHT, LANE_GAP] = [20, 46, 54, 10];
const NUMBER_WIDTH = 26;

const text = (x, y, kind, words) => svg("text", { x, y, class: kind }, `${words}`);

/** Of the axles, in the order given, those whose labels have room. */
function spaced(axles, x, room) {
  const kept = [];
  for (const axle of axles) if (kept.every((other) => Math.abs(x(other) - x(axle)) >= room)) kept.push(axle);
  return kept;
}

/** `faulty` has the worst axle first. The axles from `first` to `last` are shaded, and a click on one calls `pick`. */
export function drawTrain({ lanes, faulty, first, last, pick }) {
  const count = lanes[0].readings.length;
  const pitch = (RIGHT - LEFT) / count;
  const x = (axle) => LEFT + (axle - 0.5) * pitch;
  const axles = lanes[0].readings.map((_, index) => index + 1);
  const bottom = LANES_TOP + lanes.length * (LANE_HEIGHT + LANE_GAP) - LANE_GAP;
  const every = [1, 2, 5, 10, 20, 50, 100].find((step) => step * pitch >= NUMBER_WIDTH) ?? 200;
  const numbered = spaced(faulty, x, NUMBER_WIDTH);
  const onclick = ({ clientX, currentTarget }) => {
    const { left, width } = currentTarget.getBoundingClientRect();
    pick(Math.ceil((((clientX - left) / width) * WIDTH - LEFT) / pitch));
  };
  return svg(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${bottom + 16}`, role: "img", "aria-label": t("hotbox.drawing", { count, faulty: faulty.join(", ") }), "data-mouse-only": "the slider does the same", onclick },
    svg("rect", { class: "window", x: x(first) - pitch / 2, y: LANES_TOP - 3, width: (last - first + 1) * pitch, height: bottom - LANES_TOP + 3 }),
    svg("path", { class: "body", d: `M${RIGHT + 3} ${TRAIN_TOP}H${LEFT - 4}l-12 8v5H${RIGHT + 3}z` }),
    ...axles.map((axle) =>
      svg("circle", { class: faulty.includes(axle) ? "wheel faulty" : "wheel", cx: x(axle), cy: TRAIN_TOP + 16, r: faulty.includes(axle) ? 4.5 : Math.min(4, pitch * 0.4) }),
    ),
    ...numbered.map((axle) => svg("path", { class: "pointer", d: `M${x(axle)} ${TRAIN_TOP + 11}l-5 -14h10z` })),
    ...numbered.map((axle) => text(x(axle), TRAIN_TOP - 6, "number", axle)),
    ...lanes.map((lane, index) => drawLane(lane, LANES_TOP + index * (LANE_HEIGHT + LANE_GAP), { x, pitch, axles, faulty })),
    ...axles.filter((axle) => axle === 1 || axle % every === 0).map((axle) => text(x(axle), bottom + 13, "tick", axle)),
  );
}

function drawLane({ part, warm, hot, readings }, top, { x, pitch, axles, faulty }) {
  const base = top + LANE_HEIGHT;
  // The scale is fixed, so that a burning journal cannot squeeze the limits together.
  const y = (degrees) => base - LANE_HEIGHT * Math.max(0.02, Math.min(1, degrees / (hot * 1.3)));
  const bar = ({ value, level }, index) => {
    const width = Math.max(level ? 3 : 0, Math.min(14, pitch * 0.7));
    if (level === "fault") return svg("path", { class: "missing", d: `M${x(index + 1)} ${base}v-22` });
    return svg("rect", { class: "reading", "data-level": level, x: x(index + 1) - width / 2, y: y(value), width, height: base - y(value) });
  };
  const line = (kind, height) => svg("path", { class: kind, d: `M${LEFT} ${height}H${RIGHT}` });
  const missing = axles.filter((axle) => readings[axle - 1].level === "fault");
  const alarming = faulty.filter((axle) => readings[axle - 1]?.level && !missing.includes(axle));
  const value = (axle) => {
    const [side, degrees] = [x(axle) > RIGHT - 45 ? -1 : 1, readings[axle - 1].value];
    return text(x(axle) + side * (Math.min(7, pitch * 0.35) + 4), top + 9, side < 0 ? "value before" : "value", `${Math.floor(degrees)}°`);
  };
  return svg(
    "g",
    { "data-part": part },
    text(0, base - 4, "part", t(`hotbox.part.${part}`)),
    line("base", base),
    line("warm", y(warm)),
    line("hot", y(hot)),
    text(RIGHT + 4, y(warm) + 7, "limit", warm),
    text(RIGHT + 4, y(hot) + 1, "limit", hot),
    ...readings.map(bar),
    ...spaced(missing, x, 8).map((axle) => text(x(axle), base - 24, "unread", "?")),
    ...spaced(alarming, x, 40).map(value),
  );
}
