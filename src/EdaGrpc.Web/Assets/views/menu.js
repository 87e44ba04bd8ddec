import { html } from "../common/dom.js";

/** @import { Child } from "../common/dom.js" */

/**
 * A button and the list that it opens. Pressing a button in the list closes it.
 * @param {string} label
 * @param {Child[]} items
 */
export function menu(label, ...items) {
  const list = html("div", { id: `${label}-menu`, class: "card menu", popover: true }, items);
  list.addEventListener("click", ({ target }) => target instanceof HTMLButtonElement && list.hidePopover());
  return html("div", {}, html("button", { type: "button", class: "opens", popovertarget: list.id }, label), list);
}
