import { button, field, fill, html, options } from "../common/dom.js";
import { describeSearch } from "../views/search-summary.js";

const longestLiveSeconds = 10;

/** How to search, and how the search is going. */
export class SearchForm {
  #strategy = html("select");
  #objectives = html(
    "select",
    {},
    options([
      ["MAKESPAN,COST", "Time and cost"],
      ["TOTAL_DELAY,COST", "Delay and cost"],
      ["MAKESPAN,TOTAL_DELAY", "Time and delay"],
      ["MAKESPAN", "Time"],
      ["TOTAL_DELAY", "Delay"],
    ]),
  );
  /** @type {HTMLSelectElement} */
  #seconds = html(
    "select",
    { change: () => (this.#asJob.checked = Number(this.#seconds.value) > longestLiveSeconds) },
    options(
      [
        ["1", "1 s"],
        ["3", "3 s"],
        ["10", "10 s"],
        ["60", "1 min"],
        ["600", "10 min"],
        ["3600", "1 hour"],
      ],
      "3",
    ),
  );
  #asJob = html("input", { type: "checkbox" });
  #progress = html("div", { class: "progress" });
  #action;

  /** @param {() => void} act Starts the search, or stops the one that is running. */
  constructor(act) {
    this.#action = button("Solve", act, { class: "primary" });
    this.element = html(
      "section",
      { class: "card search", "aria-label": "Search" },
      html(
        "div",
        { class: "fields" },
        field("Minimise", this.#objectives),
        field("Strategy", this.#strategy),
        field("Search for", this.#seconds),
      ),
      html(
        "div",
        { class: "toolbar" },
        html(
          "label",
          { class: "check grow", title: "A job goes on when this page is closed, and keeps its plans." },
          this.#asJob,
          "Run as a job",
        ),
        this.#action,
      ),
      this.#progress,
    );
  }

  /** @param {Eda.Strategy[]} strategies */
  offer(strategies) {
    fill(
      this.#strategy,
      strategies.map(({ name, description }) => html("option", { value: name, title: description }, name)),
    );
  }

  /** @returns {import("./session.js").Settings} */
  read() {
    const objectives = /** @type {Eda.Objective[]} */ (
      this.#objectives.value.split(",").map((name) => `OBJECTIVE_${name}`)
    );
    return {
      options: { strategy: this.#strategy.value, objectives, timeLimit: `${this.#seconds.value}s` },
      asJob: this.#asJob.checked,
    };
  }

  /**
   * Takes over a job's objectives, so that replanning it keeps them.
   * @param {Eda.Objective[]} objectives
   */
  adopt(objectives) {
    const value = objectives.join().replaceAll("OBJECTIVE_", "") || "MAKESPAN,COST";
    if (![...this.#objectives.options].some((option) => option.value === value)) {
      this.#objectives.append(...options([[value, value.toLowerCase().replaceAll(",", ", ").replace("_", " ")]]));
    }
    this.#objectives.value = value;
  }

  /** @param {import("./session.js").Session} session */
  show({ running, searches, model }) {
    this.#action.textContent = running ? "Stop" : "Solve";
    this.#action.classList.toggle("primary", !running);
    this.element.classList.toggle("busy", Boolean(running));
    const lines = running
      ? [running.search.progress]
      : searches.flatMap(({ summary, progress }) =>
          summary ? describeSearch(model, summary) : `${progress} · stopped`,
        );
    fill(
      this.#progress,
      [...new Set(lines)].map((line) => html("p", {}, line)),
    );
  }
}
