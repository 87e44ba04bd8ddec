import { html } from "../common/dom.js";
import { count, whole } from "../common/format.js";
import { least } from "../common/numbers.js";

/** @import { Model } from "../common/model.js" */

/**
 * A plan's headline figures.
 * @param {Model} model
 * @param {Eda.Plan} plan
 * @param {Eda.Plan[]} alternatives The plans from which it was chosen.
 */
export function planFigures(model, plan, alternatives) {
  const { time, problem } = model;
  const cheapest = least(alternatives, ({ cost }) => cost) ?? plan;
  const [saved, extra] = [cheapest.makespan - plan.makespan, plan.cost - cheapest.cost];
  const late = plan.projects.filter(({ delay }) => delay > 0).length;
  const critical = plan.activities.filter((planned) => planned.critical).length;
  const hasDueTimes = problem.projects.length > 1 || problem.projects[0]?.due !== undefined;
  const money = (/** @type {number} */ amount) => model.money(amount >= 100 ? Math.round(amount) : amount);
  return [
    time.calendar
      ? figure("Finish", time.finish(plan.makespan), count(plan.makespan, `working ${time.unit}`))
      : figure("Duration", time.span(plan.makespan), count(plan.activities.length, "activity", "activities")),
    (plan.cost > 0 || cheapest.cost > 0) &&
      figure("Cost", model.money(plan.cost), extra > 0 ? `${money(extra)} above the cheapest` : "the lowest found"),
    saved > 0 &&
      extra > 0 &&
      figure(`Each ${time.unit} saved`, money(extra / saved), `on average, over ${time.span(saved)}`),
    hasDueTimes
      ? figure(
          "Projects late",
          `${whole(late)} of ${whole(plan.projects.length)}`,
          `weighted delay ${time.span(plan.totalDelay)}`,
        )
      : critical > 0 &&
        figure("Critical activities", `${whole(critical)} of ${whole(plan.activities.length)}`, "have no slack"),
  ];
}

/**
 * @param {string} name
 * @param {string} value
 * @param {string} note
 */
function figure(name, value, note) {
  return html("div", {}, html("dt", {}, name), html("dd", { class: "value" }, value), html("dd", {}, note));
}
