import { windowsOf } from "../../common/load.js";
import { blankWindow } from "../../common/blanks.js";

/** @import { Model } from "../../common/model.js" */

// Each is a period with a twin that takes a date. Those that cannot be unset have 0 for none.
const starts = ["now", "release", "earliestStart", "start", "actualStart", "resume"];
const finishes = ["due", "deadline", "end", "actualFinish"];
const neverUnset = new Set(["now", "release", "earliestStart", "resume"]);

/**
 * A copy of the problem with a date in place of every period, which keeps its meaning when the axis changes.
 * @param {Model} model
 * @returns {Eda.Problem}
 */
export function inDates(model) {
  const { problem, time } = model;
  if (!time.calendar) return problem;

  /**
   * @template {object} Owner
   * @param {Owner} owner
   * @returns {Owner}
   */
  const dated = (owner) => {
    /** @type {Record<string, unknown>} */
    const changes = {};
    for (const name of [...starts, ...finishes]) {
      const period = Reflect.get(owner, name);
      if (typeof period !== "number" || (period === 0 && neverUnset.has(name))) continue;
      const date = starts.includes(name) ? time.startValue(period) : time.finishValue(period);
      changes[`${name}Date`] = Reflect.get(owner, `${name}Date`) || date;
      changes[name] = neverUnset.has(name) || (name === "start" && "capacity" in owner) ? 0 : undefined;
    }
    return Object.keys(changes).length > 0 ? { ...owner, ...changes } : owner;
  };

  // A pattern that repeats in periods has no rhythm in days, so each occurrence gets dates of its own.
  const singleWindows = (/** @type {Eda.Resource} */ resource) =>
    resource.windows.flatMap((window) =>
      window.repeatEvery > 0
        ? windowsOf(model, { ...resource, windows: [window] }, Infinity).map((each) => ({ ...blankWindow, ...each }))
        : window,
    );
  const { baseline } = problem;
  return {
    ...dated(problem),
    projects: problem.projects.map(dated),
    summaries: problem.summaries.map(dated),
    resources: problem.resources.map((resource) => ({ ...resource, windows: singleWindows(resource).map(dated) })),
    activities: problem.activities.map((activity) => {
      const { pin, progress } = activity;
      return pin || progress
        ? { ...dated(activity), pin: pin && dated(pin), progress: progress && dated(progress) }
        : dated(activity);
    }),
    baseline: baseline && {
      ...baseline,
      activities: baseline.activities.map((planned) =>
        planned.startDate
          ? planned
          : { ...planned, startDate: time.startValue(planned.start), finishDate: time.finishValue(planned.finish) },
      ),
    },
  };
}
