import { html, svg } from "../common/dom.js";
import { decimal, joined, nameOf, percent } from "../common/format.js";
import { bookingsOf, busyShare, stepsOf } from "../common/load.js";
import { wholes } from "../common/model.js";
import { drawMarkers } from "./gantt-drawing.js";
import { TimeGrid } from "./time-grid.js";
import { addTooltip } from "./tooltip.js";

/** @import { Step } from "../common/load.js" */
/** @import { GanttScene } from "./gantt-drawing.js" */
/** @import { View } from "./time-grid.js" */
/** @typedef {{ resource: Eda.Resource, steps: Step[], overtime: Eda.Plan["extraWork"], extra: number }} Load */

// Narrower nights and weekends are bridged, or the chart would be a comb.
const leastNightInPixels = 24;
const leastBreakInPixels = 10;

/** Each renewable resource's use over time, against its capacity, with the extra work. */
export class LoadChart {
  grid = new TimeGrid();
  /** @type {GanttScene | undefined} */
  #scene;
  /** @type {(row: number) => Load | undefined} */
  #loadOf = () => undefined;

  constructor() {
    this.grid.element.ariaLabel = "Load against capacity";
    addTooltip(this.grid.element, (event) => this.#describe(event));
  }

  /** @param {GanttScene} scene */
  show(scene) {
    const { model, plan, horizon } = scene;
    const bookings = [...bookingsOf(model, plan)];
    /** @type {Load[]} Only the rows that come into sight are worked out. */
    const loads = [];
    const loadOf = (/** @type {number} */ row) => {
      if (loads[row]) return loads[row];
      const [resource, ofResource] = bookings[row];
      const extraWork = plan.extraWork.filter(({ resourceId }) => resourceId === resource.id);
      return (loads[row] = {
        resource,
        steps: stepsOf(model, resource, ofResource, horizon),
        overtime: extraWork.filter(({ overtimeActivityId }) => overtimeActivityId),
        extra: extraWork.reduce((sum, { unitPeriods }) => sum + unitPeriods, 0),
      });
    };
    this.#scene = scene;
    this.#loadOf = (row) => bookings[row] && loadOf(row);
    this.grid.element.role = bookings.length > 0 ? "list" : "group";
    this.grid.show({
      time: model.time,
      origin: scene.origin,
      horizon,
      heading: bookings.length > 0 ? "Resource" : "No people or equipment",
      heights: () => bookings.map(([resource]) => (wholes(resource) <= 1 && resource.extraUnits === 0 ? 60 : 92)),
      label: (row) => labelOf(scene, loadOf(row)),
      draw: (view) => [
        ...view.rows.map((row) => drawLoad(view, row, loadOf(row), model.time.elapsedPerDay)),
        drawMarkers(scene, view),
      ],
    });
  }

  /** @param {PointerEvent} event */
  #describe(event) {
    const { row, period, onLabel } = this.grid.locate(event);
    const isThere = (/** @type {{ start: number, end: number }} */ { start, end }) => start <= period && period < end;
    const load = this.#loadOf(row);
    const step = load?.steps.find(isThere);
    if (!load || !step || onLabel || !this.#scene) return undefined;
    const { model } = this.#scene;
    const amount = (/** @type {number} */ units) => decimal(wholes(load.resource, units));
    return [
      nameOf(load.resource),
      step.off && step.used === 0 ? "Not working" : `${amount(step.used)} of ${amount(step.capacity)} in use`,
      step.extra > 0 && `${amount(step.extra)} extra`,
      ...load.overtime.filter(isThere).map((work) => `Overtime on ${model.label(work.overtimeActivityId)}`),
      model.time.range({ start: step.start, finish: step.end }),
    ];
  }
}

/**
 * @param {GanttScene} scene
 * @param {Load} load
 */
function labelOf({ model, plan }, { resource, steps, extra }) {
  const peak = wholes(
    resource,
    steps.reduce((most, { used }) => Math.max(most, used), 0),
  );
  const isOverloaded = steps.some(({ over }) => over > 0);
  const figure = joined(
    isOverloaded && "Overloaded",
    `${percent(busyShare(steps, plan.makespan))} busy`,
    (wholes(resource) !== 1 || peak > 1) && `peak ${decimal(peak)} of ${decimal(wholes(resource))}`,
  );
  return html(
    "div",
    { class: `grid-label load ${isOverloaded ? "broken" : ""}`, role: "listitem" },
    html("span", { class: "name" }, nameOf(resource)),
    html("span", { class: "figure" }, figure),
    extra > 0 && html("span", { class: "figure extra" }, `${model.time.span(extra)} of extra work`),
  );
}

/**
 * @param {View} view
 * @param {number} row
 * @param {Load} load
 * @param {number} wholeDay In periods.
 */
function drawLoad(view, row, load, wholeDay) {
  const { x, top, height, width } = view;
  const highest = load.steps.reduce((most, { used, capacity }) => Math.max(most, used, capacity), 1);
  const steps = stepsInSight(view, load.steps, wholeDay);
  const base = top(row) + height(row) - 0.5;
  const y = (/** @type {number} */ amount) => base - (amount / highest) * (height(row) - 18);
  const outline = (/** @type {(step: Step) => number} */ amount) =>
    steps.map((step, index) => `${index === 0 ? `M${x(step.start)} ` : "V"}${y(amount(step))}H${x(step.end)}`).join("");
  const area = (/** @type {string} */ kind, /** @type {(step: Step) => number} */ amount) =>
    steps.some((step) => amount(step) > 0) &&
    svg("path", { class: kind, d: `${outline(amount)}V${base}H${x(steps[0].start)}Z` });
  const available = (/** @type {Step} */ { off, capacity }) => (off ? 0 : capacity);
  const overtime = load.overtime.map(({ start, end }) => `M${x(start)} ${top(row) + 11}H${x(end) - 1}`);
  return [
    area("available", available),
    area("overload", ({ used, over }) => (over > 0 ? used : 0)),
    area("extra", ({ used, over, extra }) => (extra > 0 ? used - over : 0)),
    area("used", ({ used, over, extra }) => used - over - extra),
    area("past", ({ past }) => past),
    overtime.length > 0 && svg("path", { class: "overtime", d: overtime.join("") }),
    svg("path", { class: "capacity", d: outline(available) }),
    svg("path", { class: "axis", d: `M0 ${base}H${width}` }),
  ];
}

/**
 * @param {View} view
 * @param {Step[]} steps
 * @param {number} wholeDay
 */
function stepsInSight({ from, to, scale }, steps, wholeDay) {
  /** @type {Step[]} */
  const shown = [];
  for (const step of steps.filter(({ start, end }) => end > from && start < to)) {
    const last = shown.at(-1);
    const length = step.end - step.start;
    const leastPixels = length < wholeDay ? leastNightInPixels : leastBreakInPixels;
    const isShortBreak = step.off && step.used === 0 && length * scale < leastPixels;
    if (last && isShortBreak) last.end = step.end;
    else shown.push({ ...step });
  }
  return shown;
}
