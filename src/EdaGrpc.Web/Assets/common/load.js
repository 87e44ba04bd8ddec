import { momentText, minutesPerDay, toMoment } from "./moments.js";
import { doneUntil, isRenewable, workedSpans } from "./model.js";

/** @import { Model } from "./model.js" */
/**
 * @typedef {object} Step A stretch in which nothing changes for a resource.
 * @property {number} start
 * @property {number} end
 * @property {number} used
 * @property {number} past The part of `used` that is history.
 * @property {number} capacity Whatever its calendar says.
 * @property {boolean} off Its calendar does not work then.
 * @property {number} extra Units above the capacity that the problem allows.
 * @property {number} over Units beyond those.
 */
/** @typedef {{ planned: Eda.Planned, amount: number }} Booking */

/**
 * The activities that take each renewable resource's capacity.
 * @param {Model} model
 * @param {Eda.Plan} plan
 */
export function bookingsOf(model, plan) {
  /** @type {Map<Eda.Resource, Booking[]>} */
  const bookings = new Map(model.problem.resources.filter(isRenewable).map((resource) => [resource, []]));
  for (const planned of plan.activities) {
    for (const { resource, amount, overbooked } of model.usesOf(planned)) {
      bookings.get(resource)?.push({ planned, amount: amount - overbooked });
    }
  }
  return bookings;
}

/**
 * A resource's use and capacity from 0 to the horizon.
 * @param {Model} model
 * @param {Eda.Resource} resource
 * @param {Booking[]} bookings
 * @param {number} horizon
 * @returns {Step[]}
 */
export function stepsOf(model, resource, bookings, horizon) {
  /** @type {Map<number, { used: number, past: number, off: number }>} */
  const changes = new Map();
  const changeAt = (/** @type {number} */ period) => {
    const change = changes.get(period) ?? { used: 0, past: 0, off: 0 };
    changes.set(period, change);
    return change;
  };
  /** @type {(key: "used" | "past" | "off", start: number, end: number, amount: number) => void} */
  const add = (key, start, end, amount) => {
    if (end <= start) return;
    changeAt(start)[key] += amount;
    changeAt(end)[key] -= amount;
  };
  for (const { planned, amount } of bookings) {
    for (const [start, end] of workedSpans(planned)) {
      add("used", start, end, amount);
      const done = Math.min(end, doneUntil(planned));
      add("past", start, done, amount);

      // A plan gives no pauses for finished work, which did not go on over nights and weekends either.
      for (const [from, to] of done > start ? model.maskOf(planned).gaps(start, done) : []) {
        add("used", from, to, -amount);
        add("past", from, to, -amount);
      }
    }
  }
  for (const [start, end] of model.time.maskOf([resource.calendarId]).gaps(0, horizon)) add("off", start, end, 1);
  const windows = windowsOf(model, resource, horizon).sort((left, right) => left.start - right.start);
  for (const period of [0, horizon, ...windows.flatMap(({ start, end }) => [start, end])]) changeAt(period);

  const edges = [...changes.keys()].sort((left, right) => left - right);
  const total = { used: 0, past: 0, off: 0 };
  let opened = 0;
  /** @type {typeof windows} */
  let open = [];
  return edges.slice(0, -1).map((start, index) => {
    const change = changeAt(start);
    total.used += change.used;
    total.past += change.past;
    total.off += change.off;
    while (windows[opened]?.start <= start) open.push(windows[opened++]);
    open = open.filter(({ end }) => end > start);
    const capacity = open.length > 0 ? Math.min(...open.map((each) => each.capacity)) : (resource.capacity ?? 1);

    // History takes what it used, but is itself never too much.
    const above = Math.max(0, total.used - Math.max(capacity, total.past));
    const allowed = open.length > 0 && capacity === 0 ? 0 : resource.extraUnits;
    const over = Math.min(above, Math.max(0, total.used - capacity - allowed));
    const { used, past } = total;
    return { start, end: edges[index + 1], used, past, capacity, off: total.off > 0, extra: above - over, over };
  });
}

/**
 * The share of a resource's working time before the makespan that is used.
 * @param {Step[]} steps
 * @param {number} makespan
 */
export function busyShare(steps, makespan) {
  const total = (/** @type {"used" | "capacity"} */ key) =>
    steps
      .filter(({ start, off }) => !off && start < makespan)
      .reduce((sum, step) => sum + step[key] * (Math.min(step.end, makespan) - step.start), 0);
  return total("used") / Math.max(1, total("capacity"));
}

/**
 * How much of each non-renewable resource the plan takes.
 * @param {Model} model
 * @param {Eda.Plan} plan
 */
export function stocksOf(model, plan) {
  const used = new Map(model.problem.resources.filter((each) => !isRenewable(each)).map((stock) => [stock, 0]));
  const ofSummaries = model.problem.summaries
    .flatMap(({ demands }) => demands)
    .map(({ resourceId, amount }) => ({ resource: model.resource(resourceId), amount }));
  for (const { resource, amount } of [...plan.activities.flatMap((each) => model.usesOf(each)), ...ofSummaries]) {
    if (!isRenewable(resource)) used.set(resource, (used.get(resource) ?? 0) + amount);
  }
  return Array.from(used, ([resource, amount]) => ({ resource, amount }));
}

/**
 * Every occurrence of a resource's capacity windows that begins before the horizon.
 * @param {Model} model
 * @param {Eda.Resource} resource
 * @param {number} horizon
 */
export function windowsOf({ time }, resource, horizon) {
  return resource.windows.flatMap((window) => {
    const { capacity, repeatEvery, repeatEveryDays, occurrences } = window;
    const found = [];
    for (let repeat = 0; repeat < Math.max(1, occurrences); repeat++) {
      const later = (/** @type {string} */ date, /** @type {boolean} */ isEnd) =>
        date && momentText(toMoment(date, isEnd) + repeat * repeatEveryDays * minutesPerDay);
      const { start, finish } = time.covering({
        start: window.start,
        finish: window.end ?? Infinity,
        startDate: later(window.startDate, false),
        finishDate: later(window.endDate, true),
      });
      const shift = repeat * repeatEvery;
      if (start + shift >= horizon) break;
      if (finish > start) found.push({ start: start + shift, end: Math.min(horizon, finish + shift), capacity });
    }
    return found;
  });
}
