import { html } from "../common/dom.js";
import { count } from "../common/format.js";

/** @import { Child } from "../common/dom.js" */

const mostItems = 100;

/**
 * A boxed message with a list of particulars.
 * @param {"error" | "warning" | "info"} kind
 * @param {string} title
 * @param {(Child | Child[])[]} items
 * @param {Child[]} actions
 */
export function notice(kind, title, items = [], actions = []) {
  const more = items.length > mostItems ? [`…and ${count(items.length - mostItems, "more", "more")}.`] : [];
  return html(
    "div",
    { class: `notice ${kind}`, role: kind === "error" ? "alert" : "status" },
    html("div", { class: "toolbar" }, html("strong", { class: "grow" }, title), actions),
    items.length > 0 &&
      html(
        "ul",
        { tabindex: 0 },
        [...items.slice(0, mostItems), ...more].map((item) => html("li", {}, item)),
      ),
  );
}

/**
 * Why a search ended without a plan.
 * @param {Eda.Summary} summary
 * @param {Child[]} actions
 */
export function noPlanNotice({ status, reasons }, actions = []) {
  const sentences = reasons.map(({ message }) => message);
  if (status === "SOLVE_STATUS_INFEASIBLE")
    return notice("error", "No plan can meet all the requirements.", sentences, actions);
  const title = `No plan was found, but a longer search may find one.${sentences.length > 0 ? " The nearest still breaks these rules:" : ""}`;
  return notice("warning", title, sentences, actions);
}
