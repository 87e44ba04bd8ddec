// The rules of `WorkCalendar`, for axes and date fields. A moment is in minutes from 1970 on a wall clock without a zone.
import { bisect } from "./numbers.js";

export const minutesPerDay = 24 * 60;

const weekdays = ["THURSDAY", "FRIDAY", "SATURDAY", "SUNDAY", "MONDAY", "TUESDAY", "WEDNESDAY"];
const usualShifts = [
  { start: "08:00", end: "12:00" },
  { start: "13:00", end: "17:00" },
];
const lastDay = dayOf("9999-12-31");

/** @typedef {{ starts: number[], length: number }} DayPeriods Minutes from midnight, and the minutes in one period. */

/** @type {DayPeriods} */
const dayOff = { starts: [], length: 0 };

/** @param {number} moment */
export function toDate(moment) {
  return new Date(moment * 60_000);
}

/** @param {string} text "YYYY-MM-DD", or with "THH:MM". */
export function toMoment(text) {
  return Date.parse(text.includes("T") ? `${text}Z` : text) / 60_000;
}

export class Calendar {
  /** @type {{ midnight: number, before: number, periods: DayPeriods }[]} The working days listed so far. */
  #days = [];
  #listedPeriods = 0;
  #nextDay;
  #week;
  #unusual;

  /** @param {Eda.Calendar} calendar */
  constructor({ startDate, unit, week, holidays, specialDays }) {
    this.#nextDay = dayOf(startDate);
    this.#week = weekdays.map((name) => {
      if (week.length === 0) return name === "SATURDAY" || name === "SUNDAY" ? dayOff : periodsOf([], unit);
      const worked = week.find(({ day }) => day === `WEEKDAY_${name}`);
      return worked ? periodsOf(worked.shifts, unit) : dayOff;
    });
    this.#unusual = new Map(specialDays.map(({ date, shifts }) => [dayOf(date), periodsOf(shifts, unit)]));
    for (const date of holidays) this.#unusual.set(dayOf(date), dayOff);
    this.periodsPerWeek = this.#week.reduce((sum, day) => sum + day.starts.length, 0);
    this.periodsPerDay = Math.max(...this.#week.map((day) => day.starts.length));
  }

  /**
   * When a period begins and ends. Periods past the year 9999 are that year's last.
   * @param {number} period
   */
  locate(period) {
    this.#listWhile(() => this.#listedPeriods <= period);
    const index = bisect(this.#days.length, (day) => this.#days[day].before <= Math.max(period, 0)) - 1;
    const { midnight, before, periods } = this.#days[index];
    const start = midnight + (periods.starts[Math.max(period, 0) - before] ?? periods.starts[0]);
    return { start, end: start + periods.length };
  }

  /**
   * The first period that begins at or after the moment.
   * @param {number} moment
   */
  periodAt(moment) {
    this.#listWhile(() => this.#nextDay * minutesPerDay <= moment);
    return bisect(this.#listedPeriods, (period) => this.locate(period).start < moment);
  }

  /**
   * How many periods have ended by the moment.
   * @param {number} moment
   */
  finishBy(moment) {
    return bisect(this.periodAt(moment), (period) => this.locate(period).end <= moment);
  }

  /** @param {() => boolean} needsMore */
  #listWhile(needsMore) {
    for (; this.#nextDay <= lastDay && needsMore(); this.#nextDay++) {
      const periods = this.#unusual.get(this.#nextDay) ?? this.#week.at(this.#nextDay % 7) ?? dayOff;
      if (periods.starts.length === 0) continue;
      this.#days.push({ midnight: this.#nextDay * minutesPerDay, before: this.#listedPeriods, periods });
      this.#listedPeriods += periods.starts.length;
    }
  }
}

/** @param {string} date */
function dayOf(date) {
  return toMoment(date) / minutesPerDay;
}

/**
 * @param {{ start: string, end: string }[]} shifts
 * @param {Eda.Calendar["unit"]} unit
 * @returns {DayPeriods}
 */
function periodsOf(shifts, unit) {
  const minute = (/** @type {string} */ time) => toMoment(`1970-01-01T${time}`);
  const spans = (shifts.length > 0 ? shifts : usualShifts).map(({ start, end }) => [minute(start), minute(end)]);
  if (unit !== "PERIOD_UNIT_HOUR" && unit !== "PERIOD_UNIT_MINUTE") {
    return { starts: [spans[0][0]], length: spans[spans.length - 1][1] - spans[0][0] };
  }
  const length = unit === "PERIOD_UNIT_HOUR" ? 60 : 1;
  const starts = spans.flatMap(([start, end]) =>
    Array.from({ length: (end - start) / length }, (_, index) => start + index * length),
  );
  return { starts, length };
}
