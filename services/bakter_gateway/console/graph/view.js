// The train graph. The server makes its lines from the log, so a reload loses nothing.

import { call } from "../api.js";
import { html, refill, setText, svg } from "../dom.js";
import { explain } from "../frame/forms.js";
import { t } from "../language.js";
import { drawChart } from "./chart.js";
import { TrainList } from "./train-list.js";

const SPAN_MINUTES = [30, 60, 120, 240, 480];
const USUAL_MINUTES = { tramway: 60, railway: 120 };
/** The plan reaches about an hour ahead. */
const MOST_AHEAD = 3000;
const [SOON_MS, ANYWAY_MS] = [2000, 10_000];

export class GraphView {
  #desk;
  #plan = null;
  #graph = null;
  #error = null;
  #chosen = "";
  /** Where the graph ends, or null while it follows the clock. */
  #until = null;
  #fetched = { at: -Infinity, count: 0 };
  #isFetching = false;
  #hasNews = false;
  #chart = html("div", { class: "graph-chart live" });
  #problem = html("p", { class: "problem", role: "alert" });
  #madeUp = html("small", {});
  #span = html("select", { "data-label": "graph.span", onchange: () => this.#move(this.#until) }, ...SPAN_MINUTES.map((value) => html("option", { value, "data-text": `graph.span.${value}` })));
  #now = html("button", { "data-text": "graph.now", onclick: () => this.#move(null) });
  #choose = (id) => {
    this.#chosen = id === this.#chosen ? "" : id;
    this.#desk.changed();
  };
  #list = new TrainList(this.#choose);

  constructor(root, desk) {
    this.#desk = desk;
    const key = (kind) => html("li", {}, svg("svg", { viewBox: "0 0 36 8", "aria-hidden": true }, svg("path", { class: `graph-${kind}`, d: "M1 4H35" })), html("span", { "data-text": `graph.${kind}` }));
    const shift = (text, halves) => html("button", { "data-text": text, onclick: () => this.#move(this.#window().until + (halves * this.#seconds) / 2) });
    const controls = html("div", { class: "group apart" }, shift("graph.earlier", -1), this.#now, shift("graph.later", 1), this.#span);
    const legend = html("ul", { class: "graph-legend" }, ...["booked", "actual", "predicted"].map(key));
    root.append(html("div", { class: "bar" }, html("h2", { "data-text": "page.graph" }), legend, this.#madeUp, this.#problem, controls), this.#chart, this.#list.root);
    new ResizeObserver(() => desk.changed()).observe(this.#chart);
  }

  get #seconds() {
    return this.#span.value * 60;
  }

  get #followedUntil() {
    return this.#desk.state.clock.time + Math.min(this.#seconds / 3, MOST_AHEAD);
  }

  #window() {
    const until = this.#until ?? this.#followedUntil;
    return { start: until - this.#seconds, until };
  }

  show() {
    const { plan } = this.#desk;
    if (plan !== this.#plan) {
      [this.#plan, this.#graph, this.#chosen, this.#until] = [plan, null, "", null];
      this.#span.value = USUAL_MINUTES[plan.site.kind];
    }
    this.#move(this.#until);
  }

  receive({ snapshot, events }) {
    this.#hasNews ||= snapshot || events?.some(({ train }) => train);
    // A train that stands makes no news, but its line grows.
    const hasTimeMoved = this.#desk.state.clock.time !== this.#fetched.time;
    const waited = performance.now() - this.#fetched.at;
    if (this.#hasNews || this.#error ? waited > SOON_MS : hasTimeMoved && waited > ANYWAY_MS) this.#fetch();
  }

  #move(until) {
    this.#until = until !== null && until < this.#followedUntil - 1 ? until : null;
    [this.#hasNews, this.#fetched.at] = [true, -Infinity];
    this.#fetch();
    this.#desk.changed();
  }

  async #fetch() {
    const { plan, state } = this.#desk;
    if (this.#isFetching || !state.clock.time) return;
    [this.#isFetching, this.#hasNews] = [true, false];
    Object.assign(this.#fetched, { at: performance.now(), time: state.clock.time });
    try {
      const graph = await call("GetTrainGraph", { site: plan.site.id, ...this.#window() });
      if (plan === this.#plan) [this.#graph, this.#error] = [graph, null];
    } catch (error) {
      this.#error = error;
    }
    this.#isFetching = false;
    this.#fetched.count += 1;
    this.#desk.changed();
  }

  render() {
    const { plan, state } = this.#desk;
    const graph = this.#graph;
    const { start, until } = this.#window();
    const isPruned = graph && !graph.period.whole && start < graph.period.start;
    setText(this.#madeUp, plan.site.timetableMadeUp ? t("trains.made-up") : "");
    setText(this.#problem, this.#error ? explain(this.#error) : isPruned ? t("graph.pruned", { time: plan.time(graph.period.start) }) : "");
    this.#now.ariaPressed = String(this.#until === null);
    this.#list.root.hidden = !graph;
    if (!graph || !state.clock.time) return refill(this.#chart, null, () => []);
    const view = { width: this.#chart.clientWidth, height: this.#chart.clientHeight, start, until, now: state.clock.time, chosen: this.#chosen };
    // Drawn again only when something would move by a pixel.
    const model = [this.#fetched.count, view.width, view.height, view.chosen, this.#until, this.#seconds, Math.round((view.now / this.#seconds) * view.width)];
    if (view.width) refill(this.#chart, model, () => [drawChart(graph, view, plan, this.#choose)]);
    this.#list.render(graph, this.#chosen, plan);
  }
}
