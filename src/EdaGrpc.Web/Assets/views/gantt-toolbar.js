import { button, field, html, options } from "../common/dom.js";
import { menu } from "./menu.js";

// More arrows than this hide the bars, so only the critical ones are drawn at first.
const mostLinksToDraw = 120;

/** The controls that arrange a Gantt chart. */
export class GanttToolbar {
  #by = html(
    "select",
    { "aria-label": "Group by" },
    options([
      ["outline", "Outline"],
      ["start", "By start"],
      ["resource", "By resource"],
    ]),
  );
  #only = html(
    "select",
    {},
    options([
      ["all", "All"],
      ["open", "Unfinished"],
      ["critical", "Critical"],
      ["changed", "Changed since agreed"],
    ]),
  );
  #links = html(
    "select",
    {},
    options([
      ["all", "All"],
      ["critical", "Critical"],
      ["selected", "Of the selected task"],
    ]),
  );
  #filter = html("input", { type: "search", placeholder: "Find a task", "aria-label": "Find a task" });
  #overview = html("input", { type: "checkbox" });
  #gantt;

  /**
   * @param {import("../charts/gantt.js").Gantt} gantt
   * @param {Eda.Problem} problem
   */
  constructor(gantt, { links, summaries, activities }) {
    this.#gantt = gantt;
    this.element = html(
      "div",
      { class: "toolbar", input: () => this.#apply() },
      this.#filter,
      this.#by,
      menu(
        "View",
        field("Tasks shown", this.#only),
        field("Links shown", this.#links),
        html("label", { class: "check" }, this.#overview, "Fit all rows"),
        html("hr"),
        button("Fold all", () => gantt.openAll(false)),
        button("Unfold all", () => gantt.openAll(true)),
      ),
    );

    // The order of a benchmark file's nameless activities tells nothing.
    this.#by.value = summaries.length > 0 || activities.some(({ name }) => name) ? "outline" : "start";
    this.#links.value = links.length <= mostLinksToDraw ? "all" : "critical";
    this.#apply();
  }

  showAll() {
    if (!this.#filter.value && this.#only.value === "all") return;
    this.#filter.value = "";
    this.#only.value = "all";
    this.#apply();
  }

  #apply() {
    Object.assign(this.#gantt.settings, {
      by: this.#by.value,
      only: this.#only.value,
      links: this.#links.value,
      filter: this.#filter.value,
      overview: this.#overview.checked,
    });
    this.#gantt.arrange();
  }
}
