import { button, field, html } from "../../common/dom.js";
import { joined } from "../../common/format.js";
import { hasBegun, isFinished, modeId } from "../../common/model.js";
import { lengthText } from "../edits/lengths.js";
import {
  listedMode,
  pinnedStart,
  withDue,
  withDuration,
  withEstimate,
  withoutTask,
  withPin,
  withTask,
} from "../edits/task-edits.js";
import { fillPlaces } from "../edits/teams.js";
import { input, row, section, select } from "./controls.js";
import { linksForm } from "./links-form.js";
import { peopleForm } from "./people-form.js";
import { progressForm } from "./progress-form.js";

/** @import { Model } from "../../common/model.js" */
/** @typedef {(label: string, edit: import("../session.js").Edit) => unknown} Change */

/**
 * The controls for an activity or a summary.
 * @param {Model} model
 * @param {string} id
 * @param {Eda.Planned | undefined} planned Undefined for a summary.
 * @param {Change} change
 * @param {(id: string) => void} togglePin
 */
export function taskForm(model, id, planned, change, togglePin) {
  const { time } = model;
  const task = model.task(id);
  const due = model.dueOf(task);
  const name = field(
    "Name",
    input(task?.name ?? "", (name) => change("the new name", (now) => withTask(now, id, { name })), {
      id: "task-name",
    }),
  );
  const dueValue = due === undefined ? "" : (task?.dueDate || time.finishValue(due)).slice(0, 10);
  const dueField = field(
    "Due",
    input(dueValue, (value) => change("the due date", (now) => withDue(now, id, value)), {
      type: time.calendar ? "date" : "number",
    }),
  );
  if (!planned) return [section("Summary", name, row(dueField)), linksForm(model, id, change)];
  const remove = () => change("deleting the task", (now) => withoutTask(now, id));
  return [
    section(
      "Task",
      name,
      row(durationField(model, planned, change), dueField),
      modeField(model, planned, change),
      !hasBegun(planned) && pinRow(model, planned, change, togglePin),
    ),
    progressForm(model, planned, change),
    peopleForm(model, planned, change),
    linksForm(model, id, change),
    !isFinished(planned) && model.modeOf(planned).duration > 0 && estimatesForm(model, planned, change),
    model.problem.activities.length > 1 && button("Delete this task", remove, { class: "danger" }),
  ];
}

/**
 * @param {Model} model
 * @param {Eda.Planned} planned
 * @param {Change} change
 */
function durationField(model, planned, change) {
  const { effort } = model.activity(planned.id);
  const { duration, elapsed } = model.modeOf(planned);
  const commit = (/** @type {string} */ text) => change("the duration", (now) => withDuration(now, planned, text));
  const attributes = { required: true, title: "Such as 3d, 2w or 4h; 7ed for calendar days" };
  return field(
    effort ? "Work" : "Duration",
    input(lengthText(model, effort?.work ?? duration, elapsed), commit, attributes),
  );
}

/**
 * @param {Model} model
 * @param {Eda.Planned} planned
 * @param {Change} change
 */
function modeField(model, planned, change) {
  const activity = model.activity(planned.id);
  const modes = model.modesOf(activity);
  if (modes.length === 1) return undefined;
  const choices = modes.map(({ name, duration, elapsed }, index) => [
    modeId(modes, index),
    joined(
      name || `Mode ${modeId(modes, index)}`,
      elapsed ? model.time.elapsedSpan(duration) : model.time.span(duration),
    ),
  ]);
  const commit = (/** @type {string} */ mode) => {
    const assignees = fillPlaces(model, { ...planned, mode });
    const keepsTeam = assignees.join() === planned.assignees.join() && !activity.pin?.assignees.length;
    return change("the mode", (now) => withPin(now, planned.id, { mode, assignees: keepsTeam ? [] : assignees }));
  };
  return field("Mode", select(choices, planned.mode, commit));
}

/**
 * @param {Model} model
 * @param {Eda.Planned} planned
 * @param {Change} change
 * @param {(id: string) => void} togglePin
 */
function pinRow(model, { id, start }, change, togglePin) {
  const { time } = model;
  const { pin } = model.activity(id);
  const commit = (/** @type {string} */ value) =>
    change("the start", (now) => withPin(now, id, pinnedStart(now, now.time.readStart(value))));
  const pinned = [
    time.startIn(pin?.start, pin?.startDate) !== undefined && "start",
    pin?.mode && model.modesOf(model.activity(id)).length > 1 && "mode",
    pin?.assignees.length && "people",
  ];
  return [
    html(
      "div",
      { class: "add" },
      field(
        "Start",
        input(time.startValue(start), commit, { type: time.inputType, min: time.startValue(0), required: true }),
      ),
      button(pin ? "Unpin" : "Pin", () => togglePin(id)),
    ),
    pin &&
      html("p", { class: "muted" }, `Pinned: ${pinned.filter(Boolean).join(", ") || "mode"}. Replanning keeps this.`),
  ];
}

/**
 * @param {Model} model
 * @param {Eda.Planned} planned
 * @param {Change} change
 */
function estimatesForm(model, planned, change) {
  const { mode } = listedMode(model, planned);
  /** @type {(label: string, which: "optimisticDuration" | "pessimisticDuration") => HTMLElement} */
  const estimate = (label, which) => {
    const periods = mode[which];
    const text = periods === undefined ? "" : lengthText(model, Number(periods.toFixed(2)), mode.elapsed);
    return field(
      label,
      input(text, (typed) => change("the estimate", (now) => withEstimate(now, planned, which, typed))),
    );
  };
  return section(
    "Estimates",
    row(estimate("Optimistic", "optimisticDuration"), estimate("Pessimistic", "pessimisticDuration")),
  );
}
