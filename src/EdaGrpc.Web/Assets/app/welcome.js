import { button, html, svg } from "../common/dom.js";

/** Each a file, a name and a description. */
export const examples = [
  [
    "clinic-fit-out.json",
    "Dental clinic fit-out",
    "One building job. Overtime, contractors and express delivery buy time.",
  ],
  ["portfolio.json", "Software portfolio", "Three projects share a team with different skills, rates and leave."],
];

/**
 * The first screen.
 * @param {HTMLElement} messages
 * @param {() => void} chooseFiles
 * @param {(file: string) => void} openExample
 */
export function welcome(messages, chooseFiles, openExample) {
  const sketch = svg(
    "svg",
    { viewBox: "0 0 120 64", "aria-hidden": "true", class: "series series-0" },
    svg("path", { class: "stairs", d: "M10 6H26V28H48V43H76V52H110V57" }),
    [
      [10, 6],
      [26, 28],
      [48, 43],
      [76, 52],
      [110, 57],
    ].map(([cx, cy]) => svg("circle", { class: "point", cx, cy, r: 4.5 })),
  );
  return html(
    "main",
    { class: "welcome" },
    html("h2", {}, "What does each day saved cost?"),
    html(
      "p",
      { class: "lead" },
      "Open a project to see its plans, from the fastest to the cheapest. Each one keeps your links, people and limits.",
    ),
    messages,
    html(
      "div",
      { class: "drop-zone" },
      sketch,
      html("strong", {}, "Drop a project file here"),
      html(
        "p",
        { class: "muted" },
        "A task list (CSV or Excel), Microsoft Project XML, JSON or a benchmark file. If resources or projects are in files of their own, drop them all together.",
      ),
      button("Choose files", chooseFiles, { class: "primary" }),
    ),
    html("h3", {}, "Or try an example"),
    html(
      "div",
      { class: "examples" },
      examples.map(([file, name, about]) =>
        html(
          "button",
          { type: "button", class: "card", click: () => openExample(file) },
          html("strong", {}, name),
          html("span", { class: "muted" }, about),
        ),
      ),
    ),
  );
}
