/** @import { Model } from "../common/model.js" */

/**
 * What to minimise when the planner has not said. Until a plan is agreed, that is left to the engine.
 * @param {Model} model
 * @returns {Eda.Objective[]}
 */
export function usualObjectives(model) {
  if (!model.problem.baseline) return [];
  return ["OBJECTIVE_MAKESPAN", "OBJECTIVE_CHANGES", ...alsoAtStake(model)];
}

/** @param {Eda.Problem} problem */
export function allowsExtraWork({ resources, activities, overtime }) {
  return (
    resources.some(({ extraUnits }) => extraUnits > 0) ||
    activities.some((each) => (each.overtime ?? overtime)?.speedup)
  );
}

/**
 * Without a third objective, a faster plan could take any extra work, spend any amount or miss any date.
 * @param {Model} model
 * @returns {Eda.Objective[]}
 */
function alsoAtStake(model) {
  const { activities, summaries } = model.problem;
  if (allowsExtraWork(model.problem)) return ["OBJECTIVE_EXTRA"];
  if (activities.some(({ modes, effort }) => modes.length > 1 || effort)) return ["OBJECTIVE_COST"];
  return [...activities, ...summaries].some((task) => model.dueOf(task) !== undefined) ? ["OBJECTIVE_TOTAL_DELAY"] : [];
}
