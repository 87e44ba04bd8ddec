// Each function gives a copy of the problem with one change.
import { blankCalendar, blankResource, blankWindow } from "../../common/blanks.js";
import { weekdays, weekOf } from "../../common/day-table.js";
import { nameOf } from "../../common/format.js";
import { isRenewable } from "../../common/model.js";
import { rateUnitOf } from "../../views/resource-list.js";
import { InputError } from "../errors.js";

/** @import { Model } from "../../common/model.js" */

const mostDecimals = 6;

/**
 * @param {Model} model
 * @param {string} id
 * @param {Partial<Eda.Resource>} change
 * @returns {Eda.Problem}
 */
export function withResource({ problem }, id, change) {
  return { ...problem, resources: problem.resources.map((each) => (each.id === id ? { ...each, ...change } : each)) };
}

/**
 * Replaces the resource of the same id, or adds it.
 * @param {Model} model
 * @param {Partial<Eda.Resource> & { id: string }} resource
 */
export function withAdded(model, resource) {
  const whole = { ...blankResource, ...resource };
  const { problem } = model;
  const index = problem.resources.findIndex(({ id }) => id === resource.id);
  return { ...problem, resources: index < 0 ? [...problem.resources, whole] : problem.resources.with(index, whole) };
}

/**
 * @param {Model} model
 * @param {string} id
 * @param {"pricePerUnitPeriod" | "extraPricePerUnitPeriod" | "pricePerUnit"} which
 * @param {number} shown As `rateUnitOf` shows it.
 */
export function withPrice(model, id, which, shown) {
  const resource = model.resource(id);
  const factor = which === "pricePerUnit" ? (resource.unitsPerWhole ?? 1) : rateUnitOf(model, resource).factor;
  const price = Number((shown / factor).toFixed(mostDecimals));
  const problem = withResource(model, id, { [which]: price });

  // A rate by the minute needs more digits than money has.
  const { code = "", decimals = 2 } = problem.currency ?? {};
  const currency = Number(price.toFixed(decimals)) === price ? problem.currency : { code, decimals: mostDecimals };
  if (which === "extraPricePerUnitPeriod") return { ...problem, currency };

  // A cost that a file gave for an assignment would hide the new price, which is for work that has not begun.
  const hidesPrice = (/** @type {Eda.Demand} */ demand) => demand.resourceId === id && demand.cost !== undefined;
  const repriced = (/** @type {Eda.Mode} */ mode) => ({
    ...mode,
    demands: mode.demands.map((demand) => (hidesPrice(demand) ? { ...demand, cost: undefined } : demand)),
  });
  const activities = problem.activities.map((activity) =>
    !activity.progress && activity.modes.some(({ demands }) => demands.some(hidesPrice))
      ? { ...activity, modes: activity.modes.map(repriced) }
      : activity,
  );
  return { ...problem, currency, activities };
}

/**
 * @param {Model} model
 * @param {string} id
 * @param {string} skill
 * @param {number | undefined} pace Undefined for the usual one.
 */
export function withPace(model, id, skill, pace) {
  const skills = model.resource(id).skills.map((each) => (each.name === skill ? { ...each, pace } : each));
  return withResource(model, id, { skills });
}

/**
 * @param {Model} model
 * @param {string} id
 * @param {number} weekday From Monday.
 * @param {boolean} isWorked
 */
export function withWorkingDay(model, id, weekday, isWorked) {
  const present = weekOf(model.problem, model.resource(id).calendarId);
  const week = weekdays.flatMap((day, index) => {
    const found = present.find((each) => each.day === day);
    return (index === weekday ? isWorked : found) ? (found ?? { day, shifts: present[0].shifts }) : [];
  });
  if (week.length === 0) throw new InputError(`${nameOf(model.resource(id))} needs at least one working day.`);
  return withOwnCalendar(model, id, () => ({ week }));
}

/**
 * Work stretches over leave. Without a calendar it can only keep clear of it.
 * @param {Model} model
 * @param {string} id
 * @param {string} first The value of an input.
 * @param {string} last
 */
export function withLeave(model, id, first, last) {
  if (model.time.calendar)
    return withOwnCalendar(model, id, ({ daysOff }) => ({ daysOff: [...daysOff, { first, last }] }));
  const window = { ...blankWindow, start: Number(first), end: Number(last || first) + 1 };
  return withResource(model, id, { windows: [...model.resource(id).windows, window] });
}

/**
 * @param {Model} model
 * @param {string} id
 * @param {Eda.NamedCalendar["daysOff"][number]} days
 */
export function withoutLeave(model, id, days) {
  return withOwnCalendar(model, id, ({ daysOff }) => ({ daysOff: daysOff.filter((each) => each !== days) }));
}

/**
 * Allows so many more of every renewable.
 * @param {Model} model
 * @param {number} wholes
 */
export function withExtraHands({ problem }, wholes) {
  const resources = problem.resources.map((resource) =>
    isRenewable(resource) ? { ...resource, extraUnits: wholes * (resource.unitsPerWhole ?? 1) } : resource,
  );
  return { ...problem, resources };
}

/**
 * Changes a resource's calendar, after giving it a copy if anything else goes by the same one.
 * @param {Model} model
 * @param {string} id
 * @param {(calendar: Eda.NamedCalendar) => Partial<Eda.NamedCalendar>} change
 */
function withOwnCalendar(model, id, change) {
  const { problem } = model;
  const resource = model.resource(id);
  const present = problem.calendars.find((calendar) => calendar.id === resource.calendarId);
  const isShared =
    [problem.resources, problem.activities, problem.links].some((users) =>
      users.some((user) => user !== resource && user.calendarId === resource.calendarId),
    ) || problem.calendars.some(({ baseId }) => baseId === resource.calendarId);
  if (present && !isShared) {
    return {
      ...problem,
      calendars: problem.calendars.map((each) => (each === present ? { ...each, ...change(each) } : each)),
    };
  }
  let calendarId = id;
  while (problem.calendars.some((calendar) => calendar.id === calendarId)) calendarId += "+";
  const copy = { ...(present ?? blankCalendar), id: calendarId, name: nameOf(resource), annotations: {} };
  return {
    ...withResource(model, id, { calendarId }),
    calendars: [...problem.calendars, { ...copy, ...change(copy) }],
  };
}
