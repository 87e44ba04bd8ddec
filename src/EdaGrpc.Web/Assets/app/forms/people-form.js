import { field, html } from "../../common/dom.js";
import { nameOf } from "../../common/format.js";
import { wholes } from "../../common/model.js";
import { listedMode, withDemand, withPin } from "../edits/task-edits.js";
import { placesOf } from "../edits/teams.js";
import { input, removeButton, section, select } from "./controls.js";

/**
 * Who and what an activity takes, in its chosen mode.
 * @param {import("../../common/model.js").Model} model
 * @param {Eda.Planned} planned
 * @param {import("./task-form.js").Change} change
 */
export function peopleForm(model, planned, change) {
  const { id, mode, assignees } = planned;
  const { demands } = listedMode(model, planned).mode;
  const setAmount = (/** @type {string} */ resourceId, /** @type {number | undefined} */ amount) =>
    change("the people", (now) => withDemand(now, planned, resourceId, amount));
  const named = demands.map(({ resourceId, amount }) => {
    const resource = model.resource(resourceId);
    const name = nameOf(resource);
    const attributes = {
      type: "number",
      min: 0,
      step: wholes(resource, 1),
      required: true,
      "aria-label": `Amount of ${name}`,
    };
    return html(
      "li",
      { "data-key": resourceId },
      html("span", { class: "grow" }, name),
      input(wholes(resource, amount), (value) => setAmount(resourceId, Number(value)), attributes),
      removeButton(`Take ${name} off`, () => setAmount(resourceId, undefined)),
    );
  });
  const chosenBySkill = placesOf(model, planned).map(({ skill, qualified }, place) => {
    const free = qualified.filter((person) => person.id === assignees[place] || !assignees.includes(person.id));
    const commit = (/** @type {string} */ person) =>
      change("the people", (now) => withPin(now, id, { mode, assignees: assignees.toSpliced(place, 1, person) }));
    return field(
      skill,
      select(
        free.map((person) => [person.id, nameOf(person)]),
        assignees[place],
        commit,
      ),
    );
  });
  const taken = new Set([...assignees, ...model.modeOf(planned).demands.map(({ resourceId }) => resourceId)]);
  const others = model.problem.resources.filter((resource) => !taken.has(resource.id));
  const choices = [["", "Add someone or something…"], ...others.map((resource) => [resource.id, nameOf(resource)])];
  const add = (/** @type {string} */ resourceId) =>
    setAmount(resourceId, Math.min(1, wholes(model.resource(resourceId)) || 1));
  return (
    model.problem.resources.length > 0 &&
    section(
      "People and equipment",
      chosenBySkill,
      named.length > 0 && html("ul", { class: "items" }, named),
      others.length > 0 && select(choices, "", add, { "aria-label": "Add a resource" }),
    )
  );
}
