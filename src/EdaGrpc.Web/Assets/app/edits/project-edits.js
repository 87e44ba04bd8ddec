// Each function gives a copy of the problem with one change.
import { byId } from "../../common/model.js";

/** @import { Model } from "../../common/model.js" */

/**
 * @param {Model} model
 * @param {string} value Of an input; empty for none.
 */
export function withToday({ problem, time }, value) {
  return time.calendar ? { ...problem, now: 0, nowDate: value } : { ...problem, now: Number(value) };
}

/**
 * A problem without a calendar gets the usual week.
 * @param {Model} model
 * @param {Partial<Eda.Calendar>} change
 * @returns {Eda.Problem}
 */
export function withCalendar({ problem }, change) {
  /** @type {Eda.Calendar} */
  const usual = { startDate: "", unit: "PERIOD_UNIT_DAY", week: [], holidays: [], specialDays: [] };
  return { ...problem, calendar: { ...usual, ...problem.calendar, ...change } };
}

/**
 * @param {Model} model
 * @param {Eda.Plan} plan
 * @returns {Eda.Problem}
 */
export function withAgreed({ problem }, plan) {
  const activities = plan.activities.map((planned) => ({ ...planned, pauses: [] }));
  const baseline = { ...plan, activities, changes: 0, changed: [], extraWork: [], resourceCosts: [], risk: undefined };
  return { ...problem, baseline };
}

/**
 * Whether a file looks like a later version of a project: it has at least half of its tasks.
 * @param {Eda.Problem} earlier
 * @param {Eda.Problem} later
 */
export function isUpdateOf(earlier, later) {
  const names = new Set(later.activities.map(({ id, name }) => name || id));
  return 2 * earlier.activities.filter(({ id, name }) => names.has(name || id)).length >= earlier.activities.length;
}

/**
 * A later version of the project's file, with the agreed plan and with what the page has set and the file leaves open.
 * @param {Model} model
 * @param {Eda.Problem} later
 * @returns {Eda.Problem}
 */
export function withFile(model, later) {
  const { problem, time } = model;
  const newIds = successorsOf(problem.activities, later.activities);
  const baseline = problem.baseline && {
    ...problem.baseline,
    activities: problem.baseline.activities.flatMap((planned) => {
      const id = newIds.get(planned.id);
      return id === undefined ? [] : { ...planned, id };
    }),
  };
  const resources = later.resources.map((resource) => {
    const before = model.resource(resource.id);
    if (!before?.extraUnits || resource.extraUnits > 0 || before.kind !== resource.kind) return resource;
    const wholes = before.extraUnits / (before.unitsPerWhole ?? 1);
    return { ...resource, extraUnits: Math.floor(wholes * (resource.unitsPerWhole ?? 1)) };
  });
  const keepsToday =
    model.now > 0 && !later.now && !later.nowDate && Boolean(time.calendar) === Boolean(later.calendar);
  return {
    ...later,
    ...(keepsToday && (time.calendar ? { nowDate: time.startValue(model.now) } : { now: model.now })),
    name: later.name || problem.name,
    overtime: later.overtime ?? problem.overtime,
    resources,
    baseline: baseline ?? later.baseline,
  };
}

/**
 * Each activity's id in a later version. Where ids are row numbers, a row that is put in shifts them, so a name that
 * is unique counts first.
 * @param {Eda.Activity[]} earlier
 * @param {Eda.Activity[]} later
 */
function successorsOf(earlier, later) {
  const [namedBefore, namedNow] = [earlier, later].map((activities) => Map.groupBy(activities, ({ name }) => name));
  /** @type {Map<string, string>} */
  const newIds = new Map();
  for (const [name, before] of namedBefore) {
    const now = namedNow.get(name) ?? [];
    if (!name || now.length !== before.length) continue;
    const keptIds = new Set(now.map(({ id }) => id));
    const areSameIds = before.every(({ id }) => keptIds.has(id));
    before.forEach(({ id }, index) => newIds.set(id, areSameIds ? id : now[index].id));
  }
  const unclaimed = byId(later);
  for (const id of newIds.values()) unclaimed.delete(id);
  for (const { id } of earlier) {
    if (!newIds.has(id) && unclaimed.has(id)) newIds.set(id, id);
  }
  return newIds;
}
