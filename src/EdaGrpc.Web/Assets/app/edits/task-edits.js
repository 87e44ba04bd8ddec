// Each function gives a copy of the problem with one change.
import { blankActivity, blankDemand, blankMode, blankPin } from "../../common/blanks.js";
import { isRenewable, modeId } from "../../common/model.js";
import { InputError } from "../errors.js";
import { readLength } from "./lengths.js";

/** @import { Model } from "../../common/model.js" */
/** @typedef {{ id: string, mode: string }} Chosen An activity and one of its modes. */

/**
 * @param {Model} model
 * @param {string} id
 * @param {Partial<Eda.Activity>} change For a summary, only of the fields that it has too.
 * @returns {Eda.Problem}
 */
export function withTask(model, id, change) {
  const { problem } = model;
  /** @type {<Task extends { id: string }>(tasks: Task[]) => Task[]} */
  const changed = (tasks) => tasks.map((task) => (task.id === id ? { ...task, ...change } : task));
  return model.summary(id)
    ? { ...problem, summaries: changed(problem.summaries) }
    : { ...problem, activities: changed(problem.activities) };
}

/**
 * @param {Model} model
 * @param {string} id
 * @param {string} value Of an input; empty for none.
 */
export function withDue(model, id, value) {
  const isDate = Boolean(model.time.calendar);
  return withTask(model, id, { due: value && !isDate ? Number(value) : undefined, dueDate: isDate ? value : "" });
}

/**
 * @param {Model} model
 * @param {string} id
 * @param {Partial<Eda.Pin>} change
 */
export function withPin(model, id, change) {
  return withTask(model, id, { pin: { ...blankPin, ...model.activity(id).pin, ...change } });
}

/**
 * The part of a pin that fixes the start.
 * @param {Model} model
 * @param {number} period
 */
export function pinnedStart({ time }, period) {
  return time.calendar ? { start: undefined, startDate: time.startValue(period) } : { start: period };
}

/**
 * The mode that the problem lists for a chosen one. All the crew sizes of an effort share one.
 * @param {Model} model
 * @param {Chosen} chosen
 */
export function listedMode(model, { id, mode }) {
  const { modes } = model.activity(id);
  const index = modes.findIndex((_, each) => modeId(modes, each) === mode);
  return { index: Math.max(0, index), mode: modes[Math.max(0, index)] ?? blankMode };
}

/**
 * @param {Model} model
 * @param {Chosen} chosen
 * @param {Partial<Eda.Mode>} change
 * @param {Partial<Eda.Activity>} alongside
 */
export function withMode(model, chosen, change, alongside = {}) {
  const { index, mode } = listedMode(model, chosen);
  const modes = model.activity(chosen.id).modes.toSpliced(index, 1, { ...mode, ...change });
  return withTask(model, chosen.id, { modes, ...alongside });
}

/**
 * Sets a mode's duration, or the work of an effort. Its estimates, and what its people are charged for, keep in step.
 * @param {Model} model
 * @param {Chosen} chosen
 * @param {string} text
 */
export function withDuration(model, chosen, text) {
  const { periods, elapsed } = readLength(model, text);
  if (periods < 0) throw new InputError("A duration cannot be negative.");
  const { effort } = model.activity(chosen.id);
  const { mode } = listedMode(model, chosen);
  const before = effort?.work ?? mode.duration;
  const scaled = (/** @type {number | undefined} */ value) =>
    value === undefined || before === 0 ? undefined : (value * periods) / before;
  const estimates = {
    optimisticDuration: scaled(mode.optimisticDuration),
    pessimisticDuration: scaled(mode.pessimisticDuration),
  };
  if (effort) return withMode(model, chosen, estimates, { effort: { ...effort, work: periods } });
  const demands = mode.demands.map((demand) =>
    isRenewable(model.resource(demand.resourceId)) && before > 0
      ? scaledDemand(model, demand, periods / before)
      : demand,
  );
  return withMode(model, chosen, { ...estimates, duration: periods, elapsed, demands });
}

/**
 * @param {Model} model
 * @param {Chosen} chosen
 * @param {"optimisticDuration" | "pessimisticDuration"} which
 * @param {string} text Empty for none.
 */
export function withEstimate(model, chosen, which, text) {
  const isElapsed = listedMode(model, chosen).mode.elapsed && !/[a-z]/i.test(text);
  return withMode(model, chosen, {
    [which]: text ? readLength(model, isElapsed ? `${text}ed` : text, false).periods : undefined,
  });
}

/**
 * @param {Model} model
 * @param {Chosen} chosen
 * @param {string} resourceId
 * @param {number | undefined} wholes People or machines; undefined takes the resource off.
 */
export function withDemand(model, chosen, resourceId, wholes) {
  const { demands } = listedMode(model, chosen).mode;
  const present = demands.find((demand) => demand.resourceId === resourceId);
  if (wholes === undefined) return withMode(model, chosen, { demands: demands.filter((demand) => demand !== present) });
  const amount = unitsOf(model.resource(resourceId), wholes);
  if (!present) return withMode(model, chosen, { demands: [...demands, { ...blankDemand, resourceId, amount }] });
  const changed = { ...scaledDemand(model, present, amount / (present.amount || amount || 1)), amount, overbooked: 0 };
  return withMode(model, chosen, { demands: demands.map((demand) => (demand === present ? changed : demand)) });
}

/**
 * @param {Eda.Resource} resource
 * @param {number} wholes
 */
export function unitsOf({ name, id, unitsPerWhole = 1 }, wholes) {
  const units = Math.round(wholes * unitsPerWhole * 1e6) / 1e6;
  if (Number.isInteger(units) && units >= 0) return units;
  throw new InputError(`${name || id} is counted from 0 in steps of ${1 / unitsPerWhole}, so ${wholes} will not do.`);
}

/**
 * The first whole number that is above all ids that are numbers.
 * @param {{ id: string }[]} taken
 */
export function freshId(taken) {
  return String(taken.reduce((most, { id }) => (/^\d{1,12}$/.test(id) ? Math.max(most, Number(id)) : most), 0) + 1);
}

/**
 * Adds a day's work below an activity, or at the end.
 * @param {Model} model
 * @param {string} id
 * @param {string | undefined} below
 */
export function withNewTask({ problem, time }, id, below) {
  const { activities } = problem;
  const found = activities.findLastIndex((each) => each.id === below || (below && each.parentId === below));
  const index = found < 0 ? activities.length - 1 : found;
  const activity = {
    ...blankActivity,
    id,
    name: "New task",
    projectId: activities[index].projectId,
    parentId: found < 0 ? "" : activities[index].parentId,
    modes: [{ ...blankMode, duration: time.perDay }],
  };
  return { ...problem, activities: activities.toSpliced(index + 1, 0, activity) };
}

/**
 * Removes an activity, the summaries that are then empty, and their links.
 * @param {Model} model
 * @param {string} id
 */
export function withoutTask(model, id) {
  const { problem } = model;
  const activities = problem.activities.filter((each) => each.id !== id);
  const remaining = new Set(activities.map((each) => each.id));
  for (const { parentId } of activities) {
    for (let parent = parentId; parent && !remaining.has(parent); parent = model.summary(parent)?.parentId ?? "") {
      remaining.add(parent);
    }
  }
  return {
    ...problem,
    activities,
    summaries: problem.summaries.filter((summary) => remaining.has(summary.id)),
    links: problem.links.filter(({ predecessor, successor }) => remaining.has(predecessor) && remaining.has(successor)),
  };
}

/**
 * @param {Model} model
 * @param {Eda.Demand} demand
 * @param {number} factor
 */
function scaledDemand({ problem }, demand, factor) {
  const { work, cost } = demand;
  const decimals = problem.currency?.decimals ?? 2;
  return { ...demand, work: work && work * factor, cost: cost && Number((cost * factor).toFixed(decimals)) };
}
