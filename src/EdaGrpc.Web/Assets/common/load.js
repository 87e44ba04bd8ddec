import { isRenewable, workedSpans } from "./model.js";

/** @typedef {{ start: number, end: number, used: number, capacity: number }} Step */
/** @typedef {{ at: number, amount: number }} Change */

/**
 * Each renewable resource's use and capacity from 0 to the horizon, and the share of its capacity that the plan uses.
 * @param {import("./model.js").Model} model
 * @param {Eda.Plan} plan
 * @param {number} horizon
 */
export function loadsOf(model, plan, horizon) {
  /** @type {Map<Eda.Resource, Change[]>} */
  const changes = new Map(model.problem.resources.filter(isRenewable).map((resource) => [resource, []]));
  for (const planned of plan.activities) {
    const uses = model.usesOf(planned);
    for (const [start, end] of workedSpans(planned)) {
      for (const { resource, amount } of uses) {
        changes.get(resource)?.push({ at: start, amount }, { at: end, amount: -amount });
      }
    }
  }
  return Array.from(changes, ([resource, ofResource]) => {
    const steps = stepsOf(resource, ofResource, horizon);
    const total = (/** @type {"used" | "capacity"} */ key) =>
      steps.reduce((sum, step) => sum + step[key] * Math.max(0, Math.min(step.end, plan.makespan) - step.start), 0);
    return { resource, steps, share: total("used") / Math.max(1, total("capacity")) };
  });
}

/**
 * How much of each non-renewable resource the plan takes.
 * @param {import("./model.js").Model} model
 * @param {Eda.Plan} plan
 */
export function stocksOf(model, plan) {
  const used = new Map(model.problem.resources.filter((each) => !isRenewable(each)).map((stock) => [stock, 0]));
  for (const { resource, amount } of plan.activities.flatMap((planned) => model.usesOf(planned))) {
    if (!isRenewable(resource)) used.set(resource, (used.get(resource) ?? 0) + amount);
  }
  return Array.from(used, ([resource, amount]) => ({ resource, amount }));
}

/**
 * Every occurrence of a resource's capacity windows that begins before the horizon.
 * @param {Eda.Resource} resource
 * @param {number} horizon
 */
export function windowsOf(resource, horizon) {
  return resource.windows.flatMap(({ start, end = horizon, capacity, repeatEvery, occurrences }) => {
    const fitting = repeatEvery > 0 ? Math.ceil((horizon - start) / repeatEvery) : Number(start < horizon);
    return Array.from({ length: Math.min(Math.max(1, occurrences), fitting) }, (_, index) => ({
      start: start + index * repeatEvery,
      end: Math.min(horizon, end + index * repeatEvery),
      capacity,
    }));
  });
}

/**
 * @param {Eda.Resource} resource
 * @param {Change[]} changes
 * @param {number} horizon
 * @returns {Step[]}
 */
function stepsOf(resource, changes, horizon) {
  const windows = windowsOf(resource, horizon).sort((left, right) => left.start - right.start);
  const times = [0, horizon, ...changes.map(({ at }) => at), ...windows.flatMap(({ start, end }) => [start, end])];
  const edges = [...new Set(times)].sort((left, right) => left - right);
  changes.sort((left, right) => left.at - right.at);

  let [used, applied, opened] = [0, 0, 0];
  /** @type {typeof windows} */
  let open = [];
  return edges.slice(0, -1).map((start, index) => {
    while (changes[applied]?.at <= start) used += changes[applied++].amount;
    while (windows[opened]?.start <= start) open.push(windows[opened++]);
    open = open.filter(({ end }) => end > start);
    const capacity = open.length > 0 ? Math.min(...open.map((each) => each.capacity)) : (resource.capacity ?? 1);
    return { start, end: edges[index + 1], used, capacity };
  });
}
