import { html } from "../common/dom.js";
import { whole } from "../common/format.js";

/** @import { Child } from "../common/dom.js" */

// More rows than anyone reads would only slow every change down.
const mostRows = 300;

/**
 * A table whose first column names its rows.
 * @template Item
 * @param {string} caption
 * @param {string[]} headings
 * @param {Item[]} items
 * @param {(item: Item) => (Child | Child[])[]} cellsOf
 */
export function table(caption, headings, items, cellsOf) {
  const rows = items.slice(0, mostRows).map((item) => {
    const [name, ...cells] = cellsOf(item);
    return html(
      "tr",
      {},
      html("th", { scope: "row" }, name),
      cells.map((cell, index) => html("td", { "data-heading": headings[index + 1] }, cell)),
    );
  });
  const header = headings.map((heading) => html("th", { scope: "col" }, heading));
  const isCut = items.length > mostRows;
  return html(
    "table",
    { class: "list" },
    html("caption", {}, caption, isCut && html("small", {}, `the first ${mostRows} of ${whole(items.length)}`)),
    html("thead", {}, html("tr", {}, header)),
    html("tbody", {}, rows),
  );
}
