import { blankPin, blankProgress } from "../../common/blanks.js";
import { doneUntil, hasBegun, isFinished, workedSpans } from "../../common/model.js";

/** @import { Model } from "../../common/model.js" */
/**
 * @typedef {object} Report What the planner says has happened to an activity. Times are the values of inputs.
 * @property {string} state "waiting", "underWay" or "finished".
 * @property {string} start
 * @property {string} finish
 * @property {number} [remaining] In periods.
 * @property {number} [percent]
 */

export const states = [
  ["waiting", "Not begun"],
  ["underWay", "Under way"],
  ["finished", "Finished"],
];

/**
 * An activity's history as the plan in view has it. What has not happened is filled in as planned.
 * @param {Model} model
 * @param {Eda.Planned} planned
 * @returns {Report}
 */
export function reportOf(model, planned) {
  const { time } = model;
  const value = (/** @type {string} */ date, /** @type {string} */ otherwise) =>
    date ? date.slice(0, time.unit === "day" ? 10 : 16) : otherwise;
  const endsAtMidnight =
    time.unit === "day" && planned.finishDate.endsWith("T00:00:00") && planned.finish > planned.start;
  const { percentComplete, remainingDuration } = model.activity(planned.id).progress ?? {};
  return {
    state: isFinished(planned) ? "finished" : hasBegun(planned) ? "underWay" : "waiting",
    start: value(planned.startDate, time.startValue(planned.start)),
    finish: value(endsAtMidnight ? "" : planned.finishDate, time.finishValue(planned.finish)),
    remaining: remainingDuration ?? workFrom(model, planned, doneUntil(planned)),
    percent: remainingDuration === undefined ? percentComplete : undefined,
  };
}

/**
 * What will have happened to an activity by a status date, if all goes to plan.
 * @param {Model} model
 * @param {Eda.Planned} planned
 * @param {number} now
 * @returns {Report}
 */
export function reportAsPlanned(model, planned, now) {
  const report = reportOf(model, planned);
  if (planned.finish <= now) return { ...report, state: "finished" };
  const remaining = workFrom(model, planned, Math.max(now, doneUntil(planned)));
  return { ...report, state: "underWay", remaining, percent: undefined };
}

/**
 * The activities that are not finished, and that the plan has begun by a status date.
 * @param {Model} model
 * @param {Eda.Plan} plan
 * @param {number} now
 */
export function dueBy({ time }, plan, now) {
  const moment = time.startValue(now);

  // A milestone at the status date has been reached if it marks the end of the day before.
  const isReached = (/** @type {Eda.Planned} */ { finish, finishDate }) =>
    finish === now && finishDate !== "" && finishDate.slice(0, moment.length) < moment;
  return plan.activities.filter((each) => !isFinished(each) && (each.start < now || isReached(each)));
}

/**
 * The activity with this history. Work that has begun keeps the mode and the people that the plan gave it.
 * @param {Model} model
 * @param {Eda.Planned} planned
 * @param {Report} report
 * @param {number} now The status date.
 * @returns {Eda.Activity}
 */
export function reported(model, planned, report, now = model.now) {
  const activity = model.activity(planned.id);
  if (report.state === "waiting") {
    return activity.progress ? { ...activity, progress: undefined, pin: undefined } : activity;
  }
  const { resume = 0, resumeDate = "", overridesLinks = false } = activity.progress ?? {};
  const isMilestone = model.modeOf(planned).duration === 0;
  const hasDates = Boolean(model.time.calendar);

  // A day alone would not say at which end of it a milestone lies.
  const start = isMilestone && planned.startDate.startsWith(report.start) ? planned.startDate : report.start;
  const finish = !isMilestone ? report.finish : hasDates && start.length === 10 ? `${start}T00:00` : start;
  /** @type {Eda.Progress} */
  const progress = { ...blankProgress, ...(hasDates ? { actualStartDate: start } : { actualStart: Number(start) }) };
  if (report.state === "finished" || isMilestone) {
    Object.assign(progress, hasDates ? { actualFinishDate: finish } : { actualFinish: Number(finish) });
  } else {
    const amount =
      report.percent === undefined ? { remainingDuration: report.remaining } : { percentComplete: report.percent };
    Object.assign(progress, amount, { resume, resumeDate, overridesLinks });
  }
  if (report.percent === undefined || report.state === "finished") {
    progress.actualDuration = workedDespitePauses(model, planned, report, now);
  }
  const hasChoice = model.modesOf(activity).length > 1 || planned.assignees.length > 0;
  const pin = hasChoice ? { ...blankPin, mode: planned.mode, assignees: planned.assignees } : undefined;
  return { ...activity, progress, pin };
}

/**
 * The engine takes work to have gone on without a break. Where the plan paused it, and the planner reports the plan's
 * dates, the periods worked must be said.
 * @param {Model} model
 * @param {Eda.Planned} planned
 * @param {Report} report
 * @param {number} now
 */
function workedDespitePauses(model, planned, report, now) {
  const asPlanned = reportOf(model, planned);
  const isOver = report.state === "finished";
  if (report.start !== asPlanned.start || (isOver && report.finish !== asPlanned.finish)) return undefined;
  const mask = model.maskOf(planned);
  const until = isOver ? planned.finish : now;
  const paused = planned.pauses.reduce(
    (sum, { start, end }) => sum + Math.max(0, mask.between(start, Math.min(end, until))),
    0,
  );
  return paused > 0 ? mask.between(planned.start, until) - paused : undefined;
}

/**
 * The periods of regular work that the plan has left from a period on.
 * @param {Model} model
 * @param {Eda.Planned} planned
 * @param {number} from
 */
function workFrom(model, planned, from) {
  const workedFrom = (/** @type {number} */ period) =>
    workedSpans(planned).reduce((sum, [start, end]) => sum + Math.max(0, end - Math.max(start, period)), 0);
  const open = workedFrom(doneUntil(planned));
  if (open === 0) return Math.min(model.time.perDay, model.modeOf(planned).duration);
  return Math.ceil((workedFrom(from) * (open + planned.overtime)) / open);
}
