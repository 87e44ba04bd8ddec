import { fill, html, oncePerFrame, svg } from "../common/dom.js";
import { bisect, clamp } from "../common/numbers.js";
import { ticksOf } from "./time-axis.js";

/** @import { Child } from "../common/dom.js" */
/**
 * @typedef {object} View What is in sight. Pixels count from the top left corner of the area in which rows are drawn.
 * @property {number[]} rows The indexes of the rows in sight.
 * @property {(period: number) => number} x
 * @property {(row: number) => number} top
 * @property {(row: number) => number} height
 * @property {number} from The first period in sight.
 * @property {number} to
 * @property {number} scale Pixels per period.
 * @property {number} width
 * @property {number} depth
 */
/**
 * @typedef {object} Content
 * @property {import("../common/timeline.js").Timeline} time
 * @property {number} origin The first period to cover.
 * @property {number} horizon The period after the last.
 * @property {string} heading Of the labels' column.
 * @property {(room: number) => number[]} heights Each row's, given the height that is in sight.
 * @property {(row: number) => HTMLElement | undefined} label
 * @property {(view: View) => (Child | Child[])[]} draw
 */

const headerHeight = 44;
const sidePadding = 12;
// Narrower shades would stripe the chart.
const leastShadeInPixels = 4;
const leastNightInPixels = 24;
// Browsers cannot scroll much further than this.
const widestInPixels = 8_000_000;

// Passed on through the document, since a grid that listened to the window itself could never be freed.
const printEvents = ["beforeprint", "afterprint"];
for (const type of printEvents) {
  addEventListener(type, () =>
    document.querySelectorAll(".time-grid").forEach((grid) => grid.dispatchEvent(new Event(type))),
  );
}

/** Labelled rows under a time axis. Only what is in sight exists, so a frame costs the same for any number of rows. */
export class TimeGrid {
  #labels = html("div", { class: "grid-labels" });
  #plot = svg("svg", { class: "grid-plot", "aria-hidden": "true" });
  #axis = svg("svg", { class: "grid-axis", "aria-hidden": "true" });
  #heading = html("div", { class: "grid-heading", "aria-hidden": "true" });
  #window = html("div", { class: "grid-window" }, this.#heading, this.#axis, this.#labels, this.#plot);
  #extent = html("div", {}, this.#window);
  element = html("div", { class: "time-grid", tabindex: 0 }, this.#extent);
  redraw = oncePerFrame(() => this.#draw());
  /** Pixels per period. */
  scale = 1;
  /** @type {Content | undefined} */
  #content;
  #tops = [0];
  #labelWidth = 0;
  #zoom = 1;

  constructor() {
    new ResizeObserver(() => this.#layOut()).observe(this.element);
    this.element.addEventListener("scroll", this.redraw);
    this.element.addEventListener(
      "wheel",
      (event) => {
        if (!event.ctrlKey) return;
        event.preventDefault();
        this.zoomBy(event.deltaY < 0 ? 1.15 : 1 / 1.15, this.locate(event).period);
      },
      { passive: false },
    );
    for (const type of printEvents)
      this.element.addEventListener(type, () => this.#fitForPrint(type === "beforeprint"));
  }

  /** @param {Content} content */
  show(content) {
    this.#content = content;
    this.#layOut();
  }

  /**
   * @param {number} factor 0 fits the whole plan.
   * @param {number} anchor The period that stays in place.
   */
  zoomBy(factor, anchor = this.#periodAt((this.element.clientWidth - this.#labelWidth) / 2)) {
    const offset = this.#pixelOf(anchor) - this.element.scrollLeft;
    const widest = Math.min(96, widestInPixels / (this.#content?.horizon ?? 1));
    this.#zoom = Math.max(1, this.#zoom * Math.min(factor, widest / this.scale));
    this.#layOut();
    this.element.scrollLeft = this.#pixelOf(anchor) - offset;
  }

  /**
   * The row and the time under the pointer. The row is -1 over the axis and the scroll bars.
   * @param {MouseEvent} event
   */
  locate({ clientX, clientY }) {
    const { left, top, right, bottom } = this.#plot.getBoundingClientRect();
    const y = clientY - top + this.element.scrollTop;
    const onRows = clientY >= top && clientY < bottom && clientX < right;
    return {
      row: onRows ? bisect(this.#tops.length, (row) => this.#tops[row] <= y) - 1 : -1,
      period: this.#periodAt(clientX - left - sidePadding),
      onLabel: clientX < left,
    };
  }

  /**
   * Scrolls no further than is needed to bring a row, and a time, into sight.
   * @param {number} row
   * @param {number} [period]
   */
  reveal(row, period) {
    const { element } = this;
    element.scrollTop = clamp(
      element.scrollTop,
      this.#tops[row + 1] + headerHeight - element.clientHeight,
      this.#tops[row],
    );
    if (period === undefined) return;
    const x = this.#pixelOf(period);
    element.scrollLeft = clamp(element.scrollLeft, x + 120 + this.#labelWidth - element.clientWidth, x - 24);
  }

  /**
   * How far along the whole axis a period lies.
   * @param {number} period
   */
  #pixelOf(period) {
    return (period - (this.#content?.origin ?? 0)) * this.scale;
  }

  /** @param {number} x From the left end of what is in sight. */
  #periodAt(x) {
    return (this.#content?.origin ?? 0) + (this.element.scrollLeft + x) / this.scale;
  }

  /** @param {boolean} printing */
  #fitForPrint(printing) {
    this.element.classList.toggle("printing", printing);
    this.element.style.height = printing ? `${headerHeight + this.#tops[this.#tops.length - 1]}px` : "";
    this.zoomBy(printing ? 0 : 1);
  }

  #layOut() {
    const { clientWidth: width, clientHeight: height } = this.element;
    if (!this.#content || width === 0) return;
    this.#tops = [0];
    for (const each of this.#content.heights(height - headerHeight))
      this.#tops.push(this.#tops[this.#tops.length - 1] + each);
    this.#labelWidth = Math.round(clamp(width * 0.3, 140, 340));
    this.scale =
      (this.#zoom * (width - this.#labelWidth - 2 * sidePadding)) / (this.#content.horizon - this.#content.origin);
    const axisWidth = 2 * sidePadding + this.#pixelOf(this.#content.horizon);
    this.#extent.style.width = `${Math.floor(this.#labelWidth + axisWidth)}px`;
    this.#extent.style.height = `${Math.max(height, Math.floor(headerHeight + this.#tops[this.#tops.length - 1]))}px`;
    this.#window.style.width = `${width}px`;
    this.#window.style.height = `${height}px`;
    this.#window.style.gridTemplate = `${headerHeight}px minmax(0, 1fr) / ${this.#labelWidth}px minmax(0, 1fr)`;
    this.#draw();
  }

  #draw() {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.element;
    const [content, tops] = [this.#content, this.#tops];
    if (!content || clientWidth === 0) return;
    const [width, depth] = [clientWidth - this.#labelWidth, clientHeight - headerHeight];
    const first = bisect(tops.length - 1, (row) => tops[row + 1] <= scrollTop);
    const end = bisect(tops.length - 1, (row) => tops[row] < scrollTop + depth);
    const { scale } = this;
    const from = Math.max(0, Math.floor(this.#periodAt(-sidePadding)));
    const to = Math.ceil(this.#periodAt(width));
    /** @type {View} */
    const view = {
      rows: Array.from({ length: end - first }, (_, index) => first + index),
      // Far coordinates would lose precision, and make dashed lines slow to draw.
      x: (period) => clamp(sidePadding + this.#pixelOf(period) - scrollLeft, -2000, width + 2000),
      top: (row) => clamp(tops[row] - scrollTop, -2000, depth + 2000),
      height: (row) => tops[row + 1] - tops[row],
      from,
      to,
      scale,
      width,
      depth,
    };

    const { coarse, fine } = ticksOf(content.time, from, to, scale);
    const lines = (/** @type {typeof fine} */ ticks, /** @type {number} */ top, /** @type {number} */ bottom) =>
      ticks.map(({ period }) => `M${Math.round(view.x(period)) + 0.5} ${top}V${bottom}`).join("");
    const texts = (/** @type {typeof fine} */ ticks, /** @type {number} */ y, kind = "") =>
      ticks.map(({ period, label }, index) => {
        const x = Math.max(view.x(period), kind ? 2 : -Infinity) + 4;
        const room = Math.min(width, ticks[index + 1] ? view.x(ticks[index + 1].period) : width) - x;
        return room >= label.length * 6.5 && svg("text", { class: kind, x, y }, label);
      });
    fill(this.#heading, content.heading);
    fill(
      this.#axis,
      svg("path", { class: "axis", d: lines(coarse.slice(1), 6, 22) + lines(fine, 26, headerHeight) }),
      texts(coarse, 18, "title"),
      texts(fine, 38),
    );
    fill(
      this.#plot,
      timeOff(content.time, view),
      svg("path", { class: "grid", d: lines(fine, 0, depth) }),
      ...content.draw(view),
    );
    fill(
      this.#labels,
      view.rows.map((row) => {
        const label = content.label(row);
        label?.style.setProperty("top", `${view.top(row)}px`);
        label?.style.setProperty("height", `${view.height(row)}px`);
        return label;
      }),
    );

    // Only a row that is drawn can be named.
    const current = this.#labels.querySelector('[aria-selected="true"]');
    if (current) this.element.setAttribute("aria-activedescendant", current.id);
    else this.element.removeAttribute("aria-activedescendant");
  }
}

/**
 * Shades the time that is on the axis only because another calendar, or the clock, runs in it.
 * @param {Content["time"]} time
 * @param {View} view
 */
function timeOff({ calendar, own }, { x, from, to, scale, depth }) {
  if (!calendar || calendar.periodsPerDay * scale < leastShadeInPixels / 2) return false;
  const isWideEnough = (/** @type {number[]} */ [start, end]) =>
    (end - start) * scale >= (end - start >= calendar.periodsPerDay ? leastShadeInPixels : leastNightInPixels);
  const shades = own.gaps(from, to).filter(isWideEnough);
  const d = shades.map(([start, end]) => `M${x(start)} 0H${x(end)}V${depth}H${x(start)}Z`);
  return svg("path", { class: "time-off", d: d.join("") });
}
