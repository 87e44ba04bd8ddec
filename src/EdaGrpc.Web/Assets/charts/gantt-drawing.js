import { html, svg } from "../common/dom.js";
import { count, joined } from "../common/format.js";
import { clamp } from "../common/numbers.js";
import { absences, arrow, barNotes, Bars, barTitle, groupSpan } from "./gantt-shapes.js";

/** @import { Row } from "./gantt-rows.js" */
/** @import { View } from "./time-grid.js" */
/**
 * @typedef {object} GanttScene
 * @property {import("../common/model.js").Model} model
 * @property {Eda.Plan} plan
 * @property {Set<string>} broken The activities that break a rule.
 * @property {number} horizon
 */
/**
 * @typedef {object} GanttState
 * @property {Row[]} rows
 * @property {Map<string, number>} rowOf Each activity's first row.
 * @property {number} cursor The row that the keyboard is on.
 * @property {string | undefined} selected An activity's id.
 * @property {string} links "all", "critical" or "selected".
 * @property {{ planned: Eda.Planned, row: number, by: number } | undefined} drag
 */

// A thinner row has room for its bar alone.
const leastLabelledHeight = 20;

/**
 * @param {GanttScene} scene
 * @param {GanttState} state
 * @param {View} view
 */
export function drawGantt({ model, plan, broken, horizon }, state, view) {
  const { rows, cursor, selected, drag } = state;
  const classesOf = (/** @type {Eda.Planned} */ { id, critical }) =>
    `${broken.has(id) ? "broken" : critical ? "critical" : ""} ${id === selected ? "selected" : ""}`;
  const bands = view.rows.map((index) => {
    const kind = index === cursor ? "row current" : !rows[index].planned && !rows[index].group.lane && "row heading";
    return kind && svg("rect", { class: kind, y: view.top(index), width: view.width, height: view.height(index) });
  });
  const bars = new Bars(view);
  const notes = view.rows.flatMap((index) => {
    const { planned, group } = rows[index];
    const band = bandOf(view, rows, index);
    if (planned) {
      bars.add(planned, band, classesOf(planned));
      return view.height(index) >= leastLabelledHeight ? barNotes(view, model, planned, band) : [];
    }
    if (!group.lane) return groupSpan(view, group, band.middle);
    const inSight = group.members.filter(({ start, finish }) => view.x(finish) > 0 && view.x(start) < view.width);
    for (const each of inSight) bars.add(each, band, classesOf(each));
    return [
      absences(view, group.lane, horizon, band),
      ...inSight.map((each) => barTitle(view, model.label(each.id), each, band)),
    ];
  });
  if (drag?.by) bars.add(shifted(drag.planned, drag.by), bandOf(view, rows, drag.row), "dragged");
  const marker = (/** @type {number} */ period, /** @type {string} */ kind) =>
    svg("path", { class: kind, d: `M${Math.round(view.x(period)) + 0.5} 0V${view.depth}` });
  return [
    bands,
    marker(plan.makespan, "finish-line"),
    model.problem.now > 0 && marker(model.problem.now, "now-line"),
    drawLinks(model, state, view),
    bars.elements(),
    notes,
  ];
}

/**
 * A row's entry in the column of names, which is also what a screen reader reads.
 * @param {GanttScene} scene
 * @param {GanttState} state
 * @param {number} index
 */
export function rowLabel({ model, broken }, { rows, cursor }, index) {
  const { planned, group, open } = rows[index];
  const name = planned ? model.label(planned.id) : group.name;
  const delay = group.project?.delay ?? 0;
  const figure = planned
    ? planned.start === planned.finish
      ? ""
      : model.time.span(model.modeOf(planned).duration)
    : delay > 0
      ? `${model.time.span(delay)} late`
      : count(group.members.length, "activity", "activities");
  const isBroken = planned && broken.has(planned.id);
  const attributes = {
    id: `gantt-row-${index}`,
    role: "treeitem",
    class: [
      "grid-label",
      planned ? group.name && "member" : group.lane ? "lane" : "heading",
      isBroken && "broken",
      !planned && delay > 0 && "late",
    ]
      .filter(Boolean)
      .join(" "),
    "aria-level": planned && group.name ? 2 : 1,
    "aria-expanded": planned ? undefined : String(open),
    "aria-selected": String(index === cursor),
    "aria-label": joined(
      name,
      planned ? model.time.range(planned) : figure,
      planned?.critical && "critical",
      isBroken && "breaks a rule",
    ),
  };
  return html("div", attributes, html("span", { class: "name" }, name), html("span", { class: "figure" }, figure));
}

/**
 * @param {View} view
 * @param {Row[]} rows
 * @param {number} index
 */
function bandOf(view, rows, index) {
  const height = view.height(index);
  const thickness = rows[index].planned ? clamp(Math.min(height * 0.8, 4 + height * 0.43), 1.5, 18) : 22;
  return { middle: view.top(index) + height / 2, thickness };
}

/**
 * The links with an end in sight, as one path for each way of drawing them.
 * @param {GanttScene["model"]} model
 * @param {GanttState} state
 * @param {View} view
 */
function drawLinks(model, { rows, rowOf, selected, links }, view) {
  const paths = { plain: "", critical: "", selected: "" };
  const labelled = view.rows.filter((index) => view.height(index) >= leastLabelledHeight);
  const ids = [selected, ...(links === "selected" ? [] : labelled.map((index) => rows[index].planned?.id))];
  for (const link of new Set(ids.flatMap((id) => (id === undefined ? [] : model.linksOf(id))))) {
    const [from, to] = [link.predecessor, link.successor].map((id) => {
      const index = rowOf.get(id) ?? -1;
      const planned = rows[index]?.planned;
      return planned && { planned, band: bandOf(view, rows, index) };
    });
    if (!from || !to) continue;
    const kind = [link.predecessor, link.successor].some((id) => id === selected)
      ? "selected"
      : from.planned.critical && to.planned.critical && isTight(link, from.planned, to.planned)
        ? "critical"
        : "plain";
    if (kind !== "plain" || links === "all") paths[kind] += arrow(view, link, from, to);
  }
  return Object.entries(paths).map(([kind, d]) => svg("path", { class: `link ${kind}`, d }));
}

/**
 * @param {Eda.Link} link
 * @param {Eda.Planned} predecessor
 * @param {Eda.Planned} successor
 */
function isTight({ type, lag }, predecessor, successor) {
  const from = type.startsWith("LINK_TYPE_START") ? predecessor.start : predecessor.finish;
  return from + lag === (type.endsWith("FINISH") ? successor.finish : successor.start);
}

/**
 * @param {Eda.Planned} planned
 * @param {number} by
 */
function shifted(planned, by) {
  return { ...planned, start: planned.start + by, finish: planned.finish + by, pauses: [] };
}
