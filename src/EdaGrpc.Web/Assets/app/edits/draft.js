import { byId, modeId } from "../../common/model.js";

/** @import { Model } from "../../common/model.js" */
/** @typedef {NonNullable<Eda.Decisions["activities"]>[number]} Decision */

/**
 * A plan cut down to what the server reads of it, which is a fifth of its size.
 * @param {Eda.Plan} plan
 */
export function decisionsOf({ activities }) {
  return { activities: activities.map(decisionOf) };
}

/**
 * The decisions of an earlier plan, carried over to the problem as it is now: to its axis, its pins and its history.
 * Nothing else moves, so the result may break rules.
 * @param {Model} model
 * @param {Eda.Plan} plan
 * @param {Model} solved The problem that the plan was made for.
 */
export function draftOf(model, plan, solved) {
  const earlier = byId(plan.activities);
  const isSameSetting =
    model.time === solved.time && model.now === solved.now && model.problem.overtime === solved.problem.overtime;
  const activities = model.problem.activities.map((activity) => {
    const planned = earlier.get(activity.id);
    const isUntouched = planned && isSameSetting && activity === solved.activity(activity.id);
    if (isUntouched && planned.assignees.every((id) => model.resource(id))) return decisionOf(planned);
    const placeOf = (/** @type {Eda.Planned} */ each) =>
      model.time === solved.time ? each : model.time.covering(each);
    if (planned) return carriedOver(model, activity, planned, placeOf(planned).start, solved);
    const finishes = model.linksOf(activity.id).map(({ predecessor, successor }) => {
      const before = successor === activity.id && earlier.get(predecessor);
      return before ? placeOf(before).finish : 0;
    });
    return carriedOver(model, activity, undefined, model.time.own.next(Math.max(model.now, ...finishes)), solved);
  });
  return { activities };
}

/**
 * @param {Eda.Planned} planned
 * @returns {Decision}
 */
function decisionOf({ id, mode, start, assignees, resume, overtime }) {
  return {
    id,
    mode,
    start,
    assignees: assignees.length > 0 ? assignees : undefined,
    resume,
    overtime: overtime || undefined,
  };
}

/**
 * @param {Model} model
 * @param {Eda.Activity} activity
 * @param {Eda.Planned | undefined} planned
 * @param {number} start
 * @param {Model} solved
 * @returns {Decision}
 */
function carriedOver(model, activity, planned, start, solved) {
  const { time } = model;
  const { id, pin, progress } = activity;
  const modes = model.modesOf(activity);
  const modeIds = modes.map((_, index) => modeId(modes, index));
  const mode = [pin?.mode, planned?.mode].find((each) => each && modeIds.includes(each)) ?? modeIds[0];
  const team = pin?.assignees.length ? pin.assignees : (planned?.assignees ?? []);
  const actualStart = progress?.actualStartDate
    ? time.covering({ start: 0, finish: 0, startDate: progress.actualStartDate }).start
    : progress?.actualStart;
  const before = planned && solved.activity(id);
  const isSameWork =
    before &&
    mode === planned.mode &&
    ["modes", "effort", "progress", "overtime"].every(
      (name) => Reflect.get(before, name) === Reflect.get(activity, name),
    ) &&
    model.problem.overtime === solved.problem.overtime;
  return {
    id,
    mode,
    start: actualStart ?? time.startIn(pin?.start, pin?.startDate) ?? start,
    assignees: team.filter((person) => model.resource(person)),
    overtime: isSameWork ? planned.overtime : undefined,
  };
}
