import { Calendar } from "./calendar.js";
import { intersection, roundTheClock, tableOf, union } from "./day-table.js";
import { count, length, whole } from "./format.js";
import { dateParts, dayOf, dayText, minutesPerDay, momentText, toMoment } from "./moments.js";
import { WorkMask } from "./work-mask.js";

/** @typedef {{ start: number, finish: number, startDate?: string, finishDate?: string }} Stretch */

const everyPeriod = new WorkMask();
const minutesIn = { period: 0, day: 0, hour: 60, minute: 1 };

/**
 * A problem's axis of periods, laid out as the engine's `Timeline` does, and the way in which people read and write its
 * times: as dates and working days when it has a calendar, and as periods otherwise.
 */
export class Timeline {
  /** @type {Calendar | undefined} The periods in which any calendar in use works. */
  calendar;
  /** The periods of the problem's own calendar, in which people count. */
  own = everyPeriod;
  /** The periods in the commonest working day. */
  perDay = 1;
  /** @type {Map<string, WorkMask>} */
  #masks = new Map();
  #problem;

  /**
   * The earlier timeline if the problem has the same one, which spares listing its days again.
   * @param {Eda.Problem} problem
   * @param {Timeline} [earlier]
   */
  static of(problem, earlier) {
    const usage = calendarUsage(problem);
    const isSame =
      earlier &&
      earlier.#problem.calendar === problem.calendar &&
      earlier.#problem.calendars === problem.calendars &&
      JSON.stringify(earlier.usage) === JSON.stringify(usage);
    return isSame ? earlier : new Timeline(problem, usage);
  }

  /**
   * @param {Eda.Problem} problem
   * @param {ReturnType<typeof calendarUsage>} usage
   */
  constructor(problem, usage) {
    this.#problem = problem;
    this.usage = usage;
    this.unit = unitOf(problem.calendar);
    this.inputType = { period: "number", day: "date", hour: "datetime-local", minute: "datetime-local" }[this.unit];
    /** What charts count in. */
    this.longUnit = problem.calendar ? "day" : "period";
    if (!problem.calendar) return;

    const own = tableOf(problem, "");
    const others = usage.ids.map((id) => tableOf(problem, id));
    if (usage.elapsed) others.push(roundTheClock(this.unit === "day"));
    this.calendar = this.#numbered(others.reduce((all, table) => union(all, table, this.unit === "day"), own));
    this.own = this.maskOf([""]);
    this.perDay = commonest(this.#numbered(own).periodsByWeekday.filter(Boolean));
  }

  /**
   * The periods that all these calendars work.
   * @param {string[]} ids An empty id is the problem's own calendar.
   */
  maskOf(ids) {
    const axis = this.calendar;
    const isOwnAxis = this.usage.ids.length === 0 && !this.usage.elapsed;
    if (!axis || ids.every((id) => isOwnAxis && id === "")) return everyPeriod;
    const key = JSON.stringify(ids);
    let mask = this.#masks.get(key);
    if (!mask) {
      const tables = ids.map((id) => tableOf(this.#problem, id));
      const common = tables.reduce((all, table) => intersection(all, table, this.unit === "day"), axis.table);
      mask = new WorkMask({ axis, worked: this.#numbered(common) });
      this.#masks.set(key, mask);
    }
    return mask;
  }

  /**
   * A length of working time: "6 days", "2.5 days", "3 hours" or "6 periods".
   * @param {number} periods
   */
  span(periods) {
    if (!this.calendar || periods === 0 || Math.abs(periods) >= this.perDay) {
      return length(periods / this.perDay, this.longUnit);
    }
    return this.#underADay(periods);
  }

  /**
   * A length of time round the clock: "7 calendar days".
   * @param {number} periods
   */
  elapsedSpan(periods) {
    const days = periods / this.elapsedPerDay;
    return Math.abs(days) >= 1 || days === 0
      ? length(days, "calendar day")
      : `${this.#underADay(periods)} on the clock`;
  }

  get elapsedPerDay() {
    return minutesPerDay / (minutesIn[this.unit] || minutesPerDay);
  }

  /**
   * The working days, or the periods, from the start up to a period of the axis.
   * @param {number} period
   */
  daysUntil(period) {
    return this.own.countBefore(period) / this.perDay;
  }

  /** @param {number} period */
  start(period) {
    return this.calendar ? this.#text(this.calendar.locate(period).start) : `period ${whole(period)}`;
  }

  /** @param {number} finish The period after the last worked one. */
  finish(finish) {
    if (!this.calendar || finish <= 0) return this.start(finish);
    return this.#text(this.calendar.locate(finish - 1).end, true);
  }

  /**
   * A finish without its time of day, for headlines.
   * @param {number} finish
   */
  finishDay(finish) {
    if (!this.calendar) return this.start(finish);
    return dayText(this.calendar.locate(finish - 1).start);
  }

  /** @param {Stretch} stretch Its dates count where it has them, since history keeps those that it was given. */
  range({ start, finish, startDate, finishDate }) {
    if (!this.calendar) return start === finish ? this.start(start) : `periods ${whole(start)} – ${whole(finish)}`;
    const from = startDate ? this.#text(toMoment(startDate)) : this.start(start);
    const to = finishDate ? this.#text(toMoment(finishDate), finishDate !== startDate) : this.finish(finish);
    return from === to || (startDate ? startDate === finishDate : start === finish) ? to : `${from} – ${to}`;
  }

  /**
   * A start as the value of an input of `inputType`, which is also how the contract spells it.
   * @param {number} period
   */
  startValue(period) {
    if (!this.calendar) return String(period);
    return momentText(this.calendar.locate(period).start).slice(0, this.unit === "day" ? 10 : 16);
  }

  /** @param {number} finish */
  finishValue(finish) {
    if (!this.calendar) return String(finish);
    if (finish <= 0) return momentText(this.calendar.locate(0).start);
    return this.unit === "day" ? this.startValue(finish - 1) : momentText(this.calendar.locate(finish - 1).end);
  }

  /** @param {string} value A date of the contract, or without a calendar a number. */
  readStart(value) {
    return this.calendar ? this.calendar.periodAt(toMoment(value)) : Math.max(0, Math.ceil(Number(value)));
  }

  /** @param {string} value As for `readStart`; a day alone includes that whole day. */
  readFinish(value) {
    return this.calendar ? this.calendar.finishBy(toMoment(value, true)) : Math.floor(Number(value));
  }

  /**
   * A start that the problem gives as a period or as its twin, a date.
   * @param {number | undefined} period
   * @param {string | undefined} date
   */
  startIn(period, date) {
    return date ? this.readStart(date) : period;
  }

  /**
   * @param {number | undefined} period
   * @param {string | undefined} date
   */
  finishIn(period, date) {
    return date ? this.readFinish(date) : period;
  }

  /**
   * Every period that a stretch touches. Its dates count where it has them.
   * @param {Stretch} stretch
   */
  covering({ start, finish, startDate, finishDate }) {
    return {
      start: startDate && this.calendar ? this.calendar.finishBy(toMoment(startDate)) : start,
      finish: finishDate && this.calendar ? this.calendar.periodAt(toMoment(finishDate, true)) : finish,
    };
  }

  /** @param {number} periods */
  #underADay(periods) {
    return this.unit === "minute" && Math.abs(periods) >= 60 ? length(periods / 60, "hour") : count(periods, this.unit);
  }

  /** @param {import("./day-table.js").DayTable} table */
  #numbered(table) {
    return new Calendar(table, dayOf(this.#problem.calendar?.startDate ?? ""), minutesIn[this.unit]);
  }

  /**
   * @param {number} moment
   * @param {boolean} isEnd An end at midnight belongs to the day before.
   */
  #text(moment, isEnd = false) {
    return this.unit === "day" ? dayText(moment - Number(isEnd)) : `${dayText(moment)} ${dateParts(moment).time}`;
  }
}

/**
 * What widens the axis beyond the problem's own calendar.
 * @param {Eda.Problem} problem
 */
function calendarUsage({ calendars, resources, activities, links }) {
  /** @type {Set<string>} */
  const ids = new Set();
  for (const users of calendars.length > 0 ? [resources, activities, links] : []) {
    for (const { calendarId } of users) {
      if (calendarId) ids.add(calendarId);
    }
  }
  return {
    ids: [...ids],
    elapsed:
      links.some(({ elapsed, lag, maxLag }) => elapsed && (lag !== 0 || maxLag !== undefined)) ||
      activities.some(({ modes }) => modes.some(({ elapsed }) => elapsed)),
  };
}

/**
 * @param {Eda.Calendar | undefined} calendar
 * @returns {keyof typeof minutesIn}
 */
function unitOf(calendar) {
  if (!calendar) return "period";
  if (calendar.unit === "PERIOD_UNIT_HOUR") return "hour";
  return calendar.unit === "PERIOD_UNIT_MINUTE" ? "minute" : "day";
}

/** @param {number[]} values */
function commonest(values) {
  const frequency = (/** @type {number} */ value) => values.filter((each) => each === value).length;
  return values.reduce((best, value) => (frequency(value) > frequency(best) ? value : best), values[0] ?? 1);
}
