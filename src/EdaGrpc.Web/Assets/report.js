// The entry point of the HTML report, which holds its data and calls no server.
import { fill, html } from "./common/dom.js";
import { describeProblem, Model } from "./common/model.js";
import { FrontPanel } from "./views/front-panel.js";
import { Masthead } from "./views/masthead.js";
import { noPlanNotice } from "./views/notice.js";
import { PlanPanel } from "./views/plan-panel.js";
import { describeSearch } from "./views/search-summary.js";

/** @type {{ problem: Eda.Problem, result: Eda.Result, chosenIndex: number }} */
const { problem, result, chosenIndex } = JSON.parse(document.getElementById("report-data")?.textContent ?? "");
const { front: plans, summary } = result;
const model = new Model(problem);
const masthead = new Masthead();
const frontPanel = new FrontPanel(choose);
const planPanel = new PlanPanel();
const front = { label: summary?.strategy || "front", objectives: summary?.objectives ?? [], points: plans, plans };
const search =
  summary &&
  html(
    "div",
    { class: "card progress" },
    describeSearch(model, summary).map((line) => html("p", {}, line)),
  );

masthead.show(problem.name || "Project plan", describeProblem(problem));
fill(
  document.body,
  masthead.element,
  html(
    "main",
    { class: "workspace" },
    html("div", { class: "side" }, frontPanel.element, search),
    html("div", { class: "stage" }, plans.length === 0 && summary && noPlanNotice(summary), planPanel.element),
  ),
);
planPanel.reset(problem);
choose(plans[chosenIndex]);

/** @param {Eda.Plan | undefined} chosen */
function choose(chosen) {
  frontPanel.show({ model, fronts: [front], before: [], chosen });
  if (chosen) planPanel.show(model, chosen, plans);
}
