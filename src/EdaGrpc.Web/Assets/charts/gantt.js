import { clamp } from "../common/numbers.js";
import { drawGantt, rowLabel } from "./gantt-drawing.js";
import { rowsOf } from "./gantt-rows.js";
import { TimeGrid } from "./time-grid.js";
import { addTooltip } from "./tooltip.js";

/** @import { GanttScene, GanttState } from "./gantt-drawing.js" */
/**
 * @typedef {object} GanttEdits
 * @property {(id: string, start: number) => void} move
 * @property {(planned: Eda.Planned, periods: number) => void} shift
 * @property {(id: string) => void} togglePin
 */

const rowHeight = { least: 0.35, activity: 28, roomy: 36, heading: 32, lane: 36 };
const rowsPerPage = 15;
const dragThresholdInPixels = 4;

/** The Gantt chart's state, and what the pointer and the keyboard do to it. */
export class Gantt {
  grid = new TimeGrid();
  /** What the toolbar sets. Call `arrange` after a change. */
  settings = {
    by: "project",
    filter: "",
    links: "all",
    overview: false,
    toggled: /** @type {Set<string>} */ (new Set()),
  };
  /** @type {GanttState} */
  #state = { rows: [], rowOf: new Map(), cursor: -1, selected: undefined, links: "all", drag: undefined };
  /** @type {GanttScene | undefined} */
  #scene;
  /** @type {Eda.Planned[]} */
  #ordered = [];
  #onSelect;
  #edits;

  /**
   * @param {(id: string | undefined) => void} onSelect
   * @param {GanttEdits} [edits] Without them the chart is read-only.
   */
  constructor(onSelect, edits) {
    this.#onSelect = onSelect;
    this.#edits = edits;
    const { element } = this.grid;
    element.role = "tree";
    element.ariaLabel = "Gantt chart";
    element.addEventListener("keydown", (event) => this.#pressKey(event));
    element.addEventListener("pointerdown", (event) => this.#pressPointer(event));
    addTooltip(element, (event) => this.#describe(event));
  }

  /**
   * @param {GanttScene} scene
   * @param {Eda.Plan} unedited Sets the order of the rows, so that a bar that is moved stays in its row.
   */
  show(scene, unedited) {
    this.#scene = scene;
    const start = (/** @type {number} */ index) => unedited.activities[index].start;
    this.#ordered = [...scene.plan.activities.keys()]
      .sort((left, right) => start(left) - start(right))
      .map((index) => scene.plan.activities[index]);
    this.arrange();
  }

  arrange() {
    const [scene, state, { overview, links }] = [this.#scene, this.#state, this.settings];
    if (!scene) return;
    const cursorKey = state.rows[state.cursor]?.key;
    const rows = rowsOf(scene.model, this.#ordered, scene.plan.projects, this.settings);
    const rowOf = new Map();
    rows.forEach(({ planned }, index) => planned && !rowOf.has(planned.id) && rowOf.set(planned.id, index));
    Object.assign(state, { rows, rowOf, links, cursor: rows.findIndex(({ key }) => key === cursorKey) });

    const fixed = rows.map(({ planned, group }) => (planned ? 0 : group.lane ? rowHeight.lane : rowHeight.heading));
    const [taken, activities] = [fixed.reduce((sum, each) => sum + each, 0), fixed.filter((each) => each === 0).length];
    let height = rowHeight.activity;
    this.grid.show({
      time: scene.model.time,
      horizon: scene.horizon,
      heading: rows.length > 0 ? "Activity" : "No activity matches",
      heights: (room) => {
        height = clamp(
          (room - taken) / Math.max(1, activities),
          overview ? rowHeight.least : rowHeight.activity,
          rowHeight.roomy,
        );
        return fixed.map((each) => each || height);
      },
      label: (index) => (fixed[index] || height >= 14 ? rowLabel(scene, state, index) : undefined),
      draw: (view) => drawGantt(scene, state, view),
    });
    this.grid.element.setAttribute("aria-activedescendant", state.cursor < 0 ? "" : `gantt-row-${state.cursor}`);
  }

  /**
   * Selects an activity and brings it into sight, opening its group if need be.
   * @param {string} id
   */
  reveal(id) {
    const closed = this.#state.rows.find(
      ({ open, group }) => open === false && group.members.some((each) => each.id === id),
    );
    if (closed && !this.#state.rowOf.has(id)) this.#toggle(closed.key);
    this.#moveCursor(this.#state.rowOf.get(id) ?? -1, id);
    this.#revealCursor();
  }

  clearSelection() {
    this.#moveCursor(-1, undefined);
  }

  /**
   * @param {number} cursor
   * @param {string | undefined} selected
   */
  #moveCursor(cursor, selected) {
    Object.assign(this.#state, { cursor, selected });
    this.grid.element.setAttribute("aria-activedescendant", cursor < 0 ? "" : `gantt-row-${cursor}`);
    this.#onSelect(selected);
    this.grid.redraw();
  }

  #revealCursor() {
    const { rows, cursor } = this.#state;
    if (cursor >= 0) this.grid.reveal(cursor, rows[cursor].planned?.start);
  }

  /** @param {string} key */
  #toggle(key) {
    if (!this.settings.toggled.delete(key)) this.settings.toggled.add(key);
    this.arrange();
  }

  /** @param {KeyboardEvent} event */
  #pressKey(event) {
    const { rows, cursor } = this.#state;
    const { key, shiftKey } = event;
    if (event.ctrlKey || event.metaKey || event.altKey || rows.length === 0) return;
    const row = rows[cursor];
    const step = {
      ArrowUp: -1,
      ArrowDown: 1,
      PageUp: -rowsPerPage,
      PageDown: rowsPerPage,
      Home: -Infinity,
      End: Infinity,
    }[key];
    const sideways = { ArrowLeft: -1, ArrowRight: 1 }[key];
    if (step) {
      const next = clamp(cursor + step, 0, rows.length - 1);
      this.#moveCursor(next, rows[next].planned?.id);
      this.#revealCursor();
    } else if (row && !row.planned && (key === "Enter" || key === " " || sideways === (row.open ? -1 : 1))) {
      this.#toggle(row.key);
    } else if (row?.planned && sideways && shiftKey) {
      this.#edits?.shift(row.planned, sideways);
    } else if (row?.planned && key.toLowerCase() === "p") this.#edits?.togglePin(row.planned.id);
    else if (key === "+" || key === "-") this.grid.zoomBy(key === "+" ? 1.5 : 1 / 1.5);
    else if (key === "Escape") this.clearSelection();
    else return;
    event.preventDefault();
  }

  /**
   * The row under the pointer, and the activity whose bar is under it.
   * @param {MouseEvent} event
   */
  #hit(event) {
    const { row: index, period, onLabel } = this.grid.locate(event);
    const row = this.#state.rows[index];
    const candidates = !row || onLabel ? [] : row.planned ? [row.planned] : row.group.lane ? row.group.members : [];
    const within = (/** @type {number} */ reach) =>
      candidates.find(({ start, finish }) => period >= start - reach && period <= finish + reach);
    return { index, row, onLabel, planned: within(0) ?? within(6 / this.grid.scale) };
  }

  /** @param {PointerEvent} event */
  #pressPointer(event) {
    const { index, row, planned } = this.#hit(event);
    if (!row || event.button !== 0) return;
    const { element } = this.grid;
    const gesture = new AbortController();
    const listen = (
      /** @type {"pointermove" | "pointerup" | "pointercancel"} */ type,
      /** @type {(event: PointerEvent) => void} */ listener,
    ) => element.addEventListener(type, listener, { signal: gesture.signal });
    const end = () => {
      gesture.abort();
      this.#state.drag = undefined;
      this.grid.redraw();
    };
    element.setPointerCapture(event.pointerId);
    listen("pointercancel", end);
    listen("pointermove", ({ clientX }) => {
      const pixels = clientX - event.clientX;
      if (!planned || !this.#edits || (!this.#state.drag && Math.abs(pixels) < dragThresholdInPixels)) return;
      this.#state.drag = { planned, row: index, by: Math.max(-planned.start, Math.round(pixels / this.grid.scale)) };
      this.grid.redraw();
    });
    listen("pointerup", () => {
      const { drag } = this.#state;
      end();
      this.#moveCursor(index, (planned ?? row.planned)?.id);
      if (drag?.by) this.#edits?.move(drag.planned.id, drag.planned.start + drag.by);
      else if (!planned && !row.planned) this.#toggle(row.key);
    });
  }

  /** @param {PointerEvent} event */
  #describe(event) {
    const [{ drag }, hit, model] = [this.#state, this.#hit(event), this.#scene?.model];
    this.grid.element.classList.toggle("grabbing", Boolean(this.#edits && (drag ?? hit.planned)));
    const planned = hit.onLabel ? hit.row?.planned : hit.planned;
    if (model && drag) return [`Start: ${model.time.start(drag.planned.start + drag.by)}`];
    return model && planned && [model.label(planned.id), model.time.range(planned), model.describeUses(planned)];
  }
}
