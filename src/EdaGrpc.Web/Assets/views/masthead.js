import { html, svg } from "../common/dom.js";

const themeKey = "eda-theme";

/** The bar at the top: a title, a line under it, a place for actions, and the switch between light and dark. */
export class Masthead {
  #title = html("h1");
  #subtitle = html("p");
  actions = html("nav", { class: "toolbar", "aria-label": "Actions" });
  element = html(
    "header",
    { class: "masthead" },
    svg(
      "svg",
      { class: "logo", viewBox: "0 0 32 32", "aria-hidden": "true" },
      svg("path", { d: "M8.5 10h7M13 16h7M17.5 22h6" }),
    ),
    html("div", { class: "titles" }, this.#title, this.#subtitle),
    this.actions,
    themeSwitch(),
  );

  /**
   * @param {string} title
   * @param {string} subtitle
   */
  show(title, subtitle) {
    this.#title.textContent = document.title = title;
    this.#subtitle.textContent = subtitle;
  }
}

function themeSwitch() {
  const { dataset } = document.documentElement;
  withStorage((storage) => (dataset.theme = storage.getItem(themeKey) ?? ""));
  const click = () => {
    const dark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    const theme = (dataset.theme = dark ? "light" : "dark");
    withStorage((storage) => storage.setItem(themeKey, theme));
  };
  const icon = svg(
    "svg",
    { viewBox: "0 0 16 16", "aria-hidden": "true" },
    svg("path", { "fill-rule": "evenodd", d: "M8 1a7 7 0 1 0 0 14A7 7 0 0 0 8 1Zm0 1.5a5.5 5.5 0 0 1 0 11Z" }),
  );
  return html(
    "button",
    { type: "button", class: "icon theme", title: "Light or dark", "aria-label": "Light or dark", click },
    icon,
  );
}

/** @param {(storage: Storage) => unknown} use */
function withStorage(use) {
  try {
    use(localStorage);
  } catch {
    // A report shown in a mail program or a sandbox has no storage. The choice then lasts until it is closed.
  }
}
