// A calendar's hours for every day, by the rules of `WorkCalendar` and `NamedCalendar`.
import { dayOf, minutesPerDay, toMoment } from "./moments.js";

/** @typedef {number[][]} Hours A day's shifts, each a start and an end in minutes from midnight. */
/** @typedef {{ week: Hours[], unusual: Map<number, Hours> }} DayTable The week is from Monday. */
/** @typedef {Eda.Calendar["week"]} Week */

/** @type {Week[number]["day"][]} */
export const weekdays = [
  "WEEKDAY_MONDAY",
  "WEEKDAY_TUESDAY",
  "WEEKDAY_WEDNESDAY",
  "WEEKDAY_THURSDAY",
  "WEEKDAY_FRIDAY",
  "WEEKDAY_SATURDAY",
  "WEEKDAY_SUNDAY",
];

/** @type {Week} */
const usualWeek = weekdays.slice(0, 5).map((day) => ({ day, shifts: [] }));
const usualHours = [
  [8 * 60, 12 * 60],
  [13 * 60, 17 * 60],
];

/**
 * @param {DayTable} table
 * @param {number} day
 */
export function hoursOn({ week, unusual }, day) {
  // Day 0 was a Thursday.
  return unusual.get(day) ?? week[(((day + 3) % 7) + 7) % 7];
}

/**
 * The days of the week that a calendar works, with what it takes from its bases.
 * @param {Eda.Problem} problem
 * @param {string} id Empty for the problem's own.
 */
export function weekOf(problem, id) {
  return layersOf(problem, id).findLast(({ week }) => week.length > 0)?.week ?? usualWeek;
}

/**
 * @param {Eda.Problem} problem
 * @param {string} id Empty for the problem's own calendar.
 * @returns {DayTable}
 */
export function tableOf(problem, id) {
  /** @type {Set<number>} */
  const daysOff = new Set();
  /** @type {Map<number, Hours>} */
  const special = new Map();
  for (const layer of layersOf(problem, id)) {
    if (layer.week.length > 0) special.clear();
    for (const { first, last } of layer.daysOff) {
      for (let day = dayOf(first), end = dayOf(last || first); day <= end; day++) {
        daysOff.add(day);
        special.delete(day);
      }
    }
    for (const { date, shifts } of layer.specialDays) {
      daysOff.delete(dayOf(date));
      special.set(dayOf(date), hoursOf(shifts));
    }
  }
  const worked = weekOf(problem, id);
  const week = weekdays.map((name) => {
    const found = worked.find(({ day }) => day === name);
    return found ? hoursOf(found.shifts) : [];
  });
  for (const day of daysOff) special.set(day, []);
  return { week, unusual: special };
}

/**
 * @param {boolean} countsDays A day that is one period keeps the usual hours, for its dates.
 * @returns {DayTable}
 */
export function roundTheClock(countsDays) {
  return { week: weekdays.map(() => (countsDays ? usualHours : [[0, minutesPerDay]])), unusual: new Map() };
}

/**
 * The hours of either.
 * @param {DayTable} first
 * @param {DayTable} second
 * @param {boolean} countsDays A day that is one period keeps the first one's hours.
 */
export function union(first, second, countsDays) {
  return combine(first, second, (one, other) => {
    if (countsDays) return one.length > 0 ? one : other;
    /** @type {Hours} */
    const joined = [];
    for (const [start, end] of [...one, ...other].sort(([left], [right]) => left - right)) {
      const last = joined.at(-1);
      if (last && start <= last[1]) last[1] = Math.max(last[1], end);
      else joined.push([start, end]);
    }
    return joined;
  });
}

/**
 * The hours of both.
 * @param {DayTable} first
 * @param {DayTable} second
 * @param {boolean} countsDays As for `union`.
 */
export function intersection(first, second, countsDays) {
  return combine(first, second, (one, other) => {
    if (countsDays) return other.length > 0 ? one : other;
    return one
      .flatMap(([start, end]) => other.map(([from, to]) => [Math.max(start, from), Math.min(end, to)]))
      .filter(([start, end]) => start < end);
  });
}

/**
 * @param {DayTable} first
 * @param {DayTable} second
 * @param {(one: Hours, other: Hours) => Hours} merge
 * @returns {DayTable}
 */
function combine(first, second, merge) {
  const days = [...new Set([...first.unusual.keys(), ...second.unusual.keys()])];
  return {
    week: first.week.map((hours, weekday) => merge(hours, second.week[weekday])),
    unusual: new Map(days.map((day) => [day, merge(hoursOn(first, day), hoursOn(second, day))])),
  };
}

/**
 * A calendar and its bases, the deepest first.
 * @param {Eda.Problem} problem
 * @param {string} id
 * @returns {Pick<Eda.NamedCalendar, "week" | "daysOff" | "specialDays">[]}
 */
function layersOf({ calendar, calendars }, id) {
  /** @type {Eda.NamedCalendar[]} */
  const layers = [];
  let named = calendars.find((each) => each.id === id);
  while (named && !layers.includes(named)) {
    layers.unshift(named);
    const { standalone, baseId } = named;
    if (standalone) return layers;
    named = calendars.find((each) => each.id === baseId);
  }
  if (!calendar) return layers;
  return [{ ...calendar, daysOff: calendar.holidays.map((first) => ({ first, last: "" })) }, ...layers];
}

/** @param {{ start: string, end: string }[]} shifts */
function hoursOf(shifts) {
  const minute = (/** @type {string} */ time) => toMoment(`1970-01-01T${time}`);
  return shifts.length > 0 ? shifts.map(({ start, end }) => [minute(start), minute(end)]) : usualHours;
}
