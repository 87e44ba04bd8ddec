import { fill, html, oncePerFrame, svg } from "../common/dom.js";
import { count, short, whole } from "../common/format.js";
import { axesOf } from "../common/front.js";
import { clamp, extent, least, multiples, roundStep } from "../common/numbers.js";
import { addTooltip } from "./tooltip.js";

/** @import { Front, Limits, Measure } from "../common/front.js" */
/** @import { Model } from "../common/model.js" */
/** @typedef {{ model: Model, fronts: Front[], before: Eda.Point[], chosen?: Eda.Plan, limits: Limits }} Scene */
/** @typedef {{ x: number, y: number, plan: Eda.Plan, front: Front }} Target */

const margin = { left: 48, right: 10, top: 26, bottom: 40 };
const reachInPixels = 40;

/** Plots fronts against each other. A click, or an arrow key, chooses a plan. */
export class FrontChart {
  element = html("div", { class: "front-chart", tabindex: 0, role: "slider", "aria-label": "Plan on the front" });
  /** @type {Scene | undefined} */
  #scene;
  /** @type {Target[]} */
  #targets = [];
  #redraw = oncePerFrame(() => this.#scene && this.#draw(this.#scene));

  /** @param {(plan: Eda.Plan) => void} choose */
  constructor(choose) {
    new ResizeObserver(this.#redraw).observe(this.element);
    this.element.addEventListener("click", (event) => {
      const target = this.#nearest(event);
      if (target) choose(target.plan);
    });
    this.element.addEventListener("keydown", (event) => {
      const plans = this.#plans();
      const at = plans.findIndex((plan) => plan === this.#scene?.chosen);
      const to = { ArrowLeft: at - 1, ArrowDown: at - 1, ArrowRight: at + 1, ArrowUp: at + 1, Home: 0, End: Infinity }[
        event.key
      ];
      if (!this.#scene || to === undefined || plans.length === 0) return;
      event.preventDefault();

      // The next key may come before the next scene.
      this.#scene.chosen = plans[clamp(to, 0, plans.length - 1)];
      choose(this.#scene.chosen);
    });
    addTooltip(this.element, (event) => {
      const target = this.#nearest(event);
      this.element.classList.toggle("pointing", Boolean(target));
      return target && [...this.#describe(target.plan), `Found by ${target.front.label}`];
    });
  }

  /** @param {Scene} scene */
  show(scene) {
    this.#scene = scene;
    const plans = this.#plans();
    this.element.ariaValueMin = "0";
    this.element.ariaValueMax = String(plans.length);
    this.element.ariaValueNow = String(plans.findIndex((plan) => plan === scene.chosen) + 1);
    this.element.ariaValueText = scene.chosen ? this.#describe(scene.chosen).filter(Boolean).join(", ") : "No plan yet";
    this.#redraw();
  }

  #plans() {
    const fronts = this.#scene?.fronts ?? [];
    const [x] = axesOf(fronts[0]?.objectives ?? []);
    return fronts.flatMap((front) => front.plans).sort((left, right) => left[x] - right[x]);
  }

  /** @param {Eda.Point} point */
  #describe({ makespan, cost, totalDelay }) {
    const { model } = /** @type {Scene} */ (this.#scene);
    return [
      `${model.time.span(makespan)} for ${model.money(cost)}`,
      Boolean(model.time.calendar) && `Finishes ${model.time.finish(makespan)}`,
      model.problem.projects.length > 1 && `Total delay ${whole(totalDelay)}`,
    ];
  }

  /** @param {MouseEvent} event */
  #nearest(event) {
    const { left, top } = this.element.getBoundingClientRect();
    const distance = (/** @type {Target} */ { x, y }) => Math.hypot(left + x - event.clientX, top + y - event.clientY);
    const target = least(this.#targets, distance);
    return target && distance(target) <= reachInPixels ? target : undefined;
  }

  /** @param {Scene} scene */
  #draw({ model, fronts, before, chosen, limits }) {
    const { clientWidth: width, clientHeight: height } = this.element;
    const all = [...before, ...fronts.flatMap((front) => [front.points, ...(front.trail ?? [])].flat())];
    this.#targets = [];
    if (all.length === 0 || width === 0) return fill(this.element, html("p", { class: "empty" }, "No plan yet"));

    const [xAxis, yAxis] = axesOf(fronts[0].objectives);
    const [right, bottom] = [width - margin.right, height - margin.bottom];
    const x = scaleOf(all, xAxis, margin.left, right, 56);
    const y = scaleOf(all, yAxis, bottom, margin.top, 36);
    const place = (/** @type {Eda.Point} */ point) => ({ x: x.at(point[xAxis]), y: y.at(point[yAxis]) });
    const stairs = (/** @type {Eda.Point[]} */ points) =>
      points
        .map(place)
        .sort((one, other) => one.x - other.x)
        .map((point, index) => (index === 0 ? `M${point.x} ${point.y}` : `H${point.x}V${point.y}`))
        .join("");
    const dot = (/** @type {Eda.Point} */ point, /** @type {number} */ r, kind = "point") =>
      svg("circle", { class: kind, cx: place(point).x, cy: place(point).y, r });
    const limit = { totalDelay: Infinity, ...limits };
    const [xLimit, yLimit] = [
      clamp(x.at(limit[xAxis]), margin.left, right),
      clamp(y.at(limit[yAxis]), margin.top, bottom),
    ];
    this.#targets = fronts.flatMap((front) => front.plans.map((plan) => ({ ...place(plan), plan, front })));

    const series = fronts.map(({ label, points, trail = [], objectives }, index) =>
      svg(
        "g",
        { class: `series series-${index % 4}`, "aria-label": `${label}: ${count(points.length, "plan")}` },
        objectives.length === 2 && trail.map((earlier) => svg("path", { class: "trail", d: stairs(earlier) })),
        objectives.length === 2 && svg("path", { class: "stairs", d: stairs(points) }),
        points.map((point) =>
          dot(point, (points.length > 40 ? 2.5 : 4) + (index > 0 ? 1.5 : 0), index > 0 ? "ring" : "point"),
        ),
      ),
    );
    const chart = svg(
      "svg",
      { viewBox: `0 0 ${width} ${height}`, "aria-hidden": "true" },
      svg("path", {
        class: "excluded",
        d: `M${margin.left} ${margin.top}H${right}V${bottom}H${xLimit}V${yLimit}H${margin.left}Z`,
      }),
      svg("path", {
        class: "grid",
        d: y.ticks.map((tick) => `M${margin.left} ${Math.round(y.at(tick)) + 0.5}H${right}`).join(""),
      }),
      svg("path", { class: "axis", d: `M${margin.left} ${bottom + 0.5}H${right}` }),
      y.ticks.map((tick) => svg("text", { class: "end", x: margin.left - 8, y: y.at(tick) + 4 }, y.text(tick))),
      x.ticks.map((tick) => svg("text", { class: "middle", x: x.at(tick), y: bottom + 16 }, x.text(tick))),
      svg("text", { class: "title", x: 0, y: 12 }, titleOf(yAxis, model)),
      svg("text", { class: "title end", x: right, y: height - 4 }, titleOf(xAxis, model)),
      before.map((point) => dot(point, 3, "before")),
      series.reverse(),
      chosen && dot(chosen, 8.5, "chosen"),
    );
    fill(this.element, chart);
  }
}

/**
 * @param {Measure} measure
 * @param {Model} model
 */
function titleOf(measure, { time, currency }) {
  if (measure === "cost") return currency ? `Cost, ${currency}` : "Cost";
  return `${measure === "makespan" ? "Duration" : "Total delay"}, ${time.calendar ? "working " : ""}${time.unit}s`;
}

/**
 * @param {Eda.Point[]} points
 * @param {Measure} measure
 * @param {number} from The pixel of the lowest value.
 * @param {number} to
 * @param {number} tickGap The least number of pixels between ticks.
 */
function scaleOf(points, measure, from, to, tickGap) {
  const [smallest, greatest] = extent(points.map((point) => point[measure]));
  const padding = (greatest - smallest) * 0.07 || Math.max(1, greatest * 0.05);
  const [low, high] = [smallest - padding, greatest + padding];
  const step = Math.max(measure === "cost" ? 0.01 : 1, roundStep(((high - low) * tickGap) / Math.abs(to - from)));
  return {
    at: (/** @type {number} */ value) => from + ((value - low) / (high - low)) * (to - from),
    ticks: multiples(step, Math.max(0, low), high),
    text: (/** @type {number} */ tick) =>
      high >= 10_000 && high / step < 1000 ? short(tick) : tick.toLocaleString("en-GB"),
  };
}
