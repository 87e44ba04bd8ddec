import { button, field, html, options } from "../common/dom.js";
import { joined, nameOf } from "../common/format.js";
import { modeId } from "../common/model.js";

/** @import { Model } from "../common/model.js" */

/** Turns the planner's changes to an activity into pins. Whatever is changed is pinned; the rest stays free. */
export class PinEditor {
  #session;

  /** @param {import("./session.js").Session} session */
  constructor(session) {
    this.#session = session;
  }

  /**
   * @param {string} id
   * @param {number} start
   */
  move(id, start) {
    this.#amend(id, { start });
  }

  /**
   * Counts from the pin, since the chart lags behind it until the server has checked the last change.
   * @param {Eda.Planned} planned
   * @param {number} periods
   */
  shift({ id, start }, periods) {
    this.move(id, Math.max(0, (this.#session.model.activity(id).pin?.start ?? start) + periods));
  }

  /** @param {string} id */
  togglePin(id) {
    const planned = this.#session.plan?.activities.find((each) => each.id === id);
    if (this.#session.model.activity(id).pin) void this.#session.pin(id, undefined);
    else if (planned) this.#amend(id, { start: planned.start, mode: planned.mode, assignees: planned.assignees });
  }

  /**
   * @param {Model} model
   * @param {Eda.Planned} planned
   */
  form(model, planned) {
    const { id } = planned;
    const activity = model.activity(id);
    const { pin } = activity;

    // A date field reports a change at each digit typed, so it counts only once it is left.
    let shown = model.time.startValue(planned.start);
    const commit = () => {
      if (!start.value || start.value === shown) return;
      shown = start.value;
      this.move(id, model.time.readStart(shown));
    };
    const start = html("input", {
      id: "pin-start",
      type: model.time.inputType,
      value: shown,
      min: model.time.startValue(0),
    });
    start.addEventListener("blur", commit);
    start.addEventListener("keydown", ({ key }) => key === "Enter" && commit());

    const modes = activity.modes.map(({ name, duration }, index) => [
      modeId(activity, index),
      joined(name || `Mode ${modeId(activity, index)}`, model.time.span(duration)),
    ]);
    const mode = html("select", { id: "pin-mode" }, options(modes, planned.mode));
    mode.addEventListener("change", () => {
      const assignees = fillPlaces(model, { ...planned, mode: mode.value });
      const keepsTeam = assignees.join() === planned.assignees.join() && !pin?.assignees.length;
      this.#amend(id, { mode: mode.value, assignees: keepsTeam ? [] : assignees });
    });

    const people = placesOf(model, planned).map(({ skill, qualified }, place) => {
      const free = qualified.filter(
        (person) => person.id === planned.assignees[place] || !planned.assignees.includes(person.id),
      );
      const choices = free.map((person) => [person.id, nameOf(person)]);
      const select = html("select", { id: `pin-person-${place}` }, options(choices, planned.assignees[place]));
      select.addEventListener("change", () =>
        this.#amend(id, { mode: planned.mode, assignees: planned.assignees.toSpliced(place, 1, select.value) }),
      );
      return field(skill, select);
    });

    const pinned = [
      pin?.start !== undefined && "start",
      pin?.mode && modes.length > 1 && "mode",
      pin?.assignees.length && "people",
    ];
    return html(
      "div",
      { class: "toolbar pin-form" },
      field("Start", start),
      modes.length > 1 && field("Mode", mode),
      people,
      button(pin ? "Unpin" : "Pin", () => this.togglePin(id), { id: "pin-toggle" }),
      pin && html("span", { class: "muted" }, `Pinned: ${pinned.filter(Boolean).join(", ") || "mode"}`),
    );
  }

  /**
   * @param {string} id
   * @param {Partial<Eda.Pin>} change
   */
  #amend(id, change) {
    void this.#session.pin(id, { mode: "", assignees: [], ...this.#session.model.activity(id).pin, ...change });
  }
}

/**
 * Each place that the mode has for a person, with those who may fill it.
 * @param {Model} model
 * @param {Eda.Planned} planned
 */
function placesOf(model, planned) {
  const { skillNeeds, demands } = model.modeOf(planned);
  const project = model.activity(planned.id).projectId || model.problem.projects[0]?.id;
  const available = model.problem.resources.filter(
    ({ id, projectId }) =>
      (!projectId || projectId === project) && !demands.some(({ resourceId }) => resourceId === id),
  );
  return skillNeeds.flatMap(({ skill, level, count = 1 }) => {
    const qualified = available.filter(({ skills }) =>
      skills.some((each) => each.name === skill && each.level >= level),
    );
    return Array.from({ length: count }, () => ({ skill, qualified }));
  });
}

/**
 * A team for a changed mode, with as many of the present people as qualify. Empty when none is found.
 * @param {Model} model
 * @param {Eda.Planned} planned
 */
function fillPlaces(model, planned) {
  /** @type {string[]} */
  const team = [];
  for (const { qualified } of placesOf(model, planned)) {
    const free = qualified.map(({ id }) => id).filter((id) => !team.includes(id));
    if (free.length === 0) return [];
    team.push(free.find((id) => planned.assignees.includes(id)) ?? free[0]);
  }
  return team;
}
