import { html } from "../common/dom.js";
import { withAdded } from "./edits/resource-edits.js";
import { freshId, pinnedStart, withNewTask, withPin, withTask } from "./edits/task-edits.js";
import { projectForm } from "./forms/project-form.js";
import { resourceForm } from "./forms/resource-form.js";
import { taskForm } from "./forms/task-form.js";

/** @import { Outcome, Selection } from "../views/board.js" */
/**
 * @typedef {object} Surroundings
 * @property {import("./forms/task-form.js").Change} change
 * @property {() => import("./session.js").Session} session
 * @property {() => Selection | undefined} selection
 * @property {(selection: Selection) => void} added Shows what has just been added.
 * @property {(id: string) => HTMLElement} reasonsOf
 */

/** Turns what the planner does on the board into edits. Whatever is moved is pinned; the rest stays free. */
export class Editor {
  #around;

  /** @param {Surroundings} surroundings */
  constructor(surroundings) {
    this.#around = surroundings;
  }

  /**
   * @param {string} id
   * @param {number} start
   */
  move(id, start) {
    this.#around.change("the move", (model) => withPin(model, id, pinnedStart(model, start)));
  }

  /**
   * @param {string} id
   * @param {number} days
   */
  shift(id, days) {
    this.#around.change("the move", (model, plan) => {
      const planned = plan?.activities.find((each) => each.id === id);
      if (!planned) return model.problem;
      const mask = model.maskOf(planned);
      const day = model.modeOf(planned).elapsed ? model.time.elapsedPerDay : model.time.perDay;
      return withPin(model, id, pinnedStart(model, mask.next(mask.add(planned.start, days * day))));
    });
  }

  /** @param {string} id */
  togglePin(id) {
    this.#around.change("the pin", (model, plan) => {
      const planned = plan?.activities.find((each) => each.id === id);
      if (!planned || model.activity(id).pin) return withTask(model, id, { pin: undefined });
      return withPin(model, id, {
        ...pinnedStart(model, planned.start),
        mode: planned.mode,
        assignees: planned.assignees,
      });
    });
  }

  async addTask() {
    const { problem } = this.#around.session().step.model;

    // The id of a deleted task would tie the new one to that task's agreed place.
    const id = freshId([...problem.activities, ...problem.summaries, ...(problem.baseline?.activities ?? [])]);
    const selection = this.#around.selection();
    const below = selection?.kind === "task" ? selection.id : undefined;
    if (await this.#around.change("adding a task", (model) => withNewTask(model, id, below))) {
      this.#around.added({ kind: "task", id });
    }
  }

  async addResource() {
    const id = freshId(this.#around.session().step.model.problem.resources);
    if (
      await this.#around.change("adding a resource", (model) =>
        withAdded(model, { id, name: "New resource", capacity: 1 }),
      )
    ) {
      this.#around.added({ kind: "resource", id });
    }
  }

  /**
   * @param {Outcome} outcome
   * @param {Selection | undefined} selection
   */
  form({ model, plan }, selection) {
    const { change, reasonsOf } = this.#around;
    const planned = selection?.kind === "task" ? plan?.activities.find(({ id }) => id === selection.id) : undefined;
    const controls = !selection
      ? projectForm(model, change)
      : selection.kind === "resource"
        ? resourceForm(model, model.resource(selection.id), change)
        : taskForm(model, selection.id, planned, change, (id) => this.togglePin(id));
    const disabled = Boolean(this.#around.session().running);
    return [planned && reasonsOf(planned.id), html("fieldset", { class: "stack", disabled }, controls)];
  }
}
