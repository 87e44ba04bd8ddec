import { svg } from "../common/dom.js";
import { windowsOf } from "../common/load.js";
import { workedSpans } from "../common/model.js";
import { extent } from "../common/numbers.js";

/** @import { Model } from "../common/model.js" */
/** @import { View } from "./time-grid.js" */
/** @typedef {{ middle: number, thickness: number }} Band Where in its row a bar lies. */

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
ruler.font = `500 11px ${getComputedStyle(document.documentElement).fontFamily}`;
const leastTextInPixels = 18;

/** Collects bars into one path for each kind, since thousands of elements would make scrolling slow. */
export class Bars {
  /** @type {Map<string, { worked: string, paused: string }>} */
  #paths = new Map();
  #x;

  /** @param {View} view */
  constructor(view) {
    this.#x = view.x;
  }

  /**
   * Adds a bar with gaps for its pauses, or a diamond for a milestone.
   * @param {Eda.Planned} planned
   * @param {Band} band
   * @param {string} kind
   */
  add(planned, { middle, thickness }, kind) {
    const x = (/** @type {number} */ period) => Math.round(this.#x(period));
    const [half, top, height] = [Math.round(thickness / 2), Math.round(middle - thickness / 2), Math.round(thickness)];
    const paths = this.#paths.get(kind) ?? { worked: "", paused: "" };
    this.#paths.set(kind, paths);
    if (planned.start === planned.finish) {
      paths.worked += `M${x(planned.start)} ${top}l${half} ${half}l${-half} ${half}l${-half} ${-half}Z`;
      return;
    }
    for (const { start, end } of planned.pauses) paths.paused += `M${x(start)} ${top + half}H${x(end)}`;
    for (const [start, end] of workedSpans(planned)) {
      const width = Math.max(1, x(end) - x(start) - 1);
      paths.worked +=
        width < 10 || height < 10
          ? `M${x(start)} ${top}h${width}v${height}h${-width}Z`
          : `M${x(start) + 3} ${top}h${width - 6}q3 0 3 3v${height - 6}q0 3 -3 3h${6 - width}q-3 0 -3 -3v${6 - height}q0 -3 3 -3Z`;
    }
  }

  elements() {
    return Array.from(this.#paths, ([kind, { worked, paused }]) =>
      svg(
        "g",
        { class: `bar ${kind}` },
        paused && svg("path", { class: "pause", d: paused }),
        svg("path", { d: worked }),
      ),
    );
  }
}

/**
 * What stands around a bar in a row of its own: who does it, slack, deadline and pin.
 * @param {View} view
 * @param {Model} model
 * @param {Eda.Planned} planned
 * @param {Band} band
 */
export function barNotes(view, model, planned, band) {
  const [{ x, width }, { middle, thickness }] = [view, band];
  const { deadline, pin } = model.activity(planned.id);
  const [start, finish, under] = [x(planned.start), x(planned.finish), middle + thickness / 2];
  const uses = model.describeUses(planned);
  const [inside, beside] = [
    shortened(uses, roomIn(view, planned)),
    shortened(uses, Math.min(300, width - finish - 16)),
  ];
  return [
    inside.length >= beside.length
      ? barTitle(view, uses, planned, band)
      : svg("text", { class: "note", x: finish + 14, y: middle + 4 }, beside),
    planned.slack > 0 &&
      svg("path", { class: "slack", d: `M${finish} ${under + 0.5}H${x(planned.finish + planned.slack)}` }),
    deadline !== undefined && flag(x(deadline), middle, "deadline"),
    pin && svg("path", { class: "pin", d: `M${start + 1} ${middle - 2}l-3.6 -6.5a4.2 4.2 0 1 1 7.2 0Z` }),
  ];
}

/**
 * As much of a text as fits inside a bar.
 * @param {View} view
 * @param {string} title
 * @param {Eda.Planned} planned
 * @param {Band} band
 */
export function barTitle(view, title, planned, { middle }) {
  const text = shortened(title, roomIn(view, planned));
  return (
    text &&
    svg(
      "text",
      {
        class: planned.critical ? "inside critical" : "inside",
        x: Math.max(0, view.x(planned.start)) + 7,
        y: middle + 4,
      },
      text,
    )
  );
}

/**
 * A bracket over all of a group's work, with a project's due time and its overrun.
 * @param {View} view
 * @param {import("./gantt-rows.js").Group} group
 * @param {number} middle
 */
export function groupSpan({ x }, { members, project }, middle) {
  const [start, finish] = extent(members.flatMap((planned) => [planned.start, planned.finish]));
  const span = (/** @type {number} */ from, /** @type {number} */ to, /** @type {string} */ kind) =>
    to > from && svg("rect", { class: kind, x: x(from), y: middle - 2.5, width: x(to) - x(from), height: 5, rx: 2.5 });
  return [
    span(start, finish, "span"),
    project && span(Math.max(start, project.due), finish, "span late"),
    project && flag(x(project.due), middle, "due"),
  ];
}

/**
 * The stretches in which a person is away.
 * @param {View} view
 * @param {Eda.Resource} person
 * @param {number} horizon
 * @param {Band} band
 */
export function absences({ x, width }, person, horizon, { middle, thickness }) {
  const d = windowsOf(person, horizon)
    .filter(({ start, end, capacity }) => capacity === 0 && x(end) > 0 && x(start) < width)
    .map(({ start, end }) => `M${x(start)} ${middle - thickness / 2}H${x(end)}v${thickness}H${x(start)}Z`);
  return svg("path", { class: "away", d: d.join("") });
}

/**
 * The path of a link's arrow, from the predecessor's end that it names to the successor's.
 * @param {View} view
 * @param {Eda.Link} link
 * @param {{ planned: Eda.Planned, band: Band }} from
 * @param {{ planned: Eda.Planned, band: Band }} to
 */
export function arrow({ x }, { type }, from, to) {
  const leavesStart = type === "LINK_TYPE_START_START" || type === "LINK_TYPE_START_FINISH";
  const entersFinish = type === "LINK_TYPE_FINISH_FINISH" || type === "LINK_TYPE_START_FINISH";
  const [out, into] = [leavesStart ? -1 : 1, entersFinish ? -1 : 1];
  const x1 = Math.round(x(leavesStart ? from.planned.start : from.planned.finish)) + 0.5;
  const x2 = Math.round(x(entersFinish ? to.planned.finish : to.planned.start)) + 0.5;
  const [y1, y2] = [Math.round(from.band.middle) + 0.5, Math.round(to.band.middle) + 0.5];
  const down = Math.sign(y2 - y1);

  // Work that follows at once is entered from above or below, which needs no detour.
  if (!leavesStart && !entersFinish && x2 >= x1 && x2 < x1 + 14) {
    const [turn, edge] = [x2 + (to.planned.start === to.planned.finish ? 0 : 4), y2 - (down * to.band.thickness) / 2];
    return `M${x1} ${y1}H${turn}V${edge}m-3 ${-3.5 * down}l3 ${3.5 * down}l3 ${-3.5 * down}`;
  }
  const tip = x2 - (to.planned.start === to.planned.finish ? (into * to.band.thickness) / 2 : 0);
  const [exit, entry] = [x1 + 6 * out, tip - 8 * into];
  const route =
    (entry - exit) * into >= 0 ? `H${exit}` : out === into ? `H${exit}V${y2 - down * 13}H${entry}` : `H${entry}`;
  return `M${x1} ${y1}${route}V${y2}H${tip}m${-3.5 * into} -3l${3.5 * into} 3l${-3.5 * into} 3`;
}

/**
 * @param {number} x
 * @param {number} middle
 * @param {string} kind
 */
function flag(x, middle, kind) {
  return svg("path", { class: kind, d: `M${x - 4.5} ${middle - 11}h9l-4.5 7Z` });
}

/**
 * The pixels that a text may take in a bar's first stretch.
 * @param {View} view
 * @param {Eda.Planned} planned
 */
function roomIn({ x }, planned) {
  const [start, end] = workedSpans(planned)[0].map(x);
  return end - Math.max(0, start) - 10;
}

/**
 * Empty when too little would be left to read.
 * @param {string} text
 * @param {number} pixels
 */
function shortened(text, pixels) {
  if (pixels < leastTextInPixels) return "";
  const { width } = ruler.measureText(text);
  if (width <= pixels) return text;
  const letters = [...text];
  const fitting = Math.floor((letters.length * (pixels - 12)) / width);
  return fitting >= 5 ? `${letters.slice(0, fitting).join("").trimEnd()}…` : "";
}
