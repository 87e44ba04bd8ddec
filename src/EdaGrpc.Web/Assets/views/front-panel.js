import { FrontChart } from "../charts/front-chart.js";
import { button, field, fill, html } from "../common/dom.js";
import { count } from "../common/format.js";
import { axesOf, bestWithin, kneeOf, unbeaten } from "../common/front.js";
import { least } from "../common/numbers.js";

/** @import { Scene } from "../charts/front-chart.js" */
/** @import { Front } from "../common/front.js" */

const bestOf = { makespan: "Fastest", cost: "Cheapest", totalDelay: "Least late" };

/** The fronts, and the ways of choosing a plan from them: a point, a shortcut, a date or a budget. */
export class FrontPanel {
  #chart = new FrontChart((plan) => this.#pick(plan));
  #legend = html("ul", { class: "legend" });
  #shortcuts = [0, 1, 2].map((index) => button("", () => this.#pick(this.#landmarks()[index])));
  #finishBy = html("input", { min: 0, input: () => this.#applyLimits() });
  #spendAtMost = html("input", {
    type: "number",
    min: 0,
    step: "any",
    placeholder: "No limit",
    input: () => this.#applyLimits(),
  });
  #answer = html("p", { class: "answer", role: "status" });
  /** For the buttons that add another strategy's front. */
  extras = html("div", { class: "toolbar overlays" });
  element = html(
    "section",
    { class: "card front", "aria-label": "Trade-off" },
    html("div", { class: "toolbar" }, html("h2", { class: "grow" }, "Trade-off"), this.#legend),
    this.#chart.element,
    html("div", { class: "segments fill", role: "group", "aria-label": "Choose a plan" }, this.#shortcuts),
    html("div", { class: "fields" }, field("Finish by", this.#finishBy), field("Spend at most", this.#spendAtMost)),
    this.#answer,
    this.extras,
  );
  /** @type {Omit<Scene, "limits"> | undefined} */
  #scene;
  #choose;

  /** @param {(plan: Eda.Plan) => void} choose */
  constructor(choose) {
    this.#choose = choose;
  }

  /** @param {Omit<Scene, "limits">} scene */
  show(scene) {
    this.#scene = scene;
    const { model, fronts, before, chosen } = scene;
    this.#finishBy.type = model.time.inputType;
    this.#finishBy.placeholder = "Any period";
    this.#chart.show({ ...scene, limits: this.#limits() });
    const key = (/** @type {string} */ kind, /** @type {string} */ text) => html("li", { class: kind }, text);
    fill(
      this.#legend,
      fronts.map(({ label, points }, index) =>
        key(`series-${index % 4}`, `${label} · ${count(points.length, "plan")}`),
      ),
      before.length > 0 && key("before", "before replanning"),
    );

    const [x, y] = this.#axes();
    const landmarks = this.#landmarks();
    this.#shortcuts.forEach((shortcut, index) => {
      shortcut.textContent = [bestOf[x], "Balanced", bestOf[y]][index];
      shortcut.disabled =
        landmarks[0] === landmarks[2] || (index === 1 && landmarks.filter((plan) => plan === landmarks[1]).length > 1);
      shortcut.ariaPressed = String(!shortcut.disabled && landmarks[index] === chosen);
    });
    this.#explainLimits();
  }

  /**
   * The plan to open when a search ends: the best within the limits, or else the balanced one.
   * @param {Front} front
   */
  suggest({ plans, objectives }) {
    return (this.#hasLimits() && bestWithin(plans, this.#limits())) || kneeOf(plans, axesOf(objectives));
  }

  /** @param {Eda.Plan | undefined} plan */
  #pick(plan) {
    if (plan) this.#choose(plan);
  }

  #plans() {
    return this.#scene?.fronts.flatMap((front) => front.plans) ?? [];
  }

  #axes() {
    return axesOf(this.#scene?.fronts[0]?.objectives ?? []);
  }

  #landmarks() {
    const front = unbeaten(this.#plans(), this.#axes());
    return [front[0], kneeOf(front, this.#axes()), front.at(-1)];
  }

  #hasLimits() {
    return Boolean(this.#finishBy.value || this.#spendAtMost.value);
  }

  #limits() {
    const [date, budget] = [this.#finishBy.value, this.#spendAtMost.value];
    return {
      makespan: date && this.#scene ? this.#scene.model.time.readFinish(date) : Infinity,
      cost: budget ? Number(budget) : Infinity,
    };
  }

  #applyLimits() {
    if (this.#scene) this.show(this.#scene);
    if (this.#hasLimits()) this.#pick(bestWithin(this.#plans(), this.#limits()));
  }

  #explainLimits() {
    const [plans, limits, model] = [this.#plans(), this.#limits(), this.#scene?.model];
    const best = bestWithin(plans, limits);
    this.#answer.classList.toggle("unmet", !best);
    if (!model || !this.#hasLimits() || plans.length === 0) return fill(this.#answer);

    const figures = (/** @type {Eda.Plan | undefined} */ plan) =>
      plan &&
      `finishes ${model.time.calendar ? "on" : "at"} ${model.time.finish(plan.makespan)} and costs ${model.money(plan.cost)}.`;
    const inTime = bestWithin(plans, { ...limits, cost: Infinity });
    const hasDate = limits.makespan < Infinity;
    let text = `The ${hasDate ? "cheapest plan in time" : "fastest plan within budget"} ${figures(best)}`;
    if (!inTime)
      text = `No plan found finishes that early. The fastest ${figures(least(plans, (plan) => plan.makespan))}`;
    else if (!best && hasDate) text = `No plan found meets both limits. The cheapest in time ${figures(inTime)}`;
    else if (!best)
      text = `No plan found costs that little. The cheapest ${figures(least(plans, (plan) => plan.cost))}`;
    if (this.#answer.textContent !== text) fill(this.#answer, text);
  }
}
