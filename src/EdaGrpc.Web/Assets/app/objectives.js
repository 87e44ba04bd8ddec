import { isRenewable } from "../common/model.js";

/** @import { Model } from "../common/model.js" */

/**
 * What to minimise when the planner has not said: time against what buys it or, with an agreed plan, against changes.
 * @param {Model} model
 * @returns {Eda.Objective[]}
 */
export function usualObjectives(model) {
  const { problem } = model;
  const price = hasFreeExtraWork(problem) ? "OBJECTIVE_EXTRA" : "OBJECTIVE_COST";
  const hasDueDates = [...problem.activities, ...problem.summaries].some((task) => model.dueOf(task) !== undefined);
  /** @type {Eda.Objective[]} */
  const delay = hasDueDates ? ["OBJECTIVE_TOTAL_DELAY"] : [];
  if (!problem.baseline) return ["OBJECTIVE_MAKESPAN", price, ...delay];

  // Without a third objective, a faster plan could spend any amount, or miss any date.
  const hasModes = problem.activities.some((activity) => activity.modes.length > 1 || activity.effort);
  const third = allowsExtraWork(problem) || hasModes ? price : delay.at(0);
  return third ? ["OBJECTIVE_MAKESPAN", "OBJECTIVE_CHANGES", third] : ["OBJECTIVE_MAKESPAN", "OBJECTIVE_CHANGES"];
}

/** @param {Eda.Problem} problem */
export function allowsExtraWork({ resources, activities, overtime }) {
  return (
    resources.some(({ extraUnits }) => extraUnits > 0) ||
    activities.some((each) => (each.overtime ?? overtime)?.speedup)
  );
}

/**
 * Against cost, every plan would take all the extra work that is free, and the front would not show it.
 * @param {Eda.Problem} problem
 */
function hasFreeExtraWork(problem) {
  if (!allowsExtraWork(problem)) return false;
  const renewables = problem.resources.filter(isRenewable);
  const hasOvertime = problem.activities.some((each) => (each.overtime ?? problem.overtime)?.speedup);
  const hasPremium = (/** @type {Eda.Resource} */ { overtimePricePerUnitPeriod, pricePerUnitPeriod }) =>
    (overtimePricePerUnitPeriod ?? pricePerUnitPeriod * (problem.overtime?.rateFactor ?? 1.5)) > pricePerUnitPeriod;
  return (
    renewables.some(({ extraUnits, extraPricePerUnitPeriod }) => extraUnits > 0 && extraPricePerUnitPeriod === 0) ||
    (hasOvertime && !renewables.some(hasPremium))
  );
}
