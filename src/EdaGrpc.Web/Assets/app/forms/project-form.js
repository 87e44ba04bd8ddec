import { button, field, html, options } from "../../common/dom.js";
import { dayText, toMoment } from "../../common/moments.js";
import { agreedFinish } from "../../views/plan-figures.js";
import { withCalendar, withToday } from "../edits/project-edits.js";
import { addForm, input, removeButton, row, section } from "./controls.js";

/** @import { Model } from "../../common/model.js" */
/** @import { Change } from "./task-form.js" */

/**
 * The status date as the value of an input; empty if none is set.
 * @param {Model} model
 */
export function todayValue({ problem, time, now }) {
  return (problem.nowDate || (now > 0 ? time.startValue(now) : "")).slice(0, 10);
}

/**
 * The controls for the project as a whole.
 * @param {Model} model
 * @param {Change} change
 */
export function projectForm(model, change) {
  const { problem, time } = model;
  const rename = (/** @type {string} */ name) => change("the new name", (now) => ({ ...now.problem, name }));
  const setStart = (/** @type {string} */ startDate) =>
    change("the start date", (now) => withCalendar(now, { startDate }));
  const setToday = (/** @type {string} */ value) => change("today's date", (now) => withToday(now, value));
  const forget = () => change("forgetting the agreed plan", (now) => ({ ...now.problem, baseline: undefined }));
  const finish = agreedFinish(model);
  return [
    html(
      "header",
      {},
      html("h2", {}, "The project"),
      html("p", { class: "muted" }, "Select a task or a resource to change it."),
    ),
    section(
      "Project",
      field("Name", input(problem.name, rename)),
      row(
        problem.calendar &&
          field("Start date", input(problem.calendar.startDate, setStart, { type: "date", required: true })),
        field("Today", input(todayValue(model), setToday, { type: time.calendar ? "date" : "number" })),
      ),
    ),
    !problem.calendar && datesForm(change),
    finish !== undefined &&
      section(
        "Agreed plan",
        html("p", {}, `Its finish is ${time.finishDay(finish)}.`),
        button("Forget the agreed plan", forget, { class: "danger" }),
      ),
    problem.calendar && holidaysForm(problem.calendar, change),
  ];
}

/**
 * Lays a problem that has only periods on the usual working week. Only the planner knows what a period is.
 * @param {Change} change
 */
function datesForm(change) {
  const units = [
    ["", "Choose…"],
    ["PERIOD_UNIT_DAY", "A day"],
    ["PERIOD_UNIT_HOUR", "An hour"],
    ["PERIOD_UNIT_MINUTE", "A minute"],
  ];
  const fields = [
    field("Start date", html("input", { type: "date", required: true })),
    field("One period is", html("select", { required: true }, options(units))),
  ];
  const commit = (/** @type {string[]} */ [startDate, unit]) =>
    change("the dates", (now) => withCalendar(now, { startDate, unit: /** @type {Eda.Calendar["unit"]} */ (unit) }));
  return section("Dates", addForm("Use dates, Monday to Friday", fields, commit));
}

/**
 * @param {Eda.Calendar} calendar
 * @param {Change} change
 */
function holidaysForm({ holidays, startDate }, change) {
  const set = (/** @type {(present: string[]) => string[]} */ changed) =>
    change("the holidays", (now) => withCalendar(now, { holidays: changed(now.problem.calendar?.holidays ?? []) }));
  const items = holidays
    .filter((date) => date >= startDate)
    .toSorted()
    .map((date) => {
      const text = dayText(toMoment(date));
      const remove = () => set((present) => present.filter((each) => each !== date));
      return html("li", {}, html("span", { class: "grow" }, text), removeButton(`Remove ${text}`, remove));
    });
  const day = field("Holiday", html("input", { type: "date", required: true }));
  return section(
    "Holidays",
    addForm("Add", [day], ([date]) => set((present) => [...new Set([...present, date])])),
    items.length > 0 && html("ul", { class: "items" }, items),
  );
}
