/** @import { Model } from "../../common/model.js" */

/**
 * Each place that the mode has for a person, with those who may fill it.
 * @param {Model} model
 * @param {Eda.Planned} planned
 */
export function placesOf(model, planned) {
  const { skillNeeds, demands } = model.modeOf(planned);
  const project = model.activity(planned.id).projectId || model.problem.projects[0]?.id;
  const available = model.problem.resources.filter(
    ({ id, projectId }) =>
      (!projectId || projectId === project) && !demands.some(({ resourceId }) => resourceId === id),
  );
  return skillNeeds.flatMap(({ skill, level, count = 1 }) => {
    const qualified = available.filter(({ skills }) =>
      skills.some((each) => each.name === skill && each.level >= level),
    );
    return Array.from({ length: count }, () => ({ skill, qualified }));
  });
}

/**
 * A team for a changed mode, with as many of the present people as qualify. Empty when none is found.
 * @param {Model} model
 * @param {Eda.Planned} planned
 */
export function fillPlaces(model, planned) {
  /** @type {string[]} */
  const team = [];
  for (const { qualified } of placesOf(model, planned)) {
    const free = qualified.map(({ id }) => id).filter((id) => !team.includes(id));
    if (free.length === 0) return [];
    team.push(free.find((id) => planned.assignees.includes(id)) ?? free[0]);
  }
  return team;
}
