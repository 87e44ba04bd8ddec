import { Model } from "../common/model.js";
import { decisionsOf, draftOf } from "./edits/draft.js";
import { inDates } from "./edits/in-dates.js";
import { withAgreed } from "./edits/project-edits.js";
import { withAdded } from "./edits/resource-edits.js";
import { isAbort } from "./errors.js";
import { nextPlan } from "./next-plan.js";
import { Search } from "./search.js";

/** @import { Front, Limits } from "../common/front.js" */
/** @typedef {{ options: Eda.Options, asJob: boolean }} Settings */
/** @typedef {{ fileName: string, options: Eda.ImportOptions, warnings: string[] }} Source How the file was read. */
/** @typedef {(model: Model, plan: Eda.Plan | undefined) => Eda.Problem} Edit */
/**
 * @typedef {object} Step One state of the work. It never changes, so undoing is going back to an earlier one.
 * @property {string} label What led to it.
 * @property {Model} model
 * @property {Source} source
 * @property {Model} solved The problem for which `fronts` and `chosen` were made.
 * @property {Front[]} fronts
 * @property {Front} [before] The front before the last replanning.
 * @property {Eda.Plan} [chosen] A plan of the fronts, or else the nearest or the agreed one.
 * @property {Eda.Plan} [plan] The chosen plan as it stands in `model`.
 * @property {Eda.Violation[]} violations
 * @property {string[]} warnings
 * @property {number} edits Since it was solved.
 * @property {Eda.Summary} [withoutPlan] Of the last search, if it found no plan.
 * @property {boolean} isNearest
 */
/**
 * @typedef {object} Listener
 * @property {() => void} changed
 * @property {(title: string, error: unknown) => void} failed
 * @property {(front: Front) => Limits} limitsOn
 */

// Enough to seed a front without making the request of a large problem too large.
const mostStartingActivities = 50_000;
const mostStepsToUndo = 100;

/**
 * @param {Eda.Problem} problem
 * @param {Source} source
 * @returns {Step}
 */
export function firstStep(problem, source) {
  const model = new Model(problem);
  return {
    label: "",
    model,
    source,
    solved: model,
    fronts: [],
    violations: [],
    warnings: [],
    edits: 0,
    isNearest: false,
  };
}

/** The work on one project: its edits, its searches and the chosen plan, with the way back. */
export class Session {
  /** @type {{ search: Search, overlays: boolean } | undefined} */
  running;
  /** @type {Step[]} */
  past = [];
  /** @type {Step[]} */
  undone = [];
  /** @type {Promise<unknown>} Commands take turns, so that each sees what the one before it did. */
  #queue = Promise.resolve();
  /** @type {Eda.Plan | undefined} */
  #wanted;
  #api;
  #listener;

  /**
   * @param {import("./api.js").Api} api
   * @param {Step} step
   * @param {Listener} listener
   */
  constructor(api, step, listener) {
    this.#api = api;
    this.#listener = listener;
    this.step = step;
  }

  get name() {
    return this.step.model.problem.name || this.step.source.fileName.replace(/\.\w+$/, "");
  }

  /**
   * Makes a change, if the server accepts the problem with it, and works out what it does to the plan.
   * @param {string} label
   * @param {Edit} edit
   * @param {{ source?: Source, failed?: Listener["failed"] }} more A new source, and who is to hear of a refusal.
   * @returns {Promise<boolean>} Whether the change was made.
   */
  edit(label, edit, { source, failed } = {}) {
    return this.#inTurn(
      "That change was not made.",
      async () => {
        const { step } = this;
        let model = new Model(edit(step.model, step.plan), step.model);
        if (model.time !== step.model.time) {
          model = new Model(edit(new Model(inDates(step.model), step.model), step.plan), step.model);
        }
        const edited = { ...step, label, model, source: source ?? step.source, edits: step.edits + 1 };
        this.#advance(await this.#checked({ ...edited, withoutPlan: undefined, isNearest: false }));
      },
      failed,
    );
  }

  /** @param {Eda.Plan} chosen */
  choose(chosen) {
    this.#wanted = chosen;
    return this.#inTurn("The plan could not be checked.", async () => {
      const { step } = this;
      if (chosen !== this.#wanted || !step.fronts.some(({ plans }) => plans.includes(chosen))) return;
      this.step =
        step.model === step.solved ? { ...step, chosen, plan: chosen } : await this.#checked({ ...step, chosen });
    });
  }

  /** Makes the plan in view the baseline. */
  agree() {
    return this.#inTurn("The plan could not be agreed.", async () => {
      const { step } = this;
      if (!step.plan || step.violations.length > 0) return;
      const model = new Model(withAgreed(step.model, step.plan), step.model);
      const plan = { ...step.plan, changes: 0, changed: [] };
      const agreed = { ...step, label: "agreeing the plan", model, plan, edits: 0 };

      // A front that counts changes to the earlier agreement has lost its meaning.
      const keepsFront = step.edits === 0 && step.fronts[0] && !step.fronts[0].objectives.includes("OBJECTIVE_CHANGES");
      this.#advance(keepsFront ? agreed : { ...agreed, solved: model, fronts: [], before: undefined, chosen: plan });
    });
  }

  undo() {
    return this.#travel(this.past, this.undone);
  }

  redo() {
    return this.#travel(this.undone, this.past);
  }

  /**
   * Searches from the plans at hand.
   * @param {(model: Model) => Settings} settingsFor
   */
  async solve(settingsFor) {
    await this.#queue;
    const { model, solved, chosen, fronts } = this.step;
    const plans = chosen ? [...new Set([chosen, ...(fronts[0]?.plans ?? [])])] : [];
    const stride = Math.ceil((plans.length * model.problem.activities.length) / mostStartingActivities);
    const startingPlans = plans.filter((_, index) => index % stride === 0).map((plan) => draftOf(model, plan, solved));
    const earlier = chosen && { front: fronts[0], plan: chosen, model: solved };
    await this.#search(model, startingPlans, settingsFor(model), earlier, "replanning");
  }

  /**
   * Makes the change that a piece of advice names, and searches from the plan that shows it.
   * @param {Eda.Advice} advice
   * @param {(model: Model) => Settings} settingsFor
   */
  async tryAdvice({ resource, plan }, settingsFor) {
    await this.#queue;
    if (!plan) return;
    const model = resource ? new Model(withAdded(this.step.model, resource), this.step.model) : this.step.model;
    await this.#search(
      model,
      [decisionsOf(plan)],
      settingsFor(model),
      { plan, model, keepsFinish: true },
      "trying the advice",
    );
  }

  /**
   * Adds another strategy's front, found under the same limits.
   * @param {string} strategy
   * @param {Settings} settings
   */
  overlay(strategy, { options, asJob }) {
    const { solved, fronts } = this.step;
    const request = { problem: solved.problem, options: { ...options, strategy, objectives: fronts[0].objectives } };
    const search = new Search(this.#api, solved, request);
    return this.#follow(
      { search, overlays: true },
      () => search.run(asJob && this.name, this.#listener.changed),
      () => {
        if (search.plans.length > 0) this.step = { ...this.step, fronts: [...fronts, search.front] };
      },
    );
  }

  /**
   * @param {string} id
   * @param {Eda.Request} request
   */
  reopen(id, request) {
    const search = new Search(this.#api, this.step.model, request);
    return this.#follow(
      { search, overlays: false },
      () => search.watch(id, this.#listener.changed),
      () => this.#adopt(search, undefined, ""),
    );
  }

  /** Ends the running search, and keeps its best plans. */
  stop() {
    const search = this.running?.search;
    if (search?.jobId) search.stopJob().catch((error) => this.#listener.failed("The job could not be stopped.", error));
    else search?.abandon();
  }

  /**
   * @param {string} failure
   * @param {() => Promise<void>} command
   */
  #inTurn(failure, command, failed = this.#listener.failed) {
    const done = this.#queue.then(async () => {
      try {
        if (this.running) return false;
        await command();
        return true;
      } catch (error) {
        failed(failure, error);
        return false;
      } finally {
        this.#listener.changed();
      }
    });
    this.#queue = done;
    return done;
  }

  /**
   * @param {Step[]} from
   * @param {Step[]} to
   */
  #travel(from, to) {
    return this.#inTurn("", async () => {
      const step = from.pop();
      if (!step) return;
      to.push(this.step);
      this.step = step;
    });
  }

  /** @param {Step} step */
  #advance(step) {
    if (this.past.push(this.step) > mostStepsToUndo) this.past.shift();
    this.undone.length = 0;
    this.step = step;
  }

  /**
   * @param {Step} step
   * @returns {Promise<Step>}
   */
  async #checked(step) {
    const { model, solved, chosen } = step;
    if (!chosen) return step;
    /** @type {Eda.Verdict} */
    const { plan, violations, warnings } = await this.#api.call("check", {
      body: { problem: model.problem, plan: draftOf(model, chosen, solved) },
    });
    if (!plan) throw new Error(violations[0]?.message ?? "The server sent no plan back.");

    // The checker leaves out slack and risk, which still hold if only the baseline is another.
    const { changes, changed } = plan;
    return { ...step, violations, warnings, plan: step.edits === 0 ? { ...chosen, changes, changed } : plan };
  }

  /**
   * @param {Model} model
   * @param {Eda.Decisions[]} startingPlans
   * @param {Settings} settings
   * @param {import("./next-plan.js").Earlier | undefined} earlier
   * @param {string} label
   */
  #search(model, startingPlans, { options, asJob }, earlier, label) {
    const search = new Search(this.#api, model, { problem: model.problem, options, startingPlans });
    const run = () => search.run(asJob && this.name, this.#listener.changed);
    return this.#follow({ search, overlays: false }, run, () => this.#adopt(search, earlier, label));
  }

  /**
   * Until a search has ended, the earlier plans stay, so that a failure or a cancellation loses nothing.
   * @param {NonNullable<Session["running"]>} running
   * @param {() => Promise<void>} run
   * @param {() => void} adopt
   */
  async #follow(running, run, adopt) {
    if (this.running) return;
    this.running = running;
    this.#listener.changed();
    try {
      await run();
      adopt();
    } catch (error) {
      if (!isAbort(error)) this.#listener.failed("The search could not be done.", error);
    } finally {
      this.running = undefined;
      this.#listener.changed();
    }
  }

  /**
   * @param {Search} search
   * @param {import("./next-plan.js").Earlier | undefined} earlier
   * @param {string} label
   */
  #adopt({ front, summary, nearest }, earlier, label) {
    const { step } = this;
    const { model, plans } = front;
    const chosen = plans.length > 0 ? nextPlan(front, this.#listener.limitsOn(front), earlier) : nearest;
    if (!chosen) {
      this.step = { ...step, withoutPlan: summary };
      return;
    }
    const [previous] = step.fronts;
    const isComparable = previous?.objectives.join() === front.objectives.join() && previous.model !== model;
    const isNearest = plans.length === 0;
    const solved = {
      label,
      model,
      source: step.source,
      solved: model,
      fronts: isNearest ? [] : [front],
      before: isComparable && !isNearest ? previous : undefined,
      chosen,
      plan: chosen,
      violations: summary?.nearestViolations ?? [],
      warnings: summary?.warnings ?? [],
      edits: 0,
      withoutPlan: isNearest ? summary : undefined,
      isNearest,
    };
    if (step.plan) this.#advance(solved);
    else this.step = solved;
  }
}
