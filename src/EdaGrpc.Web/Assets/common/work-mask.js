/** @import { Calendar } from "./calendar.js" */

/** The periods of the axis that one calendar, or several together, work. */
export class WorkMask {
  #calendars;

  /** @param {{ axis: Calendar, worked: Calendar }} [calendars] Without them, every period is worked. */
  constructor(calendars) {
    this.#calendars = calendars;
  }

  /**
   * The worked periods from 0 up to this one.
   * @param {number} period
   */
  countBefore(period) {
    if (!this.#calendars) return period;
    const { axis, worked } = this.#calendars;
    return worked.periodAt(axis.locate(period).start);
  }

  /**
   * The worked periods in [from, to); negative if `to` comes first.
   * @param {number} from
   * @param {number} to
   */
  between(from, to) {
    return this.countBefore(to) - this.countBefore(from);
  }

  /**
   * When so many periods of work from `from` on end; for a negative count, when so many before it begin.
   * @param {number} from
   * @param {number} count
   */
  add(from, count) {
    if (count === 0) return from;
    const target = this.countBefore(from) + count;
    return count < 0 ? this.#find(target).period : this.#find(target - 1).period + 1;
  }

  /**
   * The first worked period from this one on.
   * @param {number} period
   */
  next(period) {
    return this.#find(this.countBefore(period)).period;
  }

  /**
   * The stretches of [from, to) that are not worked, each a start and an end.
   * @param {number} from
   * @param {number} to
   */
  gaps(from, to) {
    if (!this.#calendars) return [];
    const gaps = [];
    let end = from;
    for (let count = this.countBefore(from), last = this.countBefore(to); count < last;) {
      const { period, leftInShift } = this.#find(count);
      if (period > end) gaps.push([end, period]);
      end = period + leftInShift;
      count += leftInShift;
    }
    if (end < to) gaps.push([end, to]);
    return gaps;
  }

  /**
   * The worked period that has so many before it.
   * @param {number} count
   */
  #find(count) {
    if (!this.#calendars) return { period: Math.max(0, count), leftInShift: 1 };
    const { start, leftInShift } = this.#calendars.worked.locate(count);
    return { period: this.#calendars.axis.periodAt(start), leftInShift };
  }
}
