import { button, field, html, update } from "../common/dom.js";
import { count, whole } from "../common/format.js";
import { hasBegun } from "../common/model.js";
import { minutesPerDay, momentText, today, toMoment } from "../common/moments.js";
import { extent } from "../common/numbers.js";
import { openDialog } from "./dialogs.js";
import { lengthText, readLength } from "./edits/lengths.js";
import { dueBy, reportAsPlanned, reported, states } from "./edits/progress-edits.js";
import { withToday } from "./edits/project-edits.js";
import { input, select } from "./forms/controls.js";
import { todayValue } from "./forms/project-form.js";
import { Messages } from "./messages.js";

/** @import { Model } from "../common/model.js" */
/** @import { Report } from "./edits/progress-edits.js" */
/** @import { Edit } from "./session.js" */
/** @typedef {Partial<Report> & { remainingText?: string }} Correction */

const mostRows = 100;
const periodsInAWeek = 5;

/** Sets today's date, and takes down what has happened: as planned, but for what the planner corrects. */
export class ProgressDialog {
  #messages = new Messages();
  #content = html("div", { class: "stack wide" });
  #dialog = openDialog("Update progress", this.#messages.element, this.#content);
  /** @type {Map<string, Correction>} */
  #corrections = new Map();
  #filter = "";
  #today;
  #model;
  #plan;
  #apply;

  /**
   * @param {Model} model
   * @param {Eda.Plan} plan
   * @param {(edit: Edit, failed: (title: string, error: unknown) => void) => Promise<boolean>} apply
   */
  constructor(model, plan, apply) {
    this.#model = model;
    this.#plan = plan;
    this.#apply = apply;
    this.#today = likelyToday(model, plan);
    this.#show();
    this.#content.querySelector("input")?.focus();
  }

  #show() {
    const { time } = this.#model;
    const due = dueBy(this.#model, this.#plan, time.readStart(this.#today));
    const matching = due.filter(({ id }) => this.#model.label(id).toLowerCase().includes(this.#filter));
    const setToday = (/** @type {string} */ value) => {
      this.#today = value;
      this.#show();
    };
    const setFilter = (/** @type {Event} */ { target }) => {
      this.#filter = /** @type {HTMLInputElement} */ (target).value.trim().toLowerCase();
      this.#show();
    };
    const headings = ["Task", "State", "Actual start", "Actual finish, or remaining"];
    const explanation =
      due.length === 0
        ? "The plan has no work to report before this date."
        : `${count(due.length, "task")} should have begun. All is filled in as planned. Correct what went otherwise.`;
    update(
      this.#content,
      html(
        "div",
        { class: "toolbar bottom" },
        field(
          "Today",
          input(this.#today, setToday, {
            type: time.calendar ? "date" : "number",
            required: true,
            min: time.startValue(0).slice(0, 10),
          }),
        ),
        html("p", { class: "muted grow", role: "status" }, explanation),
        due.length > mostRows &&
          html("input", { type: "search", placeholder: "Find a task", "aria-label": "Find a task", input: setFilter }),
      ),
      matching.length > 0 &&
        html(
          "div",
          { class: "scrolls", "data-key": "tasks" },
          html(
            "table",
            { class: "list" },
            html(
              "thead",
              {},
              html(
                "tr",
                {},
                headings.map((heading) => html("th", { scope: "col" }, heading)),
              ),
            ),
            html(
              "tbody",
              {},
              matching.slice(0, mostRows).map((planned) => this.#row(planned)),
            ),
          ),
        ),
      matching.length > mostRows &&
        html("p", { class: "muted" }, `…and ${whole(matching.length - mostRows)} more. Find one to correct it.`),
      html(
        "div",
        { class: "toolbar actions", "data-key": "actions" },
        html("p", { class: "muted grow" }, "For work that began early, select the task and set its progress."),
        button("Save and replan", () => this.#save(), { class: "primary" }),
      ),
    );
  }

  /** @param {Eda.Planned} planned */
  #row(planned) {
    const model = this.#model;
    const name = model.label(planned.id);
    const report = this.#reportOf(planned);
    const { duration, elapsed } = model.modeOf(planned);
    const correct = (/** @type {keyof Correction} */ which) => (/** @type {string} */ value) => {
      this.#corrections.set(planned.id, { ...this.#corrections.get(planned.id), [which]: value });
      this.#show();
    };
    const date = (/** @type {"start" | "finish"} */ which) =>
      input(report[which], correct(which), {
        type: model.time.inputType,
        required: true,
        "aria-label": `Actual ${which} of ${name}`,
      });
    const remaining = report.remainingText ?? lengthText(model, report.remaining ?? 0, elapsed);
    const offered = states.filter(([state]) => duration > 0 || state !== "underWay");
    const end =
      report.state === "underWay"
        ? html(
            "label",
            { class: "check" },
            input(remaining, correct("remainingText"), {
              class: "short",
              required: true,
              "aria-label": `Remaining of ${name}`,
            }),
            "to go",
          )
        : report.state === "finished" && duration > 0 && date("finish");
    return html(
      "tr",
      { "data-key": planned.id, class: this.#corrections.has(planned.id) && "corrected" },
      html("th", { scope: "row" }, name),
      html("td", {}, select(offered, report.state, correct("state"), { "aria-label": `State of ${name}` })),
      html("td", { "data-heading": "Started" }, report.state !== "waiting" && date("start")),
      html("td", { "data-heading": report.state === "finished" ? "Finished" : "Remaining" }, end),
    );
  }

  /** @param {Eda.Planned} planned */
  #reportOf(planned) {
    const { time } = this.#model;
    const now = time.readStart(this.#today);
    const report = reportAsPlanned(this.#model, planned, now);

    // Work that is done early ended yesterday at the latest, and work that is not done has a day left at least.
    if (planned.finish > now) report.finish = time.finishValue(time.own.add(0, time.own.countBefore(now)));
    else report.remaining = Math.min(time.perDay, this.#model.modeOf(planned).duration);
    return { ...report, percent: undefined, ...this.#corrections.get(planned.id) };
  }

  async #save() {
    const due = dueBy(this.#model, this.#plan, this.#model.time.readStart(this.#today));
    const edit = (/** @type {Model} */ model) => {
      const updated = new Map(
        due.map((planned) => {
          const { remainingText, ...report } = this.#reportOf(planned);
          if (remainingText !== undefined && report.state === "underWay")
            report.remaining = readLength(model, remainingText).periods;
          return [planned.id, reported(model, planned, report, model.time.readStart(this.#today))];
        }),
      );
      const activities = model.problem.activities.map((activity) => updated.get(activity.id) ?? activity);
      return { ...withToday(model, this.#today), activities };
    };
    if (await this.#apply(edit, (title, error) => this.#messages.fail(title, error))) this.#dialog.close();
  }
}

/**
 * The real date if the plan is running then, and otherwise a week after the last that is known.
 * @param {Model} model
 * @param {Eda.Plan} plan
 */
function likelyToday(model, plan) {
  const { time, now } = model;
  if (!time.calendar) return String(now + periodsInAWeek);
  const [firstStart] = extent(plan.activities.map(({ start }) => start));
  const [, lastNews] = extent(plan.activities.filter(hasBegun).map(({ start }) => start));
  const last = todayValue(model) || time.startValue(Math.max(firstStart, lastNews)).slice(0, 10);
  if (today() >= last && today() <= plan.finishDate) return today();
  return momentText(toMoment(last) + 7 * minutesPerDay).slice(0, 10);
}
