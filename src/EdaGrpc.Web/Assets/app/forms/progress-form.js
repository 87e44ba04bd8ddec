import { field } from "../../common/dom.js";
import { lengthText, readLength } from "../edits/lengths.js";
import { reported, reportOf, states } from "../edits/progress-edits.js";
import { withTask } from "../edits/task-edits.js";
import { input, row, section, select } from "./controls.js";

/** @import { Model } from "../../common/model.js" */
/** @import { Report } from "../edits/progress-edits.js" */

/**
 * What has happened to one activity.
 * @param {Model} model
 * @param {Eda.Planned} planned
 * @param {import("./task-form.js").Change} change
 */
export function progressForm(model, planned, change) {
  const report = reportOf(model, planned);
  const { duration, elapsed } = model.modeOf(planned);
  const amend = (/** @type {(now: Model) => Partial<Report>} */ news) =>
    change("the progress", (now, plan) => {
      const latest = plan?.activities.find(({ id }) => id === planned.id) ?? planned;
      return withTask(now, planned.id, reported(now, latest, { ...reportOf(now, latest), ...news(now) }));
    });
  const date = (/** @type {string} */ label, /** @type {"start" | "finish"} */ which) =>
    field(
      label,
      input(report[which], (value) => amend(() => ({ [which]: value })), {
        type: model.time.inputType,
        required: true,
      }),
    );
  const offered = states.filter(([state]) => duration > 0 || state !== "underWay");
  const remaining = report.remaining ?? duration;
  const percent = report.percent ?? Math.max(0, Math.round(100 * (1 - remaining / duration)));
  const setPercent = (/** @type {string} */ value) => amend(() => ({ percent: Number(value) }));
  const setRemaining = (/** @type {string} */ text) =>
    amend((now) => ({ percent: undefined, remaining: readLength(now, text).periods }));
  return section(
    "Progress",
    field(
      "State",
      select(offered, report.state, (state) => amend(() => ({ state }))),
    ),
    report.state !== "waiting" && date(duration > 0 ? "Actual start" : "Reached", "start"),
    report.state === "finished" && duration > 0 && date("Actual finish", "finish"),
    report.state === "underWay" &&
      row(
        field("% complete", input(percent, setPercent, { type: "number", min: 0, max: 100, required: true })),
        field("Remaining", input(lengthText(model, remaining, elapsed), setRemaining, { required: true })),
      ),
  );
}
