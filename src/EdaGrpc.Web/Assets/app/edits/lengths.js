// Durations and lags as planners type them: "3d", "2.5 days", "4h", "2w", "7ed".
import { weekOf } from "../../common/day-table.js";
import { InputError } from "../errors.js";

/** @import { Model } from "../../common/model.js" */

const spelling =
  /^([+-]?\d*[.,]?\d+)\s*(e|elapsed\s+|calendar\s+)?(w(?:eeks?|ks?)?|d(?:ays?)?|h(?:ours?|rs?)?|m(?:inutes?|ins?)?|periods?)?$/;

/**
 * @param {Model} model
 * @param {string} text A number alone is in days, or in periods without a calendar.
 * @param {boolean} isWhole Whether it must be a whole number of periods.
 */
export function readLength({ time, problem }, text, isWhole = true) {
  const [, number, clock, [unit] = "d"] = spelling.exec(text.trim().toLowerCase().replace("−", "-")) ?? [];
  if (!number)
    throw new InputError(`“${text}” is not a length of time. Write it as 3d, 2w, 4h, or 7ed for calendar days.`);
  const elapsed = Boolean(clock);
  const day = elapsed ? time.elapsedPerDay : time.perDay;
  const hour = { minute: 60, hour: 1, day: 1 / (elapsed ? 24 : 8), period: 1 / 8 }[time.unit];
  const week = day * (elapsed ? 7 : weekOf(problem, "").length);
  const periodsInUnit = { w: week, d: day, h: hour, m: hour / 60 }[unit] ?? 1;
  const periods = Math.round(Number(number.replace(",", ".")) * periodsInUnit * 1e6) / 1e6;

  // Nobody means a part of a minute.
  if (time.unit === "minute") return { periods: Math.round(periods), elapsed };
  if (isWhole && !Number.isInteger(periods)) {
    throw new InputError(`This project counts in whole ${time.unit}s, and “${text}” is not a whole number of them.`);
  }
  return { periods, elapsed };
}

/**
 * A length that `readLength` reads back: exactly, or in minutes to a hundredth of the unit shown.
 * @param {Model} model
 * @param {number} periods
 */
export function lengthText({ time }, periods, elapsed = false) {
  if (!time.calendar) return String(periods);
  const day = elapsed ? time.elapsedPerDay : time.perDay;
  const prefix = elapsed ? "e" : "";
  // Half a working day is natural, but nobody says a quarter of a calendar day.
  const partsOfADay = elapsed ? 1 : 4;
  if (time.unit === "day" || (periods * partsOfADay) % day === 0) return `${periods / day}${prefix}d`;
  if (time.unit === "hour") return `${periods}${prefix}h`;
  const size = Math.abs(periods);
  if (size < 60) return `${periods}${prefix}m`;
  return size < day || (elapsed && periods % 60 === 0)
    ? `${Number((periods / 60).toFixed(2))}${prefix}h`
    : `${Number((periods / day).toFixed(2))}${prefix}d`;
}
