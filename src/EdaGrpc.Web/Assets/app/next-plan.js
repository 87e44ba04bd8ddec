import { balancedOf, bestWithin, endsOf, priceOf } from "../common/front.js";
import { least } from "../common/numbers.js";

/** @import { Front, Limits } from "../common/front.js" */
/** @import { Model } from "../common/model.js" */
/**
 * @typedef {object} Earlier What the planner had in view when the search began.
 * @property {Front} [front]
 * @property {Eda.Plan} plan
 * @property {Model} model The problem that the plan was made for.
 * @property {boolean} [keepsFinish] The plan's finish is wanted, wherever it lay on its front.
 */

/**
 * The plan to open when a search ends. It keeps to the trade-off that the planner has chosen: to the limits, to the
 * same end of the front, or to the same finish. With an agreed plan and no such choice, it changes least.
 * @param {Front} front
 * @param {Limits} limits
 * @param {Earlier} [earlier]
 */
export function nextPlan(front, limits, earlier) {
  const { plans, model } = front;
  const price = priceOf(front);
  const withinLimits = Math.min(limits.makespan, limits.cost) < Infinity && bestWithin(plans, limits, price);
  if (withinLimits) return withinLimits;

  const [first, last] = endsOf(front, plans);
  const usual = (price === "changes" ? last : balancedOf(front)) ?? first;
  if (!earlier) return usual;
  if (!earlier.keepsFinish) {
    const before = earlier.front;
    const wasSteady = priceOf(before) === "changes";
    if (!before || before.plans.length < 2 || wasSteady !== (price === "changes")) return usual;
    const [firstBefore, lastBefore] = endsOf(before, before.plans);
    if (earlier.plan === lastBefore) return last;
    if (earlier.plan === firstBefore) return first;
  }
  const { finishDate, makespan } = earlier.plan;
  const finish = finishDate && earlier.model.time !== model.time ? model.time.readFinish(finishDate) : makespan;
  return bestWithin(plans, { makespan: finish, cost: Infinity }, price) ?? least(plans, (plan) => plan.makespan);
}
