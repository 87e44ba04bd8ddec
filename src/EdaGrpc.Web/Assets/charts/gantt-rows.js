import { nameOf, standIn } from "../common/format.js";
import { isRenewable } from "../common/model.js";

/**
 * @typedef {object} Group
 * @property {string} key
 * @property {string} name
 * @property {Eda.Planned[]} members
 * @property {Eda.Resource} [lane] A person or a single machine, whose work fits on one line.
 * @property {Eda.Plan["projects"][number]} [project]
 */
/** @typedef {{ key: string, group: Group, planned?: Eda.Planned, open?: boolean }} Row Without `planned`, a group's heading. */
/** @typedef {{ by: string, filter: string, toggled: Set<string> }} Arrangement `toggled` has the groups opened or closed by hand. */

/**
 * The Gantt chart's rows, from the top.
 * @param {import("../common/model.js").Model} model
 * @param {Eda.Planned[]} activities In the order in which to list them.
 * @param {Eda.Plan["projects"]} projects
 * @param {Arrangement} arrangement
 * @returns {Row[]}
 */
export function rowsOf(model, activities, projects, { by, filter, toggled }) {
  const wanted = filter.trim().toLowerCase();
  const shown = activities.filter(
    ({ id }) => id.toLowerCase() === wanted || model.label(id).toLowerCase().includes(wanted),
  );
  const groups = by === "project" ? byProject(model, shown, projects) : byResource(model, shown);
  return groups.flatMap((group) => {
    if (group.members.length === 0 && (wanted || !group.lane)) return [];
    const members = group.members.map((planned) => ({ key: JSON.stringify([group.key, planned.id]), group, planned }));
    if (by === "project" && groups.length === 1) return members;

    // A lane already shows all its work.
    const open = Boolean(wanted) || Boolean(group.lane) === toggled.has(group.key);
    return [{ key: group.key, group, open }, ...(open ? members : [])];
  });
}

/**
 * @param {import("../common/model.js").Model} model
 * @param {Eda.Planned[]} activities
 * @param {Eda.Plan["projects"]} planned
 * @returns {Group[]}
 */
function byProject(model, activities, planned) {
  const { projects } = model.problem;
  if (projects.length <= 1) return [{ key: "project", name: "", members: activities }];
  /** @type {Map<string, Group>} */
  const groups = new Map();
  projects.forEach(({ id, name }, index) =>
    groups.set(id, {
      key: `project:${id}`,
      name: name || standIn("Project", id),
      members: [],
      project: planned[index],
    }),
  );
  for (const each of activities) groups.get(model.activity(each.id).projectId)?.members.push(each);
  return [...groups.values()];
}

/**
 * @param {import("../common/model.js").Model} model
 * @param {Eda.Planned[]} activities
 * @returns {Group[]}
 */
function byResource(model, activities) {
  /** @type {Map<Eda.Resource, Group>} */
  const groups = new Map();
  for (const resource of model.problem.resources.filter(isRenewable)) {
    const lane = (resource.capacity ?? 1) <= 1 ? resource : undefined;
    groups.set(resource, { key: `resource:${resource.id}`, name: nameOf(resource), members: [], lane });
  }
  /** @type {Group} */
  const others = { key: "unassigned", name: "Unassigned", members: [] };
  for (const planned of activities) {
    const used = model.usesOf(planned).flatMap(({ resource }) => groups.get(resource) ?? []);
    for (const group of used.length > 0 ? used : [others]) group.members.push(planned);
  }
  return [...groups.values(), others];
}
