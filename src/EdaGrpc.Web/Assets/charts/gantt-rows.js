import { nameOf, standIn } from "../common/format.js";
import { byId, isFinished, isRenewable, wholes } from "../common/model.js";

/** @import { Model } from "../common/model.js" */
/**
 * @typedef {object} Group A project, a summary, or the work of one resource.
 * @property {string} key
 * @property {string} name
 * @property {Eda.Planned[]} members All the activities under it.
 * @property {(Group | Eda.Planned)[]} children
 * @property {Eda.Resource} [lane] A person or a single machine, whose work fits on one line.
 * @property {Eda.Plan["summaries"][number]} [summary]
 * @property {number} [due] Only one that the problem states.
 * @property {number} [delay]
 */
/**
 * @typedef {object} Row It has an activity or a group.
 * @property {string} key
 * @property {number} depth
 * @property {Eda.Planned} [planned]
 * @property {Group} [group]
 * @property {boolean} [open]
 */
/**
 * @typedef {object} Arrangement
 * @property {string} by "outline", "start" or "resource".
 * @property {string} only "all", "open", "critical" or "changed".
 * @property {string} filter
 * @property {Map<string, boolean>} opened The groups that were opened or closed by hand.
 */

/**
 * The Gantt chart's rows, from the top.
 * @param {Model} model
 * @param {Eda.Plan} plan
 * @param {Eda.Planned[]} activities In the order in which to list them.
 * @param {Arrangement} arrangement
 */
export function rowsOf(model, plan, activities, { by, only, filter, opened }) {
  const wanted = filter.trim().toLowerCase();
  const matches = (/** @type {string} */ id) =>
    id.toLowerCase() === wanted || model.label(id).toLowerCase().includes(wanted);
  const isShown = testOf(only, plan);
  const shown = activities.filter((planned) => isShown(planned) && (!wanted || matches(planned.id)));
  const top = by === "resource" ? byResource(model, shown) : byOutline(model, plan, shown, by === "outline");

  /** @type {Row[]} */
  const rows = [];
  /** @type {(items: Group["children"], depth: number, prefix: string) => void} */
  const list = (items, depth, prefix) => {
    for (const item of items) {
      if (!("children" in item)) rows.push({ key: prefix + item.id, depth, planned: item });
      else if (item.members.length > 0 || (item.lane && !wanted)) {
        // A lane already shows all its work.
        const open = Boolean(wanted) || (opened.get(item.key) ?? !item.lane);
        rows.push({ key: item.key, depth, group: item, open });
        if (open) list(item.children, depth + 1, by === "resource" ? `${item.key}\n` : prefix);
      }
    }
  };
  list(top, 0, "task:");
  return rows;
}

/**
 * The activity or the summary that a row stands for.
 * @param {Row | undefined} row
 */
export function taskOf(row) {
  return row?.planned ?? row?.group?.summary;
}

/**
 * @param {string} only
 * @param {Eda.Plan} plan
 * @returns {(planned: Eda.Planned) => boolean}
 */
function testOf(only, plan) {
  if (only === "open") return (planned) => !isFinished(planned);
  if (only === "critical") return ({ critical }) => critical;
  if (only !== "changed") return () => true;
  const changed = new Set(plan.changed.map(({ activityId }) => activityId));
  return ({ id }) => changed.has(id);
}

/**
 * @param {string} key
 * @param {string} name
 * @returns {Group}
 */
function newGroup(key, name) {
  return { key, name, members: [], children: [] };
}

/**
 * @param {Model} model
 * @param {Eda.Plan} plan
 * @param {Eda.Planned[]} activities
 * @param {boolean} withSummaries
 */
function byOutline(model, plan, activities, withSummaries) {
  const { projects } = model.problem;
  const roots = new Map(
    projects.map((project, index) => {
      const due = model.dueOf(project);
      const group = newGroup(`project:${project.id}`, project.name || standIn("Project", project.id));
      return [project.id, { ...group, due, delay: due === undefined ? 0 : plan.projects[index].delay }];
    }),
  );
  const whole = newGroup("project", "");
  const spans = byId(plan.summaries);
  /** @type {Map<string, Group>} */
  const summaries = new Map();

  /**
   * Counts an activity in a summary and in those above it. A summary stands where its first activity does.
   * @type {(planned: Eda.Planned, parentId: string, root: Group) => Group}
   */
  const enter = (planned, parentId, root) => {
    const summary = withSummaries ? model.summary(parentId) : undefined;
    if (!summary) return root;
    const parent = enter(planned, summary.parentId, root);
    const key = `${root.key}\nsummary:${summary.id}`;
    let group = summaries.get(key);
    if (!group) {
      const span = spans.get(summary.id);
      group = {
        ...newGroup(key, model.label(summary.id)),
        summary: span,
        due: model.dueOf(summary),
        delay: span?.delay,
      };
      summaries.set(key, group);
      parent.children.push(group);
    }
    group.members.push(planned);
    return group;
  };
  for (const planned of activities) {
    const { projectId, parentId } = model.activity(planned.id);
    const root = (projects.length > 1 && roots.get(projectId)) || whole;
    root.members.push(planned);
    enter(planned, parentId, root).children.push(planned);
  }
  return projects.length > 1 ? [...roots.values()] : whole.children;
}

/**
 * @param {Model} model
 * @param {Eda.Planned[]} activities
 */
function byResource(model, activities) {
  /** @type {Map<Eda.Resource, Group>} */
  const groups = new Map();
  for (const resource of model.problem.resources.filter(isRenewable)) {
    const isLane = wholes(resource) <= 1 && (resource.unitsPerWhole ?? 1) === 1 && resource.extraUnits === 0;
    groups.set(resource, {
      ...newGroup(`resource:${resource.id}`, nameOf(resource)),
      lane: isLane ? resource : undefined,
    });
  }
  const bought = newGroup("bought", "Subcontracted or bought");
  const unassigned = newGroup("unassigned", "Unassigned");
  const waits = newGroup("waits", "Milestones and waiting");
  const unstaffedGroupOf = (/** @type {Eda.Planned} */ planned) => {
    const { fixedCost, demands, duration, elapsed } = model.modeOf(planned);
    const replacesOwnStaff = model
      .modesOf(model.activity(planned.id))
      .some(
        (mode) =>
          mode.skillNeeds.length > 0 || mode.demands.some((each) => groups.has(model.resource(each.resourceId))),
      );
    if (duration > 0 && (fixedCost > 0 || demands.length > 0 || replacesOwnStaff)) return bought;
    return duration === 0 || elapsed ? waits : unassigned;
  };
  for (const planned of activities) {
    const used = model.usesOf(planned).flatMap(({ resource }) => groups.get(resource) ?? []);
    for (const group of used.length > 0 ? used : [unstaffedGroupOf(planned)]) {
      group.members.push(planned);
      group.children.push(planned);
    }
  }
  return [...groups.values(), bought, unassigned, waits];
}
