import { html, svg } from "../common/dom.js";
import { nameOf, percent, whole } from "../common/format.js";
import { loadsOf } from "../common/load.js";
import { isPerson } from "../common/model.js";
import { extent } from "../common/numbers.js";
import { TimeGrid } from "./time-grid.js";
import { addTooltip } from "./tooltip.js";

/** @import { Step } from "../common/load.js" */

/** Each renewable resource's use over time, against its capacity. */
export class LoadChart {
  grid = new TimeGrid();
  /** @type {ReturnType<typeof loadsOf>} */
  #loads = [];
  /** @type {import("../common/timeline.js").Timeline | undefined} */
  #time;

  constructor() {
    this.grid.element.role = "list";
    this.grid.element.ariaLabel = "Load against capacity";
    addTooltip(this.grid.element, (event) => {
      const { row, period, onLabel } = this.grid.locate(event);
      const step = this.#loads[row]?.steps.find(({ start, end }) => start <= period && period < end);
      if (!step || onLabel || !this.#time) return undefined;
      const when = this.#time.range({ start: step.start, finish: step.end });
      return [nameOf(this.#loads[row].resource), `${whole(step.used)} of ${whole(step.capacity)} in use`, when];
    });
  }

  /** @param {import("./gantt-drawing.js").GanttScene} scene */
  show({ model, plan, horizon }) {
    const loads = (this.#loads = loadsOf(model, plan, horizon));
    this.#time = model.time;
    this.grid.show({
      time: model.time,
      horizon,
      heading: loads.length > 0 ? "Resource" : "No people or equipment",
      heights: () => loads.map(({ resource }) => (isPerson(resource) ? 46 : 92)),
      label: (row) => labelOf(loads[row]),
      draw: (view) => view.rows.map((row) => drawLoad(view, row, loads[row].steps)),
    });
  }
}

/** @param {ReturnType<typeof loadsOf>[number]} load */
function labelOf({ resource, steps, share }) {
  const [, peak] = extent(steps.map(({ used }) => used));
  const over = steps.some(({ used, capacity }) => used > capacity);
  const figure = `${percent(share)} busy${isPerson(resource) ? "" : ` · peak ${whole(peak)} of ${whole(resource.capacity ?? 1)}`}`;
  return html(
    "div",
    { class: `grid-label load ${over ? "broken" : ""}`, role: "listitem" },
    html("span", { class: "name" }, nameOf(resource)),
    html("span", { class: "figure" }, over ? `Overloaded · ${figure}` : figure),
  );
}

/**
 * @param {import("./time-grid.js").View} view
 * @param {number} row
 * @param {Step[]} allSteps
 */
function drawLoad({ x, top, height, width }, row, allSteps) {
  const highest = allSteps.reduce((most, { used, capacity }) => Math.max(most, used, capacity), 1);
  const steps = allSteps.filter(({ start, end }) => x(end) > 0 && x(start) < width);
  const base = top(row) + height(row) - 0.5;
  const y = (/** @type {number} */ amount) => base - (amount / highest) * (height(row) - 14);
  const outline = (/** @type {(step: Step) => number} */ amount) =>
    steps.map((step, index) => `${index === 0 ? `M${x(step.start)} ` : "V"}${y(amount(step))}H${x(step.end)}`).join("");
  const area = (/** @type {string} */ kind, /** @type {(step: Step) => number} */ amount) =>
    steps.length > 0 && svg("path", { class: kind, d: `${outline(amount)}V${base}H${x(steps[0].start)}Z` });
  return [
    area("available", ({ capacity }) => capacity),
    area("overload", ({ used, capacity }) => (used > capacity ? used : 0)),
    area("used", ({ used, capacity }) => Math.min(used, capacity)),
    svg("path", { class: "capacity", d: outline(({ capacity }) => capacity) }),
    svg("path", { class: "axis", d: `M0 ${base}H${width}` }),
  ];
}
