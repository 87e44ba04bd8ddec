import { count, length } from "./format.js";

/** @import { Model } from "./model.js" */
/** @typedef {keyof Eda.Point} Measure */
/** @typedef {{ makespan: number, cost: number }} Limits Infinite where the planner has set none. */
/**
 * @typedef {object} Front One search's outcome, or its state so far.
 * @property {string} label
 * @property {Model} model The problem as it was solved, on whose axis the makespans lie.
 * @property {Eda.Objective[]} objectives
 * @property {Eda.Point[]} points
 * @property {Eda.Plan[]} plans Empty while the search runs.
 * @property {Eda.Point[][]} [trail] Some earlier fronts of a search that is running.
 * @property {Eda.Summary} [summary] Missing if the search was stopped.
 * @property {number} [balancedIndex] In place of the summary's.
 */
/**
 * @typedef {object} MeasureView How people see an objective.
 * @property {Eda.Objective} objective
 * @property {string} best The name of the plan that has least of it.
 * @property {string} better What is said of plans that have less of it.
 * @property {(model: Model) => string} title
 * @property {(model: Model, value: number) => number} scale The value along an axis.
 * @property {(model: Model, value: number) => string} text
 */

/** @type {Record<Measure, MeasureView>} */
export const measures = {
  makespan: {
    objective: "OBJECTIVE_MAKESPAN",
    best: "Fastest",
    better: "faster",
    title: ({ time }) => (time.calendar ? "Duration, working days" : "Duration, periods"),
    scale: ({ time }, value) => time.daysUntil(value),
    text: ({ time }, value) => length(time.daysUntil(value), time.calendar ? "working day" : "period"),
  },
  totalDelay: {
    objective: "OBJECTIVE_TOTAL_DELAY",
    best: "Least late",
    better: "less late",
    title: ({ time }) => `Total delay, ${time.longUnit}s`,
    scale: ({ time }, value) => value / time.perDay,
    text: ({ time }, value) => `${time.span(value)} of delay`,
  },
  changes: {
    objective: "OBJECTIVE_CHANGES",
    best: "Steadiest",
    better: "steadier",
    title: () => "Tasks changed",
    scale: (_, value) => value,
    text: (_, value) => `${count(value, "task")} changed`,
  },
  extra: {
    objective: "OBJECTIVE_EXTRA",
    best: "Least extra",
    better: "less extra work",
    title: ({ time }) => `Extra work, ${time.longUnit}s`,
    scale: ({ time }, value) => value / time.perDay,
    text: ({ time }, value) => `${time.span(value)} of extra work`,
  },
  cost: {
    objective: "OBJECTIVE_COST",
    best: "Cheapest",
    better: "cheaper",
    title: ({ currency }) => (currency ? `Cost, ${currency}` : "Cost"),
    scale: (_, value) => value,
    text: ({ money }, value) => money(value),
  },
};

/**
 * @param {Eda.Objective[]} objectives
 * @returns {Measure[]}
 */
export function measuresOf(objectives) {
  const all = /** @type {Measure[]} */ (Object.keys(measures));
  return objectives.flatMap((objective) => all.filter((measure) => measures[measure].objective === objective));
}

/**
 * The two measures along which a front is drawn: time runs across.
 * @param {Eda.Objective[]} objectives
 * @returns {[Measure, Measure]}
 */
export function axesOf(objectives) {
  const minimised = measuresOf(objectives);
  const across = minimised.find((measure) => measure === "makespan" || measure === "totalDelay") ?? "makespan";
  return [across, minimised.find((measure) => measure !== across) ?? "cost"];
}

/**
 * The points that no other beats along both axes, from left to right.
 * @template {Eda.Point} Point
 * @param {Point[]} points
 * @param {[Measure, Measure]} axes
 */
export function unbeaten(points, [x, y]) {
  let lowest = Infinity;
  return points
    .toSorted((left, right) => left[x] - right[x] || left[y] - right[y] || left.cost - right.cost)
    .filter((point) => point[y] < lowest && (lowest = point[y]) < Infinity);
}

/**
 * The plans at the two ends of the chart. A task that has moved counts once, however else it changes, so the steadiest
 * is that of the plans with the fewest changes which keeps nearest to the agreed cost and extra work.
 * @param {Front} front
 * @param {Eda.Plan[]} plans
 * @returns {[Eda.Plan | undefined, Eda.Plan | undefined]}
 */
export function endsOf({ objectives, model }, plans) {
  const axes = axesOf(objectives);
  const leading = unbeaten(plans, axes);
  const last = leading.at(-1);
  const agreed = model.problem.baseline;
  if (axes[1] !== "changes" || !agreed) return [leading[0], last];
  /** @type {(measure: Measure, left: Eda.Plan, right: Eda.Plan) => number} */
  const byNearness = (measure, left, right) =>
    Math.abs(left[measure] - agreed[measure]) - Math.abs(right[measure] - agreed[measure]);
  const [steadiest] = plans
    .filter(({ changes }) => changes === last?.changes)
    .sort(
      (left, right) =>
        byNearness("cost", left, right) || byNearness("extra", left, right) || left.makespan - right.makespan,
    );
  return [leading[0], steadiest];
}

/**
 * The plan that the engine calls balanced.
 * @param {Front | undefined} front
 */
export function balancedOf(front) {
  return front?.plans[front.summary?.balancedIndex ?? front.balancedIndex ?? -1];
}

/**
 * With a date, the plan within the limits that gives up least for it; with a budget alone, the fastest.
 * @param {Eda.Plan[]} plans
 * @param {Limits} limits
 * @param {Measure} price What time is paid for with.
 */
export function bestWithin(plans, limits, price) {
  const allowed = plans.filter((plan) => plan.makespan <= limits.makespan && plan.cost <= limits.cost);
  return unbeaten(allowed, ["makespan", price]).at(limits.makespan < Infinity ? -1 : 0);
}

/**
 * What time is paid for with, on this front.
 * @param {Front | undefined} front
 * @returns {Measure}
 */
export function priceOf(front) {
  const [, up] = axesOf(front?.objectives ?? []);
  return up === "changes" || up === "extra" ? up : "cost";
}
