import { count, joined, nameOf, standIn } from "./format.js";
import { Timeline } from "./timeline.js";

/** @param {Eda.Resource} resource */
export function isRenewable(resource) {
  return resource.kind !== "RESOURCE_KIND_NON_RENEWABLE";
}

/** @param {Eda.Resource} resource */
export function isPerson(resource) {
  return resource.skills.length > 0;
}

/**
 * @param {Eda.Activity} activity
 * @param {number} index
 */
export function modeId(activity, index) {
  return activity.modes[index].id || String(index + 1);
}

/**
 * The stretches in which an activity is worked, each a start and an end.
 * @param {Eda.Planned} planned
 */
export function workedSpans({ start, finish, pauses }) {
  const edges = [start, ...pauses.flatMap((pause) => [pause.start, pause.end]), finish];
  return Array.from({ length: edges.length / 2 }, (_, index) => edges.slice(2 * index, 2 * index + 2));
}

/** @param {Eda.Problem} problem */
export function describeProblem({ activities, projects, resources }) {
  const people = resources.filter(isPerson).length;
  return joined(
    projects.length > 1 && count(projects.length, "project"),
    count(activities.length, "activity", "activities"),
    people > 0 && count(people, "person", "people"),
    resources.length > people && count(resources.length - people, "resource"),
  );
}

/** A problem that the server has accepted, indexed by id, with its way of writing time and money. */
export class Model {
  #activities;
  #resources;
  #money;
  /** @type {Map<string, Eda.Link[]>} */
  #links = new Map();

  /** @param {Eda.Problem} problem */
  constructor(problem) {
    this.problem = problem;
    this.time = new Timeline(problem.calendar);
    this.#activities = new Map(problem.activities.map((activity) => [activity.id, activity]));
    this.#resources = new Map(problem.resources.map((resource) => [resource.id, resource]));
    for (const activity of problem.activities) this.#links.set(activity.id, []);
    for (const link of problem.links) {
      this.#links.get(link.predecessor)?.push(link);
      this.#links.get(link.successor)?.push(link);
    }

    const { code = "", decimals = 2 } = problem.currency ?? {};
    const isoCode = /^[A-Z]{3}$/.test(code);
    const format = (/** @type {number} */ digits) =>
      new Intl.NumberFormat("en-GB", {
        ...(isoCode && { style: "currency", currency: code }),
        minimumFractionDigits: digits,
        maximumFractionDigits: digits,
      });
    this.currency = code;

    // No currency has more than three decimals. More only serve to hold a rate per minute.
    this.#money = {
      whole: format(0),
      exact: format(decimals > 3 ? 2 : decimals),
      suffix: code && !isoCode ? ` ${code}` : "",
    };
  }

  /** @param {number} amount */
  money(amount) {
    return (Number.isInteger(amount) ? this.#money.whole : this.#money.exact).format(amount) + this.#money.suffix;
  }

  /** @param {string} id */
  activity(id) {
    return /** @type {Eda.Activity} */ (this.#activities.get(id));
  }

  /** @param {string} id */
  resource(id) {
    return /** @type {Eda.Resource} */ (this.#resources.get(id));
  }

  /**
   * An activity's name; benchmark files have only numbers.
   * @param {string} id
   */
  label(id) {
    return this.activity(id).name || standIn("Activity", id);
  }

  /** @param {string} id */
  linksOf(id) {
    return this.#links.get(id) ?? [];
  }

  /** @param {Eda.Planned} planned */
  modeOf(planned) {
    const activity = this.activity(planned.id);
    return activity.modes.find((_, index) => modeId(activity, index) === planned.mode) ?? activity.modes[0];
  }

  /**
   * What an activity takes: its people, then its mode's demands.
   * @param {Eda.Planned} planned
   */
  usesOf(planned) {
    const demands = this.modeOf(planned).demands.filter(({ amount }) => amount > 0);
    const people = planned.assignees.map((resourceId) => ({ resourceId, amount: 1 }));
    return [...people, ...demands].map(({ resourceId, amount }) => ({ resource: this.resource(resourceId), amount }));
  }

  /** @param {Eda.Planned} planned */
  describeUses(planned) {
    return this.usesOf(planned)
      .map(({ resource, amount }) =>
        amount === 1 && (resource.capacity ?? 1) === 1 ? nameOf(resource) : `${nameOf(resource)} ×${amount}`,
      )
      .join(", ");
  }
}
