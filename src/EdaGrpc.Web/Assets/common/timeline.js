import { Calendar, minutesPerDay, toDate, toMoment } from "./calendar.js";
import { count, whole } from "./format.js";

const months = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/**
 * The pieces from which dates are written.
 * @param {number} moment
 */
export function dateParts(moment) {
  const date = toDate(moment);
  const time = `${String(date.getUTCHours()).padStart(2, "0")}:${String(date.getUTCMinutes()).padStart(2, "0")}`;
  return { day: date.getUTCDate(), month: months[date.getUTCMonth()], year: date.getUTCFullYear(), time };
}

/** Writes and reads times: as dates when the problem has a calendar, and as periods otherwise. */
export class Timeline {
  /** @param {Eda.Calendar | undefined} calendar */
  constructor(calendar) {
    this.calendar = calendar && new Calendar(calendar);
    this.unit = calendar
      ? calendar.unit.replace("PERIOD_UNIT_", "").replace("UNSPECIFIED", "DAY").toLowerCase()
      : "period";
    this.inputType = !calendar ? "number" : this.unit === "day" ? "date" : "datetime-local";
  }

  /** @param {number} periods */
  span(periods) {
    return count(periods, this.unit);
  }

  /** @param {number} period */
  start(period) {
    return this.calendar ? this.#text(this.calendar.locate(period).start) : `period ${whole(period)}`;
  }

  /** @param {number} finish The period after the last worked one. */
  finish(finish) {
    if (!this.calendar || finish <= 0) return this.start(finish);
    const { start, end } = this.calendar.locate(finish - 1);
    return this.#text(this.unit === "day" ? start : end);
  }

  /** @param {{ start: number, finish: number }} stretch */
  range({ start, finish }) {
    if (!this.calendar) return start === finish ? this.start(start) : `periods ${whole(start)} – ${whole(finish)}`;
    const [from, to] = [this.start(start), this.finish(finish)];
    return start === finish || from === to ? to : `${from} – ${to}`;
  }

  /**
   * A start as the value of an input of `inputType`.
   * @param {number} period
   */
  startValue(period) {
    if (!this.calendar) return String(period);
    const text = toDate(this.calendar.locate(period).start).toISOString();
    return text.slice(0, this.unit === "day" ? 10 : 16);
  }

  /** @param {string} value Of an input of `inputType`. */
  readStart(value) {
    return this.calendar ? this.calendar.periodAt(toMoment(value)) : Math.max(0, Math.ceil(Number(value)));
  }

  /** @param {string} value Of an input of `inputType`; a date includes that whole day. */
  readFinish(value) {
    if (!this.calendar) return Math.floor(Number(value));
    return this.calendar.finishBy(toMoment(value) + (this.unit === "day" ? minutesPerDay : 0));
  }

  /** @param {number} moment */
  #text(moment) {
    const { day, month, year, time } = dateParts(moment);
    return `${day} ${month} ${year}${this.unit === "day" ? "" : ` ${time}`}`;
  }
}
