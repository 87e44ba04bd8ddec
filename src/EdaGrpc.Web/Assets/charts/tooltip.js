import { fill, html } from "../common/dom.js";
import { clamp } from "../common/numbers.js";

const tooltip = html("div", { class: "tooltip", hidden: true, "aria-hidden": "true" });

/**
 * Shows lines of text beside the pointer while it is over an element.
 * @param {HTMLElement} element
 * @param {(event: PointerEvent) => (string | false)[] | undefined} describe The first line is the title.
 */
export function addTooltip(element, describe) {
  const hide = () => (tooltip.hidden = true);
  element.addEventListener("pointermove", (event) => {
    const lines = describe(event);
    tooltip.hidden = !lines;
    if (!lines) return;
    if (!tooltip.isConnected) document.body.append(tooltip);
    fill(
      tooltip,
      lines.map((line, index) => line && html(index === 0 ? "strong" : "span", {}, line)),
    );
    const { width, height } = tooltip.getBoundingClientRect();
    const below = event.clientY + 18;
    tooltip.style.left = `${clamp(event.clientX + 12, 4, innerWidth - width - 8)}px`;
    tooltip.style.top = `${below + height < innerHeight ? below : event.clientY - height - 10}px`;
  });
  for (const type of ["pointerleave", "pointerup", "scroll"]) element.addEventListener(type, hide);
}
