import { html } from "../common/dom.js";
import { joined, nameOf } from "../common/format.js";

/** @import { Model } from "../common/model.js" */

/**
 * What a plan says about one activity.
 * @param {Model} model
 * @param {Eda.Planned} planned
 */
export function activityDetails(model, planned) {
  const { time } = model;
  const activity = model.activity(planned.id);
  const mode = model.modeOf(planned);
  const project = model.problem.projects.find(({ id }) => id === activity.projectId);
  const paused = planned.finish - planned.start - mode.duration;
  const after = model.linksOf(planned.id).filter(({ successor }) => successor === planned.id);
  const facts = [
    [
      "When",
      joined(time.range(planned), `${time.span(mode.duration)} of work`, paused > 0 && `${time.span(paused)} paused`),
    ],
    ["Periods", time.calendar && `${planned.start} – ${planned.finish}`],
    ["Slack", planned.critical ? "None: critical" : planned.slack > 0 && time.span(planned.slack)],
    ["Mode", activity.modes.length > 1 && (mode.name || planned.mode)],
    ["Uses", model.describeUses(planned)],
    ["Deadline", activity.deadline !== undefined && time.finish(activity.deadline)],
    ["After", after.map((link) => describeLink(model, link)).join(", ")],
  ];
  return [
    html("h3", {}, model.label(planned.id), project && html("small", {}, nameOf(project))),
    html(
      "dl",
      { class: "facts" },
      facts.map(([name, value]) => value && html("div", {}, html("dt", {}, name), html("dd", { title: value }, value))),
    ),
  ];
}

/**
 * @param {Model} model
 * @param {Eda.Link} link
 */
function describeLink(model, { predecessor, type, lag }) {
  const ends = type.replace("LINK_TYPE_", "").toLowerCase().replace("_", " to ");
  const terms = joined(
    ends !== "unspecified" && ends !== "finish to start" && ends,
    lag !== 0 && `${lag > 0 ? "+" : "−"}${model.time.span(Math.abs(lag))}`,
  );
  return terms ? `${model.label(predecessor)} (${terms})` : model.label(predecessor);
}
