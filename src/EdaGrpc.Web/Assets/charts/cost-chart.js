import { html } from "../common/dom.js";
import { decimal, nameOf, percent, whole } from "../common/format.js";
import { stocksOf } from "../common/load.js";
import { table } from "../views/table.js";

/** @import { Model } from "../common/model.js" */

/**
 * Where the money goes, dearest first, how much of each stock is used, and what extra work is needed.
 * @param {Model} model
 * @param {Eda.Plan} plan
 */
export function costChart(model, plan) {
  const parts = [
    ...plan.resourceCosts.map(({ resourceId, cost }) => ({ name: nameOf(model.resource(resourceId)), cost, kind: "" })),
    { name: "Fixed costs", cost: plan.fixedCost, kind: "other" },
    { name: "Overhead", cost: plan.overheadCost, kind: "other" },
  ]
    .filter(({ cost }) => cost > 0)
    .sort((left, right) => right.cost - left.cost);
  const costs = parts.map(({ name, cost, kind }) =>
    row(name, cost / parts[0].cost, kind, model.money(cost), cost / plan.cost),
  );
  const stocks = stocksOf(model, plan).map(({ resource, amount }) => {
    const { capacity = 0 } = resource;
    const share = amount / Math.max(1, capacity);
    return row(
      nameOf(resource),
      share,
      amount > capacity ? "over" : "stock",
      `${whole(amount)} of ${whole(capacity)}`,
      share,
    );
  });
  const total = html(
    "tr",
    {},
    html("th", { scope: "row", colspan: 2 }, "Total"),
    html("td", {}, model.money(plan.cost)),
    html("td", { class: "share" }),
  );
  return [
    costs.length > 0
      ? html(
          "table",
          { class: "bars" },
          html("caption", {}, "Cost by resource"),
          html("tbody", {}, costs),
          html("tfoot", {}, total),
        )
      : html("p", { class: "empty" }, "Nothing in this plan has a price."),
    stocks.length > 0 &&
      html("table", { class: "bars" }, html("caption", {}, "Stocks used"), html("tbody", {}, stocks)),
    plan.extraWork.length > 0 && extraWorkTable(model, plan),
  ];
}

/**
 * @param {Model} model
 * @param {Eda.Plan} plan
 */
function extraWorkTable(model, { extraWork }) {
  return table("Extra work", ["Who", "When", "What", "Amount", "Cost"], extraWork, (work) => [
    model.resourceName(work.resourceId),
    model.time.range({ start: work.start, finish: work.end }),
    work.overtimeActivityId ? `Overtime on ${model.label(work.overtimeActivityId)}` : `${decimal(work.units)} more`,
    model.time.span(work.unitPeriods),
    work.cost > 0 && model.money(work.cost),
  ]);
}

/**
 * @param {string} name
 * @param {number} length Of the bar, from 0 to 1.
 * @param {string} kind
 * @param {string} figure
 * @param {number} share
 */
function row(name, length, kind, figure, share) {
  const bar = html("div");
  bar.style.width = `${Math.min(1, length) * 100}%`;
  return html(
    "tr",
    {},
    html("th", { scope: "row", title: name }, name),
    html("td", { class: "meter-cell" }, html("div", { class: `meter ${kind}` }, bar)),
    html("td", {}, figure),
    html("td", { class: "share" }, percent(share)),
  );
}
