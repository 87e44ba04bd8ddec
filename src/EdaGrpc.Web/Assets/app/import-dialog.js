import { button, field, html, update } from "../common/dom.js";
import { count, joined } from "../common/format.js";
import { describeProblem } from "../common/model.js";
import { notice } from "../views/notice.js";
import { openDialog } from "./dialogs.js";
import { checkbox, input, row, select } from "./forms/controls.js";
import { Messages } from "./messages.js";

/** @import { Reading } from "./files.js" */
/** @typedef {Eda.ImportReport["columns"][number]} Column */
/**
 * @typedef {object} Opening
 * @property {(options: Eda.ImportOptions) => Promise<Reading>} read
 * @property {(problem: Eda.Problem) => string | undefined} updates The open project, if it is a later version.
 * @property {(problem: Eda.Problem, source: import("./session.js").Source, asUpdate: boolean) => void} accept
 */

const ignore = "Ignore";
const repeatable = new Set([ignore, "Resources", "Predecessors"]);
const dateOrders = [
  ["", "As the file suggests"],
  ["DATE_ORDER_DAY_MONTH_YEAR", "Day first: 25/03/27"],
  ["DATE_ORDER_MONTH_DAY_YEAR", "Month first: 03/25/27"],
  ["DATE_ORDER_YEAR_MONTH_DAY", "Year first: 27/03/25"],
];
const decimalMarks = [
  ["", "As the file suggests"],
  [".", "Point: 1,234.5"],
  [",", "Comma: 1.234,5"],
];

/** Shows how a file was read, lets the planner correct that, and lists all of its faults. */
export class ImportDialog {
  #messages = new Messages();
  #content = html("div", { class: "stack wide" });
  #isReading = false;
  /** @type {Promise<void> | undefined} */
  #lastReading;
  #dialog;
  #reading;
  #options;
  #opening;

  /**
   * @param {Reading} reading
   * @param {Eda.ImportOptions} options With which it was read.
   * @param {Opening} opening
   */
  constructor(reading, options, opening) {
    this.#reading = reading;
    this.#options = options;
    this.#opening = opening;
    this.#dialog = openDialog(`How ${reading.fileName} was read`, this.#messages.element, this.#content);
    this.#show();
    if (reading.problem)
      this.#content.querySelector(/** @type {"button"} */ ("button.primary"))?.focus({ preventScroll: true });
  }

  /** @param {Eda.ImportOptions} options */
  #readWith(options) {
    this.#options = options;
    this.#isReading = true;
    this.#content.ariaBusy = "true";
    this.#lastReading = this.#messages.attempt("The file could not be read again.", async () => {
      const reading = await this.#opening.read(options);
      if (options !== this.#options) return;

      // A refusal before the columns must not take away the means to correct it.
      this.#reading = { ...reading, report: reading.report?.columns.length ? reading.report : this.#reading.report };
      this.#isReading = false;
      this.#content.ariaBusy = "false";
      this.#show();
    });
  }

  /**
   * Leaving an input by pressing the button starts a reading, which must count.
   * @param {boolean} asUpdate
   */
  async #accept(asUpdate) {
    await this.#lastReading;
    const { problem, fileName, warnings } = this.#reading;
    if (!problem || this.#isReading || !this.#dialog.open) return;
    this.#dialog.close();
    this.#opening.accept(problem, { fileName, options: this.#options, warnings }, asUpdate);
  }

  #show() {
    const { problem, faults, warnings, report } = this.#reading;
    const { startDate } = this.#options;
    const project = problem && this.#opening.updates(problem);
    const tables = Map.groupBy(report?.columns ?? [], ({ sheet, table }) => joined(sheet && `Sheet ${sheet}`, table));
    const faultItems = faults.map(({ row, sheet, heading, cause, message }) =>
      row > 0 && cause ? [html("span", { class: "when" }, joined(sheet, `Row ${row}`, heading)), cause] : message,
    );
    const verdict = problem
      ? `Found ${describeProblem(problem).replaceAll(" · ", ", ")}.`
      : "Correct a column below, or mend the file and drop it again.";
    const consequence = "Updating keeps the agreed plan. The file's tasks and resources replace those in the page.";
    update(
      this.#content,
      html("p", { role: "status" }, verdict),
      tables.size > 0 && (startDate !== undefined || (problem && !problem.calendar)) && this.#startRow(),
      html(
        "div",
        { class: "stack scrolls", tabindex: 0, role: "group", "aria-label": "The reading" },
        faults.length > 0 && notice("error", `The file has ${count(faults.length, "fault")}.`, faultItems),
        warnings.length > 0 && notice("warning", count(warnings.length, "warning"), warnings),
        Array.from(tables, ([caption, columns]) => this.#table(caption, columns)),
        tables.size > 0 && this.#moreOptions(),
      ),
      html(
        "div",
        { class: "toolbar actions", "data-key": "actions" },
        html("p", { class: "muted grow" }, project && consequence),
        Object.keys(this.#options).length > 0 &&
          button("Forget my choices", () => this.#readWith({}), { id: "forget-choices" }),
        project && button("Open as a new project", () => this.#accept(false), { id: "open-new" }),
        button(project ? "Update the project" : "Plan it", () => this.#accept(Boolean(project)), {
          id: "accept",
          class: "primary",
          disabled: !problem,
        }),
      ),
    );
  }

  /**
   * @param {string} caption
   * @param {Column[]} columns
   */
  #table(caption, columns) {
    const { fields = [], columns: all = [] } = this.#reading.report ?? {};
    const rows = columns.map((column) => {
      const { heading, samples, note } = column;
      const names = new Set(fields.filter(({ table }) => table === column.table).map(({ name }) => name));
      const choices = [
        [ignore, "Not used"],
        ...[...names.add(column.field)].filter((name) => name && name !== ignore).map((name) => [name, name]),
      ];
      const isUnique = heading && all.filter((other) => other.heading === heading).length === 1;
      const label = heading || `Column ${column.column}`;
      const choose = (/** @type {string} */ name) =>
        this.#choose(isUnique || (column.table !== "tasks" && heading) ? heading : `#${column.column}`, name);
      const meaning =
        note || fields.find(({ name, table }) => name === column.field && table === column.table)?.description;
      return html(
        "tr",
        { class: joined(column.chosen && "corrected") || (!column.field && "unused") },
        html("th", { scope: "row" }, label),
        html("td", { class: "samples" }, samples.join(" · ")),
        html("td", {}, select(choices, column.field || ignore, choose, { "aria-label": `Column ${label}` })),
        html("td", { class: "muted" }, meaning),
      );
    });
    const headings = ["Column", "First values", "Read as", "Meaning"].map((text) => html("th", { scope: "col" }, text));
    return html(
      "table",
      { class: "list columns", "data-key": caption },
      html("caption", {}, caption),
      html("thead", {}, html("tr", {}, headings)),
      html("tbody", {}, rows),
    );
  }

  /**
   * @param {string} heading
   * @param {string} name Of a field, which another column may have been given before.
   */
  #choose(heading, name) {
    const others = (this.#options.columns ?? []).filter(
      (choice) => choice.heading !== heading && (repeatable.has(name) || choice.field !== name),
    );
    return this.#readWith({ ...this.#options, columns: [...others, { heading, field: name }] });
  }

  #startRow() {
    const commit = (/** @type {string} */ startDate) => this.#readWith({ ...this.#options, startDate });
    return html(
      "div",
      { class: "toolbar bottom answer", "data-key": "start" },
      field("Start date", input(this.#options.startDate ?? "", commit, { type: "date" })),
      html(
        "p",
        { class: "grow" },
        "The file has no dates. Say when the work starts, or the plan counts periods from 0.",
      ),
    );
  }

  #moreOptions() {
    const { dateOrder = "", decimalMark = "", encoding = "", keepStarts = false } = this.#options;
    const set = (/** @type {keyof Eda.ImportOptions} */ name) => (/** @type {string | boolean} */ value) =>
      this.#readWith({ ...this.#options, [name]: value || undefined });
    return html(
      "details",
      { class: "section" },
      html("summary", {}, "Dates, numbers and encoding"),
      html(
        "div",
        { class: "stack" },
        row(
          field("Order of dates", select(dateOrders, dateOrder, set("dateOrder"))),
          field("Decimal mark", select(decimalMarks, decimalMark, set("decimalMark"))),
          field("Encoding", input(encoding, set("encoding"), { placeholder: "Such as windows-1252" })),
        ),
        checkbox("No task starts before its date in the file", keepStarts, set("keepStarts")),
      ),
    );
  }
}
