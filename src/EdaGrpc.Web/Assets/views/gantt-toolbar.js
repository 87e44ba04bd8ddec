import { fill, html, options } from "../common/dom.js";
import { isPerson } from "../common/model.js";

// More arrows than this hide the bars, so only the critical ones are drawn at first.
const mostLinksToDraw = 120;

/** The controls that arrange a Gantt chart. */
export class GanttToolbar {
  #by = html("select", { "aria-label": "Group by" });
  #links = html(
    "select",
    { "aria-label": "Links" },
    options([
      ["all", "All links"],
      ["critical", "Critical links"],
      ["selected", "Selected links"],
    ]),
  );
  #filter = html("input", { type: "search", placeholder: "Find an activity", "aria-label": "Find an activity" });
  #overview = html("input", { type: "checkbox" });
  element = html(
    "div",
    { class: "toolbar", input: () => this.#apply() },
    this.#filter,
    this.#by,
    this.#links,
    html("label", { class: "check" }, this.#overview, "Fit rows"),
  );
  #gantt;

  /** @param {import("../charts/gantt.js").Gantt} gantt */
  constructor(gantt) {
    this.#gantt = gantt;
  }

  /** @param {Eda.Problem} problem */
  reset({ resources, links }) {
    fill(
      this.#by,
      options([
        ["project", "By project"],
        ["resource", resources.some(isPerson) ? "By person" : "By resource"],
      ]),
    );
    this.#links.value = links.length <= mostLinksToDraw ? "all" : "critical";
    this.#filter.value = "";
    this.#overview.checked = false;
    this.#gantt.settings.toggled.clear();
    this.#apply();
  }

  clearFilter() {
    this.#filter.value = "";
    this.#apply();
  }

  #apply() {
    const [by, links, filter, overview] = [
      this.#by.value,
      this.#links.value,
      this.#filter.value,
      this.#overview.checked,
    ];
    Object.assign(this.#gantt.settings, { by, links, filter, overview });
    this.#gantt.arrange();
  }
}
