import { count, joined } from "../common/format.js";

/** @import { Model } from "../common/model.js" */

/**
 * How much has been searched.
 * @param {{ schedules: string, elapsed?: string }} progress
 */
export function describeEffort({ schedules, elapsed = "0s" }) {
  return `${count(Number(schedules), "schedule")} in ${parseFloat(elapsed).toFixed(1)} s`;
}

/**
 * What a finished search has shown, and how to repeat it.
 * @param {Model} model
 * @param {Eda.Summary} summary
 */
export function describeSearch(model, summary) {
  const effort = joined(`${summary.strategy}: ${describeEffort(summary)}`, `seed ${summary.seed}`);
  if (summary.status === "SOLVE_STATUS_OPTIMAL") return [effort, "Proven optimal."];
  if (summary.status !== "SOLVE_STATUS_FEASIBLE" || !summary.lowerBounds) return [effort];
  const { makespan, cost } = summary.lowerBounds;
  return [
    effort,
    `No plan can take under ${model.time.span(makespan)}${cost > 0 ? ` or cost under ${model.money(cost)}` : ""}.`,
  ];
}
