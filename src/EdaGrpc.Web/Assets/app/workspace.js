import { button, fill, html, oncePerFrame } from "../common/dom.js";
import { count } from "../common/format.js";
import { FrontPanel } from "../views/front-panel.js";
import { noPlanNotice, notice } from "../views/notice.js";
import { PlanPanel } from "../views/plan-panel.js";
import { PinEditor } from "./pin-editor.js";
import { Session } from "./session.js";

/** @import { Messages } from "./messages.js" */

/** Shows a session, and passes the planner's commands to it. */
export class Workspace {
  #frontPanel = new FrontPanel((plan) => void this.session.choose(plan));
  #notices = html("div", { class: "notices" });
  #waiting = html("div", { class: "card waiting" });
  #planPanel;
  #form;
  #messages;
  #strategies;
  /** @type {Map<string, unknown[]>} What each part was last drawn from. */
  #drawn = new Map();

  /**
   * @param {{ api: import("./api.js").Api, form: import("./search-form.js").SearchForm, messages: Messages, strategies: Eda.Strategy[] }} page
   * @param {string} name
   * @param {Eda.Problem} problem
   * @param {() => void} changed
   */
  constructor({ api, form, messages, strategies }, name, problem, changed) {
    this.#form = form;
    this.#messages = messages;
    this.#strategies = strategies;
    this.session = new Session(api, name, problem, {
      changed: oncePerFrame(() => {
        if (!this.element.isConnected) return;
        this.#render();
        changed();
      }),
      failed: (title, error) => messages.fail(title, error),
      suggest: (search) => this.#frontPanel.suggest(search),
    });
    this.#planPanel = new PlanPanel(new PinEditor(this.session));
    this.#planPanel.reset(problem);
    this.element = html(
      "main",
      { class: "workspace" },
      html("div", { class: "side" }, this.#frontPanel.element, form.element),
      html("div", { class: "stage" }, messages.element, this.#waiting, this.#planPanel.element, this.#notices),
    );
  }

  solveOrStop() {
    this.#messages.clearFailure();
    if (this.session.running) this.session.stop();
    else void this.session.solve(this.#form.read());
  }

  #render() {
    const { model, running, searches, chosen, edited, before, history, withoutPlan } = this.session;
    const replaces = running && !running.overlays;
    const fronts = replaces ? [running.search] : running ? [...searches, running.search] : searches;
    const earlier = !replaces ? before : history.length > 0 ? searches[0].points : [];
    this.#frontPanel.show({ model, fronts, before: earlier, chosen: replaces ? undefined : chosen });
    this.#form.show(this.session);
    this.#planPanel.element.inert = Boolean(running);

    // Until there is a plan to choose, the stage follows the search.
    const interim = running?.search.interim ?? [];
    const shown = chosen ?? (running && this.#frontPanel.suggest({ ...running.search, plans: interim }));
    this.#planPanel.element.hidden = !shown;
    this.#waiting.hidden = Boolean(shown ?? withoutPlan);
    this.#waiting.textContent = running
      ? "Searching for plans. The best trade-offs so far are on the chart."
      : "There is no plan to show yet.";

    // While a front streams in, the rest stays as it is, and keeps the focus.
    if (shown && this.#differs("plan", [model, shown, edited, searches.length])) {
      this.#planPanel.show(model, shown, chosen ? searches.flatMap(({ plans }) => plans) : interim, edited);
    }
    if (this.#differs("notices", [model, edited, running, withoutPlan])) {
      fill(
        this.#notices,
        withoutPlan && noPlanNotice(withoutPlan),
        history.length > 0 && !running && this.#changesNotice(),
      );
    }
    if (this.#differs("overlays", [searches, searches.length, running])) {
      const others = this.#strategies.filter(
        ({ name }) => searches.length > 0 && !searches.some(({ label }) => label === name),
      );
      fill(
        this.#frontPanel.extras,
        others.length > 0 && html("span", { class: "muted" }, "Overlay"),
        others.map(({ name, description }) =>
          button(name, () => this.#overlay(name), {
            class: "chip",
            title: description,
            "aria-label": `Overlay ${name}`,
            disabled: Boolean(running),
          }),
        ),
      );
    }
  }

  /** @param {string} strategy */
  #overlay(strategy) {
    this.#messages.clearFailure();
    return this.session.overlay(strategy);
  }

  #changesNotice() {
    const { model, edited, history, withoutPlan } = this.session;
    const violations = edited?.violations ?? [];
    const changes = count(history.length, "change");
    const items = violations.map(({ message, activityIds, period }) => [
      period !== undefined && model.time.calendar && html("span", { class: "when" }, model.time.start(period)),
      message,
      activityIds.length > 0 && button("Show", () => this.#planPanel.reveal(activityIds[0]), { class: "link" }),
    ]);
    return notice(
      violations.length > 0 ? "warning" : "info",
      violations.length > 0
        ? `After ${changes}, the plan breaks ${count(violations.length, "rule")}.`
        : `After ${changes}, the plan keeps every rule.`,
      withoutPlan ? [] : items,
      [
        button("Undo", () => this.session.undo()),
        button("Replan around pins", () => this.solveOrStop(), { class: "primary" }),
      ],
    );
  }

  /**
   * @param {string} part
   * @param {unknown[]} sources
   */
  #differs(part, sources) {
    const previous = this.#drawn.get(part);
    this.#drawn.set(part, sources);
    return sources.some((source, index) => source !== previous?.[index]);
  }
}
