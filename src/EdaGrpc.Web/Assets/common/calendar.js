import { hoursOn } from "./day-table.js";
import { dayOf, minutesPerDay } from "./moments.js";
import { bisect } from "./numbers.js";

/** @import { DayTable, Hours } from "./day-table.js" */
/** @typedef {{ start: number, length: number, count: number, before: number }} Shift Periods without a break. */

const lastDay = dayOf("9999-12-31");

/** Numbers the periods of a day table from a first day on, and lays them on the wall clock. */
export class Calendar {
  /** @type {Shift[]} Those listed so far. */
  #shifts = [];
  #listedPeriods = 0;
  #nextDay;
  #minutes;

  /**
   * @param {DayTable} table
   * @param {number} firstDay
   * @param {number} minutes In one period; 0 where a period is a working day, whatever its hours.
   */
  constructor(table, firstDay, minutes) {
    this.table = table;
    this.#nextDay = firstDay;
    this.#minutes = minutes;
    this.periodsByWeekday = table.week.map((hours) => this.#split(hours).reduce((sum, { count }) => sum + count, 0));
    this.periodsPerWeek = this.periodsByWeekday.reduce((sum, count) => sum + count, 0);
    this.periodsPerDay = Math.max(...this.periodsByWeekday);
  }

  /**
   * When a period begins and ends, and how many are left in its shift. Periods past the year 9999 are that year's last.
   * @param {number} period
   */
  locate(period) {
    const wanted = Math.max(period, 0);
    this.#listWhile(() => this.#listedPeriods <= wanted);
    const shift = this.#shifts[bisect(this.#shifts.length, (index) => this.#shifts[index].before <= wanted) - 1];
    const place = Math.min(wanted - shift.before, shift.count - 1);
    const start = shift.start + place * shift.length;
    return { start, end: start + shift.length, leftInShift: shift.count - place };
  }

  /**
   * The first period that begins at or after the moment.
   * @param {number} moment
   */
  periodAt(moment) {
    return Math.ceil(this.#periodsUntil(moment));
  }

  /**
   * How many periods have ended by the moment.
   * @param {number} moment
   */
  finishBy(moment) {
    return Math.floor(this.#periodsUntil(moment));
  }

  /** @param {number} moment */
  #periodsUntil(moment) {
    this.#listWhile(() => this.#nextDay * minutesPerDay <= moment);
    const shift = this.#shifts[bisect(this.#shifts.length, (index) => this.#shifts[index].start <= moment) - 1];
    return shift ? shift.before + Math.min(shift.count, (moment - shift.start) / shift.length) : 0;
  }

  /** @param {() => boolean} needsMore */
  #listWhile(needsMore) {
    for (; this.#nextDay <= lastDay && needsMore(); this.#nextDay++) {
      for (const { start, length, count } of this.#split(hoursOn(this.table, this.#nextDay))) {
        this.#shifts.push({ start: this.#nextDay * minutesPerDay + start, length, count, before: this.#listedPeriods });
        this.#listedPeriods += count;
      }
    }
  }

  /** @param {Hours} hours */
  #split(hours) {
    const length = this.#minutes;
    if (length > 0) return hours.map(([start, end]) => ({ start, length, count: (end - start) / length }));
    if (hours.length === 0) return [];
    const [[start]] = hours;
    return [{ start, length: hours[hours.length - 1][1] - start, count: 1 }];
  }
}
