import { describeEffort } from "../views/search-summary.js";
import { ApiError, connectionLost } from "./errors.js";
import { merged } from "./parts.js";

/** @import { Api } from "./api.js" */

const trailLength = 6;
const reconnectAfterMilliseconds = 2000;

/** One search, live or as a job, and the front that its stream has told of so far. */
export class Search {
  /** @type {Eda.Objective[]} */
  objectives;
  /** @type {Eda.Point[]} */
  points = [];
  /** @type {Eda.Plan[]} */
  plans = [];
  /** @type {Eda.Point[][]} */
  trail = [];
  /** @type {Eda.Summary | undefined} */
  summary;
  /** @type {Eda.Plan | undefined} */
  nearest;
  /** @type {string | undefined} */
  jobId;
  progress = "Starting…";
  /** @type {Eda.Plan[]} */
  #arriving = [];
  /** @type {Eda.Plan[]} The last front whose plans have all arrived. */
  interim = [];
  /** The balanced plan's place in `interim`, and in the last generation. */
  #balanced = { interim: 0, latest: 0 };
  #connection = new AbortController();
  #api;

  /**
   * @param {Api} api
   * @param {import("../common/model.js").Model} model
   * @param {Eda.Request} request
   */
  constructor(api, model, request) {
    this.#api = api;
    this.model = model;
    this.request = request;
    this.label = request.options?.strategy || "eda";
    this.objectives = request.options?.objectives ?? [];
  }

  /** @returns {import("../common/front.js").Front} */
  get front() {
    const { label, model, objectives, points, plans, trail, summary } = this;
    return { label, model, objectives, points, plans, trail, summary, balancedIndex: this.#balanced.interim };
  }

  /**
   * @param {string | false} jobName False for a live search.
   * @param {() => void} changed
   */
  run(jobName, changed) {
    return jobName === false ? this.#solve(changed) : this.#submit(jobName, changed);
  }

  /**
   * Searches within one call. Plans are asked for along the way, so that stopping it early leaves some.
   * @param {() => void} changed
   */
  async #solve(changed) {
    const body = { ...this.request, options: { ...this.request.options, streamPlans: true } };
    try {
      await this.#read(this.#api.stream("solve", { body, signal: this.#connection.signal }), changed);
    } catch (error) {
      if (!this.#connection.signal.aborted || this.interim.length === 0) throw error;
      Object.assign(this, { plans: this.interim, points: this.interim, trail: [] });
    }
  }

  /**
   * @param {string} name
   * @param {() => void} changed
   */
  async #submit(name, changed) {
    const { job } = await this.#api.call("jobs", {
      body: { request: this.request, name: [...name].slice(0, 100).join("") },
    });
    await this.watch(job.id, changed);
  }

  /**
   * Follows a job to its end, through restarts of the server.
   * @param {string} id
   * @param {() => void} changed
   */
  async watch(id, changed) {
    this.jobId = id;
    for (;;) {
      try {
        const path = `jobs/${encodeURIComponent(id)}/watch`;
        return await this.#read(this.#api.stream(path, { signal: this.#connection.signal }), changed);
      } catch (error) {
        if (!(error instanceof ApiError && error.isTransient)) throw error;
        this.progress = "The connection was lost. Reconnecting…";
        changed();
        await new Promise((resume) => setTimeout(resume, reconnectAfterMilliseconds));
      }
    }
  }

  /** Ends a job, whose best plans then arrive. */
  async stopJob() {
    await this.#api.call(`jobs/${encodeURIComponent(this.jobId ?? "")}/cancel`, { method: "POST" });
  }

  /** Stops listening, which ends a live search and leaves a job running. */
  abandon() {
    this.#connection.abort();
  }

  /**
   * @param {AsyncGenerator<Eda.Event>} events
   * @param {() => void} changed
   */
  async #read(events, changed) {
    this.#arriving = [];
    this.nearest = undefined;
    for await (const { job, started, generation, plan, nearest, summary } of events) {
      if (job?.state === "JOB_STATE_QUEUED") this.progress = "Waiting in the queue…";
      if (started) [this.label, this.objectives, this.progress] = [started.strategy, started.objectives, "Searching…"];
      if (generation) this.#advance(generation);
      if (plan) this.#addPart(plan);
      if (nearest?.plan) this.nearest = merged(this.nearest, nearest.plan);
      if (summary) Object.assign(this, { summary, plans: this.#arriving, points: this.#arriving, trail: [] });
      changed();
    }
    if (!this.summary) throw connectionLost();
  }

  /** @param {NonNullable<Eda.Event["generation"]>} generation */
  #advance(generation) {
    this.#arriving = [];
    this.#balanced.latest = generation.balancedIndex;
    this.progress = `${this.label}: ${describeEffort(generation)}`;
    if (JSON.stringify(generation.front) === JSON.stringify(this.points)) return;

    // The first front stays, so that the axes hold still while the front moves away from it.
    if (this.points.length > 0 && this.trail.push(this.points) > trailLength) this.trail.splice(1, 1);
    this.points = generation.front;
  }

  /** @param {Eda.PlanPart} part */
  #addPart({ index, plan, continues, interim }) {
    if (plan) this.#arriving[index] = merged(this.#arriving[index], plan);
    if (!interim || continues || index + 1 < this.points.length) return;
    this.interim = this.#arriving;
    this.#balanced.interim = this.#balanced.latest;
    this.#arriving = [];
  }
}
