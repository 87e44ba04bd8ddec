import { costChart } from "../charts/cost-chart.js";
import { Gantt } from "../charts/gantt.js";
import { LoadChart } from "../charts/load-chart.js";
import { button, fill, html } from "../common/dom.js";
import { isPerson } from "../common/model.js";
import { activityDetails } from "./activity-details.js";
import { GanttToolbar } from "./gantt-toolbar.js";
import { planFigures } from "./plan-figures.js";

/** @import { Model } from "../common/model.js" */
/** @import { GanttScene } from "../charts/gantt-drawing.js" */
/** @typedef {import("../charts/gantt.js").GanttEdits & { form: (model: Model, planned: Eda.Planned) => HTMLElement }} Editor */

const zoomStep = 1.6;

/** One plan: its figures, its three charts and the selected activity. */
export class PlanPanel {
  #gantt;
  #toolbar;
  #editor;
  #load = new LoadChart();
  #costs = html("div", { class: "costs", tabindex: 0, role: "group", "aria-label": "Costs" });
  #figures = html("dl", { class: "figures" });
  #details = html("section", { class: "details", "aria-label": "Selected activity" });
  #keys = html("ul", { class: "legend keys" });
  #zoom = html(
    "div",
    { class: "segments", role: "group", "aria-label": "Zoom" },
    button("−", () => this.#zoomBy(1 / zoomStep), { "aria-label": "Zoom out" }),
    button("Fit", () => this.#zoomBy(0)),
    button("+", () => this.#zoomBy(zoomStep), { "aria-label": "Zoom in" }),
  );
  #tabs = ["Schedule", "Load", "Cost"].map((name, index) => button(name, () => this.#open(index)));
  #tab = 0;
  /** @type {GanttScene | undefined} */
  #scene;
  /** @type {string | undefined} */
  #selected;

  /** @param {Editor} [editor] Without one the plan is read-only. */
  constructor(editor) {
    this.#editor = editor;
    this.#gantt = new Gantt((id) => {
      this.#selected = id;
      this.#showDetails();
    }, editor);
    this.#toolbar = new GanttToolbar(this.#gantt);
    const tabs = html("div", { class: "tabs grow", role: "group", "aria-label": "Chart" }, this.#tabs);
    this.element = html(
      "section",
      { class: "plan", "aria-label": "Plan", hidden: true },
      this.#figures,
      html(
        "div",
        { class: "card charts" },
        html("div", { class: "toolbar chart-tools" }, tabs, this.#toolbar.element, this.#zoom),
        this.#gantt.grid.element,
        this.#load.grid.element,
        this.#costs,
        this.#details,
        this.#keys,
      ),
    );
  }

  /**
   * Forgets the view of the problem before.
   * @param {Eda.Problem} problem
   */
  reset(problem) {
    this.#scene = undefined;
    this.#gantt.clearSelection();
    this.#toolbar.reset(problem);
    for (const { grid } of [this.#gantt, this.#load]) {
      grid.zoomBy(0);
      grid.element.scrollTop = 0;
    }
    this.element.hidden = true;
  }

  /**
   * @param {Model} model
   * @param {Eda.Plan} chosen
   * @param {Eda.Plan[]} alternatives
   * @param {Eda.Verdict} [edited] The chosen plan after the planner's changes.
   */
  show(model, chosen, alternatives, edited) {
    const plan = edited?.plan ?? chosen;
    const broken = new Set(edited?.violations.flatMap(({ activityIds }) => activityIds));
    this.#scene = { model, plan, broken, horizon: Math.ceil(Math.max(1, plan.makespan, chosen.makespan) * 1.06) };
    this.element.hidden = false;
    fill(this.#figures, planFigures(model, plan, alternatives));
    this.#gantt.show(this.#scene, chosen);
    this.#open(this.#tab);
  }

  /** @param {string} id */
  reveal(id) {
    this.#open(0);
    this.#toolbar.clearFilter();
    this.#gantt.reveal(id);
    this.#gantt.grid.element.focus();
  }

  /** @param {number} factor */
  #zoomBy(factor) {
    (this.#tab === 0 ? this.#gantt : this.#load).grid.zoomBy(factor);
  }

  /** @param {number} tab */
  #open(tab) {
    this.#tab = tab;
    [this.#gantt.grid.element, this.#load.grid.element, this.#costs].forEach((chart, index) => {
      chart.hidden = index !== tab;
      this.#tabs[index].ariaPressed = String(index === tab);
    });
    this.#toolbar.element.hidden = tab !== 0;
    this.#zoom.hidden = this.#keys.hidden = tab === 2;
    if (!this.#scene) return;
    if (tab === 1) this.#load.show(this.#scene);
    if (tab === 2) fill(this.#costs, costChart(this.#scene.model, this.#scene.plan));
    const keys =
      tab === 0 ? scheduleKeys(this.#scene) : { used: "In use", capacity: "Capacity", broken: "Beyond capacity" };
    fill(
      this.#keys,
      Object.entries(keys).map(([kind, text]) => text && html("li", { class: kind }, text)),
      tab === 0 &&
        html(
          "li",
          { class: "hint" },
          this.#editor ? "Click a bar for details. Drag it to move it." : "Click a bar for details.",
        ),
    );
    this.#showDetails();
  }

  #showDetails() {
    const planned = this.#scene?.plan.activities.find(({ id }) => id === this.#selected);
    this.#details.hidden = !planned || this.#tab !== 0;
    if (!this.#scene || !planned) return;
    const focused = this.#details.querySelector(":focus")?.id;
    const { model } = this.#scene;
    fill(
      this.#details,
      activityDetails(model, planned),
      this.#editor?.form(model, planned),
      button("×", () => this.#gantt.clearSelection(), { class: "icon close", "aria-label": "Close the details" }),
    );
    if (focused) document.getElementById(focused)?.focus();
  }
}

/**
 * The marks that this plan's Gantt chart has.
 * @param {GanttScene} scene
 */
function scheduleKeys({ model: { problem }, plan, broken }) {
  return {
    used: "Activity",
    critical: plan.activities.some(({ critical }) => critical) && "Critical",
    broken: broken.size > 0 && "Breaks a rule",
    slack: plan.activities.some(({ slack }) => slack > 0) && "Slack",
    pause: plan.activities.some(({ pauses }) => pauses.length > 0) && "Paused",
    away: problem.resources.some((resource) => isPerson(resource) && resource.windows.length > 0) && "Away",
    pin: problem.activities.some(({ pin }) => pin) && "Pinned",
    due: problem.projects.length > 1 && "Due",
    deadline: problem.activities.some(({ deadline }) => deadline !== undefined) && "Deadline",
    now: problem.now > 0 && "Now",
  };
}
