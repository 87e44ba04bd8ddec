import { html } from "../common/dom.js";
import { count } from "../common/format.js";

/** @import { Child } from "../common/dom.js" */

const mostItems = 100;

/**
 * A boxed message with a list of particulars.
 * @param {"error" | "broken" | "warning" | "info"} kind Only an error interrupts a screen reader.
 * @param {string} title
 * @param {(Child | Child[])[]} items
 * @param {Child[]} actions
 */
export function notice(kind, title, items = [], actions = []) {
  const more = items.length > mostItems ? [`…and ${count(items.length - mostItems, "more", "more")}.`] : [];
  return html(
    "div",
    { class: `notice ${kind}`, role: kind === "error" && "alert" },
    html("div", { class: "toolbar" }, html("strong", { class: "grow" }, title), actions),
    items.length > 0 &&
      html(
        "ul",
        {},
        [...items.slice(0, mostItems), ...more].map((item) => html("li", {}, item)),
      ),
  );
}
