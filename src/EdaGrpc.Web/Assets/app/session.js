import { Model } from "../common/model.js";
import { decisionsOf, keepingPins, withPin } from "./pins.js";
import { Search } from "./search.js";

/** @typedef {{ options: Eda.Options, asJob: boolean }} Settings */
/**
 * @typedef {object} Listener
 * @property {() => void} changed
 * @property {(title: string, error: unknown) => void} failed
 * @property {(search: Search) => Eda.Plan | undefined} suggest The plan to open when a search has ended.
 */

// Enough to seed a front without making the request of a large problem too large.
const mostStartingActivities = 50_000;

/** The work on one problem: its searches, the chosen plan and the planner's changes to it. */
export class Session {
  /** @type {Search[]} The searches that have found plans for the problem as it was last solved. */
  searches = [];
  /** @type {{ search: Search, overlays: boolean } | undefined} */
  running;
  /** @type {Eda.Summary | undefined} Of the last search, if it found no plan. */
  withoutPlan;
  /** @type {Eda.Point[]} The front before the last replanning. */
  before = [];
  /** @type {Eda.Plan | undefined} */
  chosen;
  /** @type {Eda.Verdict | undefined} The chosen plan with the pins in place, if it did not keep them already. */
  edited;
  /** @type {Eda.Problem[]} The problem before each change since it was last solved. */
  history = [];
  #checks = 0;
  #api;
  #listener;

  /**
   * @param {import("./api.js").Api} api
   * @param {string} name
   * @param {Eda.Problem} problem
   * @param {Listener} listener
   */
  constructor(api, name, problem, listener) {
    this.#api = api;
    this.#listener = listener;
    this.name = name;
    this.model = new Model(problem);
  }

  /** The plan in view. */
  get plan() {
    return this.edited?.plan ?? this.chosen;
  }

  /**
   * Searches afresh or, after changes, from the plans at hand.
   * @param {Settings} settings
   */
  solve({ options, asJob }) {
    const { problem } = this.model;
    const earlier = this.history.length > 0 && this.chosen ? [this.chosen, ...this.searches[0].plans] : [];
    const stride = Math.ceil((earlier.length * problem.activities.length) / mostStartingActivities);
    const startingPlans = earlier
      .filter((_, index) => index % stride === 0)
      .map((plan) => decisionsOf(keepingPins(problem, plan)));
    return this.#start({ problem, options, startingPlans }, asJob, false);
  }

  /**
   * Adds another strategy's front, found under the same limits.
   * @param {string} strategy
   */
  overlay(strategy) {
    const [{ request, jobId }] = this.searches;
    const { objectives, timeLimit, maxSchedules, generations, threads } = request.options ?? {};
    const options = { strategy, objectives, timeLimit, maxSchedules, generations, threads };
    return this.#start({ problem: request.problem, options }, Boolean(jobId), true);
  }

  /**
   * @param {string} id
   * @param {Eda.Request} request
   */
  reopen(id, request) {
    const search = new Search(this.#api, request);
    return this.#follow(search, false, () => search.watch(id, this.#listener.changed));
  }

  /** Ends the running search, and keeps its best plans. */
  stop() {
    const search = this.running?.search;
    if (search?.jobId) search.stopJob().catch((error) => this.#listener.failed("The job could not be stopped.", error));
    else search?.abandon();
  }

  /** @param {Eda.Plan} plan */
  choose(plan) {
    [this.chosen, this.edited] = [plan, undefined];
    return this.#check();
  }

  /**
   * @param {string} id
   * @param {Eda.Pin | undefined} pin
   */
  async pin(id, pin) {
    if (this.running) return;
    const { problem } = this.model;
    this.history.push(problem);
    this.model = new Model(withPin(problem, id, pin));
    if (!(await this.#check())) await this.undo();
  }

  async undo() {
    const problem = this.history.pop();
    if (!problem) return;
    this.model = new Model(problem);
    await this.#check();
  }

  /** @returns {Promise<boolean>} False if the server refused. */
  async #check() {
    const turn = ++this.#checks;
    const { problem } = this.model;
    const draft = this.chosen && keepingPins(problem, this.chosen);
    this.withoutPlan = undefined;
    try {
      // Taking a pin away can break a rule too: only a pinned activity may start before `now`.
      const needsCheck = draft && (draft !== this.chosen || (this.history.length > 0 && problem.now > 0));
      const verdict = needsCheck && (await this.#api.call("check", { body: { problem, plan: decisionsOf(draft) } }));
      if (turn === this.#checks) this.edited = verdict || undefined;
      return true;
    } catch (error) {
      this.#listener.failed("The change could not be checked.", error);
      return turn !== this.#checks;
    } finally {
      this.#listener.changed();
    }
  }

  /**
   * @param {Eda.Request} request
   * @param {boolean} asJob
   * @param {boolean} overlays
   */
  #start(request, asJob, overlays) {
    const search = new Search(this.#api, request);
    const { changed } = this.#listener;
    return this.#follow(search, overlays, () => (asJob ? search.submit(this.name, changed) : search.solve(changed)));
  }

  /**
   * Until a search has found plans, the earlier ones stay, so that a failure or a cancellation loses nothing.
   * @param {Search} search
   * @param {boolean} overlays
   * @param {() => Promise<void>} run
   */
  async #follow(search, overlays, run) {
    if (this.running) return;
    [this.running, this.withoutPlan] = [{ search, overlays }, undefined];
    this.#listener.changed();
    try {
      await run();
      if (search.plans.length === 0) this.withoutPlan = search.summary;
      else if (overlays) this.searches.push(search);
      else this.#adopt(search);
    } catch (error) {
      const wasCancelled = error instanceof DOMException && error.name === "AbortError";
      if (!wasCancelled) this.#listener.failed(`The search with ${search.label} could not be done.`, error);
    } finally {
      this.running = undefined;
      this.#listener.changed();
    }
  }

  /** @param {Search} search */
  #adopt(search) {
    this.before = this.history.length > 0 ? this.searches[0].points : [];
    [this.searches, this.history, this.edited] = [[search], [], undefined];
    this.#checks++;
    this.chosen = this.#listener.suggest(search);
  }
}
