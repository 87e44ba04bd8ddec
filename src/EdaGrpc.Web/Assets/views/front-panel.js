import { FrontChart } from "../charts/front-chart.js";
import { button, field, fill, html } from "../common/dom.js";
import { count } from "../common/format.js";
import { axesOf, balancedOf, bestWithin, endsOf, measures, measuresOf, priceOf, unbeaten } from "../common/front.js";
import { least } from "../common/numbers.js";
import { describeProof } from "./search-summary.js";

/** @import { Front } from "../common/front.js" */
/** @import { Outcome } from "./board.js" */

/** The fronts, and the ways of choosing a plan from them: a point, a shortcut, a date or a budget. */
export class FrontPanel {
  #chart = new FrontChart((plan) => this.#pick(plan));
  #legend = html("ul", { class: "legend" });
  #shortcuts = [0, 1, 2].map((index) => button("", () => this.#pick(this.#landmarks()[index])));
  #finishBy = html("input", { min: 0, placeholder: "Any period", input: () => this.#applyLimits() });
  #spendAtMost = html("input", {
    type: "number",
    min: 0,
    step: "any",
    placeholder: "No limit",
    input: () => this.#applyLimits(),
  });
  #answer = html("p", { class: "answer", role: "status" });
  #proof = html("p", { class: "proof" });
  #choices = html(
    "div",
    { class: "stack" },
    html("div", { class: "segments fill", role: "group", "aria-label": "Choose a plan" }, this.#shortcuts),
    html("div", { class: "fields" }, field("Finish by", this.#finishBy), field("Spend at most", this.#spendAtMost)),
    this.#answer,
  );
  element = html(
    "section",
    { class: "front", "aria-label": "Trade-off" },
    this.#legend,
    this.#chart.element,
    this.#choices,
    this.#proof,
  );
  /** @type {Outcome | undefined} */
  #outcome;
  #choose;

  /** @param {(plan: Eda.Plan) => void} choose */
  constructor(choose) {
    this.#choose = choose;
  }

  /** @param {Outcome} outcome */
  show(outcome) {
    this.#outcome = outcome;
    const { fronts, before, chosen, isEdited } = outcome;
    const [front] = fronts;
    const plans = this.#plans();
    this.element.hidden = !front;
    if (!front) return;
    this.element.classList.toggle("single", plans.length === 1 && !before);
    this.element.classList.toggle("outdated", isEdited);
    this.#finishBy.type = front.model.time.calendar ? "date" : "number";
    this.#chart.show({ fronts, before, chosen, limits: this.limitsOn(front) });
    const axes = axesOf(front.objectives);
    const third = measuresOf(front.objectives).find((measure) => !axes.includes(measure));
    const hasFaintPoints = unbeaten(front.points, axes).length < front.points.length;
    const key = (/** @type {string} */ kind, /** @type {string} */ text) => html("li", { class: kind }, text);
    fill(
      this.#legend,
      fronts.map(({ label, points }, index) =>
        key(`series-${index % 4}`, `${fronts.length > 1 ? `${label} · ` : ""}${count(points.length, "plan")}`),
      ),
      third && hasFaintPoints && key("series-0 faint", measures[third].better),
      before && key("before", "before replanning"),
      Boolean(plans[0]?.risk) && axes[0] === "makespan" && key("whisker", "P50, P80"),
    );

    const [x, y] = axes;
    const landmarks = this.#landmarks();
    const pressed = (y === "changes" ? [2, 0, 1] : [0, 2, 1]).find((index) => landmarks[index] === chosen);
    this.#shortcuts.forEach((shortcut, index) => {
      shortcut.textContent = [measures[x].best, "Balanced", measures[y].best][index];
      shortcut.disabled = plans.length < 2 || !landmarks[index];
      shortcut.ariaPressed = String(!shortcut.disabled && index === pressed);
    });
    this.#explainLimits();
    this.#showProof(plans.length > 0 ? front : undefined, isEdited);
  }

  /**
   * The date and the budget that the planner has set.
   * @param {Front} front
   */
  limitsOn({ model }) {
    const date = this.#finishBy.value;
    const budget = this.#spendAtMost.value;
    return { makespan: date ? model.time.readFinish(date) : Infinity, cost: budget ? Number(budget) : Infinity };
  }

  /** @param {Eda.Plan | undefined} plan */
  #pick(plan) {
    if (plan) this.#choose(plan);
  }

  #plans() {
    return this.#outcome?.fronts.flatMap((front) => front.plans) ?? [];
  }

  #landmarks() {
    const [front] = this.#outcome?.fronts ?? [];
    const [first, last] = front ? endsOf(front, this.#plans()) : [];
    return [first, balancedOf(front), last];
  }

  #hasLimits() {
    return Boolean(this.#finishBy.value || this.#spendAtMost.value);
  }

  #applyLimits() {
    const [front] = this.#outcome?.fronts ?? [];
    if (this.#outcome) this.show(this.#outcome);
    if (front && this.#hasLimits()) this.#pick(bestWithin(this.#plans(), this.limitsOn(front), priceOf(front)));
  }

  /**
   * @param {Front | undefined} front
   * @param {boolean} isEdited
   */
  #showProof(front, isEdited) {
    const proof = front && describeProof(front);
    const state = (/** @type {string} */ text, kind = "") => html("span", { class: `state ${kind}` }, text);
    if (!proof) fill(this.#proof);
    else if (isEdited) fill(this.#proof, state("Out of date"), " These plans were made before your edits.");
    else fill(this.#proof, proof.isProven ? state("Proven", "succeeded") : state("Not proven"), ` ${proof.text}`);
  }

  #explainLimits() {
    const plans = this.#plans();
    const [front] = this.#outcome?.fronts ?? [];
    if (!front || !this.#hasLimits() || plans.length === 0) return fill(this.#answer);
    const { time, money } = front.model;
    const limits = this.limitsOn(front);
    const price = priceOf(front);
    const best = bestWithin(plans, limits, price);
    this.#answer.classList.toggle("unmet", !best);

    const figures = (/** @type {Eda.Plan | undefined} */ plan) =>
      plan && `finishes ${time.calendar ? "on" : "at"} ${time.finishDay(plan.makespan)} and costs ${money(plan.cost)}.`;
    const inTime = bestWithin(plans, { ...limits, cost: Infinity }, "cost");
    const hasDate = limits.makespan < Infinity;
    const winner =
      price === "extra"
        ? "plan in time with the least extra work"
        : `${measures[price].best.toLowerCase()} plan in time`;
    let text = `The ${hasDate ? winner : "fastest plan within budget"} ${figures(best)}`;
    if (!inTime) {
      text = `No plan found finishes that early. The fastest ${figures(least(plans, (plan) => plan.makespan))}`;
    } else if (!best && hasDate) {
      text = `No plan found meets both limits. The cheapest in time ${figures(inTime)}`;
    } else if (!best) {
      text = `No plan found costs that little. The cheapest ${figures(least(plans, (plan) => plan.cost))}`;
    }
    if (this.#answer.textContent !== text) fill(this.#answer, text);
  }
}
