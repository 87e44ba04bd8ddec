// Keeps projects in the browser's IndexedDB. What is written here must stay readable: add fields, or raise `version`
// and convert what is older.
import { describeProblem, Model } from "../common/model.js";

/** @import { Front } from "../common/front.js" */
/** @import { Step } from "./session.js" */
/** @typedef {{ id: string, name: string, about: string, savedAt: number }} Entry */
/** @typedef {{ problem: Eda.Problem, fronts: Omit<Front, "model">[], alone?: Eda.Plan }} StoredPlans */
/**
 * @typedef {Pick<Step, "source" | "plan" | "violations" | "warnings" | "edits" | "withoutPlan" | "isNearest"> & {
 *   problem?: Eda.Problem, chosenIndex: number, settings: Record<string, string> }} StoredWork
 */

const version = 1;
// The plans are large and seldom change, so they are stored apart from the rest of the work.
const stores = ["entries", "work", "plans"];

export class Shelf {
  /** @type {Promise<IDBDatabase> | undefined} */
  #database;
  /** @type {{ id: string, savedAt: number, step: Step } | undefined} */
  #lastKept;

  /** The latest first. */
  async list() {
    /** @type {Entry[]} */
    const entries = await outcomeOf((await this.#begin("readonly")).objectStore("entries").getAll());
    return entries.sort((left, right) => right.savedAt - left.savedAt);
  }

  /**
   * @param {string} id
   * @param {string} name
   * @param {Step} step
   * @param {Record<string, string>} settings
   */
  async keep(id, name, step, settings) {
    const { model, solved, fronts, chosen, source, violations, warnings, edits, withoutPlan, isNearest } = step;
    const transaction = await this.#begin("readwrite");
    const chosenIndex = fronts.flatMap(({ plans }) => plans).findIndex((plan) => plan === chosen);

    // Another tab may have stored its own plans since, or removed the project.
    /** @type {Entry | undefined} */
    const entry = await outcomeOf(transaction.objectStore("entries").get(id));
    const last =
      this.#lastKept?.id === id && this.#lastKept.savedAt === entry?.savedAt ? this.#lastKept.step : undefined;
    const savedAt = Date.now();
    if (last?.fronts !== fronts || last.solved !== solved) {
      const stored = fronts.map((front) => ({ ...front, model: undefined }));
      transaction
        .objectStore("plans")
        .put({ problem: solved.problem, fronts: stored, alone: chosenIndex < 0 ? chosen : undefined }, id);
    }
    /** @type {StoredWork} */
    const work = {
      problem: model === solved ? undefined : model.problem,
      plan: step.plan === chosen ? undefined : step.plan,
      ...{ chosenIndex, source, violations, warnings, edits, withoutPlan, isNearest, settings },
    };
    transaction.objectStore("work").put(work, id);
    transaction.objectStore("entries").put({ id, name, about: describeProblem(model.problem), savedAt }, id);
    await completionOf(transaction);
    this.#lastKept = { id, savedAt, step };
  }

  /**
   * @param {string} id
   * @returns {Promise<{ step: Step, settings: Record<string, string> } | undefined>}
   */
  async take(id) {
    const transaction = await this.#begin("readonly");
    /** @type {[StoredWork | undefined, StoredPlans | undefined]} */
    const [work, plans] = await Promise.all([
      outcomeOf(transaction.objectStore("work").get(id)),
      outcomeOf(transaction.objectStore("plans").get(id)),
    ]);
    if (!work || !plans) return undefined;
    const { problem, chosenIndex, settings, ...rest } = work;
    const solved = new Model(plans.problem);
    const fronts = plans.fronts.map((front) => ({ ...front, model: solved }));
    const chosen = fronts.flatMap((front) => front.plans)[chosenIndex] ?? plans.alone;
    const model = problem ? new Model(sharing(problem, solved), solved) : solved;
    return { step: { ...rest, label: "", model, solved, fronts, chosen, plan: work.plan ?? chosen }, settings };
  }

  /** @param {string} id */
  async forget(id) {
    const transaction = await this.#begin("readwrite");
    for (const store of stores) transaction.objectStore(store).delete(id);
    await completionOf(transaction);
  }

  /** @param {IDBTransactionMode} mode */
  async #begin(mode) {
    if (!this.#database) {
      const request = indexedDB.open("eda-projects", version);
      request.onupgradeneeded = () => stores.forEach((store) => request.result.createObjectStore(store));
      this.#database = outcomeOf(request);
    }
    return (await this.#database).transaction(stores, mode);
  }
}

/**
 * Storing copies the parts that a problem shared with the solved one, but what is unedited is told by being shared.
 * @param {Eda.Problem} problem
 * @param {Model} solved
 * @returns {Eda.Problem}
 */
function sharing(problem, solved) {
  /** @type {<Part>(copy: Part, original: Part) => Part} */
  const shared = (copy, original) => (JSON.stringify(copy) === JSON.stringify(original) ? original : copy);
  return {
    ...problem,
    calendar: shared(problem.calendar, solved.problem.calendar),
    calendars: shared(problem.calendars, solved.problem.calendars),
    overtime: shared(problem.overtime, solved.problem.overtime),
    activities: problem.activities.map((activity) => shared(activity, solved.activity(activity.id))),
  };
}

/**
 * @template Result
 * @param {IDBRequest<Result>} request
 * @returns {Promise<Result>}
 */
function outcomeOf(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** @param {IDBTransaction} transaction */
function completionOf(transaction) {
  return new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
}
