// Draws the graph: time to the right, and distance downwards.

import { svg } from "../dom.js";
import { said, t } from "../language.js";
import { placeLabels } from "./labels.js";
import { distanceScale, ticks } from "./scales.js";

const KINDS = ["booked", "predicted", "actual"];
const [TOP, BOTTOM, RIGHT] = [44, 30, 24];
const LETTER_WIDTH = 7.2;
const KILOMETRES_WIDTH = 38;

const line = (role, x1, y1, x2, y2) => svg("line", { class: role, x1, y1, x2, y2 });
const text = (role, x, y, words) => svg("text", { class: role, x, y }, words);

/** `graph` is the answer to GetTrainGraph. */
export function drawChart({ bands, trains }, { width, height, start, until, now, chosen }, plan, choose) {
  const names = bands.flatMap((band) => [band.name, ...band.marks.map((mark) => said(mark.name))]);
  const nameEnd = 12 + LETTER_WIDTH * Math.max(...names.map((name) => name.length));
  const [left, right, bottom] = [nameEnd + 8 + (plan.isRailway ? KILOMETRES_WIDTH : 0), width - RIGHT, height - BOTTOM];
  const x = (time) => left + ((time - start) / (until - start)) * (right - left);
  const scales = distanceScale(bands, TOP, bottom);
  const points = ({ band, times, metres }) => times.map((time, index) => [x(time), scales[band].at(metres[index])]);
  const times = ticks(start, until, right - left);

  const grid = bands.flatMap(({ name, marks }, band) => {
    const { rows } = scales[band];
    const kilometres = (mark) => (mark.metres / 1000).toLocaleString(document.documentElement.lang, { minimumFractionDigits: 1, maximumFractionDigits: 1 });
    return [
      name && bands.length > 1 && text("graph-band", nameEnd, rows[0] - 12, name),
      ...times.map((time) => line("graph-grid", x(time), rows[0], x(time), rows.at(-1))),
      ...marks.flatMap((mark, index) => [
        line("graph-mark", left, rows[index], right, rows[index]),
        text("graph-name", nameEnd, rows[index] + 4, said(mark.name)),
        plan.isRailway && text("graph-km", left - 8, rows[index] + 4, kilometres(mark)),
      ]),
    ];
  });

  const drawTrain = (train) => {
    const path = (kind) => train[kind].map((stroke) => `M${points(stroke).map((point) => point.map((n) => n.toFixed(1))).join("L")}`).join("");
    const drawn = KINDS.filter((kind) => train[kind].length);
    const { id, number } = train.state;
    const paths = drawn.map((kind) => svg("path", { class: `graph-${kind}`, d: path(kind) }));
    const target = svg("path", { class: "graph-target", d: drawn.map(path).join("") });
    const role = id === chosen ? "chosen" : "";
    return svg("g", { class: role, "data-train": number, "data-mouse-only": "", onclick: () => choose(id) }, svg("title", {}, number), target, ...paths);
  };

  const inOrder = trains.toSorted((a, b) => (b.state.id === chosen) - (a.state.id === chosen));
  const labelled = inOrder.map((train) => {
    const strokes = [...train.actual, ...train.predicted];
    return { id: train.state.id, text: train.state.number, lines: (strokes.length ? strokes : train.booked).map(points) };
  });
  const labels = placeLabels(labelled, { left, right, top: TOP - 10, bottom });
  // An inner svg cuts the lines off at the edges.
  const plot = svg("svg", { x: left, width: right - left, height, viewBox: `${left} 0 ${right - left} ${height}` }, ...inOrder.toReversed().map(drawTrain));
  const present = start <= now && now <= until ? [line("graph-now", x(now), 22, x(now), bottom), text("graph-now", x(now), 16, t("graph.now"))] : [];
  return svg(
    "svg",
    { width, height, role: "img", "aria-label": t("graph.picture") },
    ...grid,
    plan.isRailway && text("graph-km", left - 8, TOP - 16, "km"),
    ...times.map((time) => text("graph-time", x(time), height - 10, plan.time(time).slice(0, 5))),
    ...present,
    plot,
    ...labels.map(({ x, y, train }) => text(`graph-number ${train.id === chosen ? "chosen" : ""}`, x, y, train.text)),
  );
}
