import { weekdays, weekOf } from "../../common/day-table.js";
import { field, html } from "../../common/dom.js";
import { count, decimal, joined, nameOf } from "../../common/format.js";
import { isPerson, isRenewable, wholes } from "../../common/model.js";
import { dayNames, describeDays, rateUnitOf } from "../../views/resource-list.js";
import { withLeave, withoutLeave, withPace, withPrice, withResource, withWorkingDay } from "../edits/resource-edits.js";
import { unitsOf } from "../edits/task-edits.js";
import { addForm, checkbox, input, removeButton, row, section } from "./controls.js";

/** @import { Model } from "../../common/model.js" */
/** @import { Change } from "./task-form.js" */

// A file can hold years of single days.
const mostAbsencesShown = 60;

/**
 * The controls for a person, a machine or a stock.
 * @param {Model} model
 * @param {Eda.Resource} resource
 * @param {Change} change
 */
export function resourceForm(model, resource, change) {
  const { id } = resource;
  const { per, factor } = rateUnitOf(model, resource);
  /** @type {(label: string, which: "capacity" | "extraUnits") => HTMLElement} */
  const amount = (label, which) => {
    const commit = (/** @type {string} */ value) =>
      change(`the ${label.toLowerCase()}`, (now) =>
        withResource(now, id, { [which]: unitsOf(resource, Number(value)) }),
      );
    return field(
      label,
      input(wholes(resource, resource[which]), commit, {
        type: "number",
        min: 0,
        step: wholes(resource, 1),
        required: true,
      }),
    );
  };
  /** @type {(label: string, which: Parameters<typeof withPrice>[2], scale: number) => HTMLElement} */
  const price = (label, which, scale) => {
    const commit = (/** @type {string} */ value) =>
      change("the price", (now) => withPrice(now, id, which, Number(value)));
    return field(
      label,
      input(Number((resource[which] * scale).toFixed(2)), commit, { type: "number", min: 0, step: "any" }),
    );
  };
  const rename = (/** @type {string} */ name) => change("the new name", (now) => withResource(now, id, { name }));
  const name = field("Name", input(resource.name, rename, { id: "resource-name", placeholder: id }));
  const header = html("header", {}, html("h2", {}, nameOf(resource)));
  if (!isRenewable(resource)) {
    return [
      header,
      section(
        "Stock",
        name,
        row(amount("Stock", "capacity"), price("Price", "pricePerUnit", resource.unitsPerWhole ?? 1)),
      ),
    ];
  }
  return [
    header,
    section(
      "Resource",
      name,
      row(amount("Capacity", "capacity"), price(`Rate per ${per}`, "pricePerUnitPeriod", factor)),
      row(amount("Extra allowed", "extraUnits"), price(`Surcharge per ${per}`, "extraPricePerUnitPeriod", factor)),
    ),
    isPerson(resource) && paceForm(resource, change),
    model.time.calendar && weekForm(model, resource, change),
    leaveForm(model, resource, change),
  ];
}

/**
 * @param {Eda.Resource} person
 * @param {Change} change
 */
function paceForm({ id, skills }, change) {
  const items = skills.map(({ name, pace }) => {
    const commit = (/** @type {string} */ value) =>
      change("the pace", (now) => withPace(now, id, name, value ? Number(value) : undefined));
    const attributes = { type: "number", min: 0.1, max: 10, step: "any", placeholder: "1" };
    return html(
      "li",
      { "data-key": name },
      html("span", { class: "grow" }, name),
      input(pace ?? "", commit, { ...attributes, "aria-label": `Pace in ${name}` }),
    );
  });
  return section(
    "Pace",
    html("ul", { class: "items" }, items),
    html("p", { class: "muted" }, "At 2, a task that needs the skill takes half as long. A team goes at its slowest."),
  );
}

/**
 * @param {Model} model
 * @param {Eda.Resource} resource
 * @param {Change} change
 */
function weekForm({ problem }, { id, calendarId }, change) {
  const week = weekOf(problem, calendarId);
  const boxes = dayNames.map((name, index) =>
    checkbox(
      name,
      week.some(({ day }) => day === weekdays[index]),
      (isWorked) => change("the working days", (now) => withWorkingDay(now, id, index, isWorked)),
    ),
  );
  return section("Working days", html("div", { class: "week", role: "group", "aria-label": "Working days" }, boxes));
}

/**
 * @param {Model} model
 * @param {Eda.Resource} resource
 * @param {Change} change
 */
function leaveForm(model, resource, change) {
  const { id } = resource;
  const daysOff = model.problem.calendars.find((calendar) => calendar.id === resource.calendarId)?.daysOff ?? [];
  const item = (/** @type {string} */ text, /** @type {import("../session.js").Edit} */ remove) =>
    html(
      "li",
      {},
      html("span", { class: "grow" }, text),
      removeButton(`Remove ${text}`, () => change("removing the leave", remove)),
    );
  const items = [
    ...daysOff.slice(-mostAbsencesShown).map((days) => item(describeDays(days), (now) => withoutLeave(now, id, days))),
    ...resource.windows
      .slice(-mostAbsencesShown)
      .map((window) =>
        item(describeWindow(model, resource, window), (now) =>
          withResource(now, id, { windows: now.resource(id).windows.filter((each) => each !== window) }),
        ),
      ),
  ];
  const type = model.time.calendar ? "date" : "number";
  const fields = [
    field("Away from", html("input", { type, required: true })),
    field("Away until", html("input", { type })),
  ];
  return section(
    "Leave",
    items.length > 0 && html("ul", { class: "items" }, items),
    addForm("Add leave", fields, ([first, last]) => change("the leave", (now) => withLeave(now, id, first, last))),
  );
}

/**
 * @param {Model} model
 * @param {Eda.Resource} resource
 * @param {Eda.Window} window
 */
function describeWindow({ time }, resource, { start, end, startDate, endDate, capacity, occurrences }) {
  const stretch = time.covering({ start, finish: end ?? 0, startDate, finishDate: endDate });
  return joined(
    end === undefined && !endDate ? `from ${time.start(stretch.start)}` : time.range(stretch),
    capacity > 0 && `capacity ${decimal(wholes(resource, capacity))}`,
    occurrences > 1 && count(occurrences, "time"),
  );
}
