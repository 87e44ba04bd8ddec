import { extent, least } from "./numbers.js";

/** @typedef {keyof Eda.Point} Measure */
/** @typedef {{ makespan: number, cost: number }} Limits Infinite where the planner has set none. */
/**
 * @typedef {object} Front One search's outcome, or its state so far.
 * @property {string} label
 * @property {Eda.Objective[]} objectives
 * @property {Eda.Point[]} points
 * @property {Eda.Plan[]} plans Empty while the search runs.
 * @property {Eda.Point[][]} [trail] Some earlier fronts of a search that is running.
 * @property {Eda.Summary} [summary]
 */

/**
 * The two measures along which a front is drawn.
 * @param {Eda.Objective[]} objectives
 * @returns {[Measure, Measure]}
 */
export function axesOf(objectives) {
  const [first = "makespan", second] = objectives.map((objective) =>
    objective === "OBJECTIVE_COST" ? "cost" : objective === "OBJECTIVE_TOTAL_DELAY" ? "totalDelay" : "makespan",
  );
  const other = second ?? (first === "cost" ? "makespan" : "cost");
  return first === "cost" ? [other, first] : [first, other];
}

/**
 * The plans that no other beats along both axes, from left to right.
 * @param {Eda.Plan[]} plans
 * @param {[Measure, Measure]} axes
 */
export function unbeaten(plans, [x, y]) {
  let lowest = Infinity;
  return plans
    .toSorted((left, right) => left[x] - right[x] || left[y] - right[y])
    .filter((plan) => plan[y] < lowest && (lowest = plan[y]) < Infinity);
}

/**
 * The plan at which the front bends most: with both axes scaled alike, the farthest from the line between its ends.
 * @param {Eda.Plan[]} plans
 * @param {[Measure, Measure]} axes
 */
export function kneeOf(plans, axes) {
  const front = unbeaten(plans, axes);
  const ranges = axes.map((axis) => extent(front.map((plan) => plan[axis]))).map(([low, high]) => high - low || 1);
  return least(front, (plan) => plan[axes[0]] / ranges[0] + plan[axes[1]] / ranges[1]);
}

/**
 * With a date, the cheapest plan within the limits; with a budget alone, the fastest.
 * @param {Eda.Plan[]} plans
 * @param {Limits} limits
 */
export function bestWithin(plans, limits) {
  const allowed = plans.filter((plan) => plan.makespan <= limits.makespan && plan.cost <= limits.cost);
  return unbeaten(allowed, ["makespan", "cost"]).at(limits.makespan < Infinity ? -1 : 0);
}
