import { html } from "../common/dom.js";

/** @import { Workspace } from "./workspace.js" */

const currentKey = "eda-project";
// Long enough that stepping through a front does not store every plan on the way.
const pauseInMilliseconds = 300;

/** Stores the open project whenever it has changed, and knows which one this tab had before a reload. */
export class Keeper {
  element = html("span", { class: "kept" });
  /** @type {unknown} What was last stored, or is about to be. */
  #noted;
  #timer = 0;
  /** @type {(() => Promise<void>) | undefined} */
  #pending;
  #isAtRisk = false;
  #shelf;
  #failed;

  /**
   * @param {import("./shelf.js").Shelf} shelf
   * @param {(error: unknown) => void} failed
   */
  constructor(shelf, failed) {
    this.#shelf = shelf;
    this.#failed = failed;
    addEventListener("beforeunload", (event) => {
      void this.flush();
      if (this.#isAtRisk) event.preventDefault();
    });
  }

  get currentId() {
    return sessionStorage.getItem(currentKey) ?? undefined;
  }

  /** @param {string | undefined} id */
  switchTo(id) {
    void this.flush();
    this.element.textContent = "";
    if (id) sessionStorage.setItem(currentKey, id);
    else sessionStorage.removeItem(currentKey);
  }

  /** @param {Workspace} workspace */
  note({ session, form }) {
    const { step, name } = session;
    const id = this.currentId;

    // A problem that the server has never planned may not even be valid.
    if (step === this.#noted || !id || !(step.plan ?? step.withoutPlan)) return;
    this.#noted = step;
    this.#isAtRisk = true;
    this.element.textContent = "Keeping…";
    this.#pending = async () => {
      try {
        await this.#shelf.keep(id, name, step, form.values);
        if (step !== this.#noted) return;
        this.#isAtRisk = false;
        if (id === this.currentId) this.element.textContent = "Kept in this browser";
      } catch (error) {
        this.element.textContent = "Not kept";
        this.#failed(error);
      }
    };
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.flush(), pauseInMilliseconds);
  }

  async flush() {
    const store = this.#pending;
    this.#pending = undefined;
    await store?.();
  }
}

/** Browsers offer `randomUUID` only over HTTPS and on this machine. */
export function newProjectId() {
  return crypto.getRandomValues(new Uint32Array(4)).join("-");
}
