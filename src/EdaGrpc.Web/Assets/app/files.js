import { html } from "../common/dom.js";
import { ApiError, connectionLost, InputError } from "./errors.js";
import { problemJson } from "./problem-json.js";

/** @import { Api } from "./api.js" */
/** @import { Step } from "./session.js" */
/** @typedef {{ name: string, content: string }} Upload */
/**
 * @typedef {object} Reading What came of reading some files: a problem, or faults.
 * @property {string} fileName
 * @property {Eda.Problem} [problem]
 * @property {string[]} warnings
 * @property {Pick<Eda.ImportFailure["faults"][number], "message" | "row" | "cause" | "heading" | "sheet">[]} faults
 * @property {Eda.ImportReport} [report]
 */

// The browser cannot hold much more than this as one base64 string, and no server accepts it by default.
const largestUploadInBytes = 256 * 1024 * 1024;
const mostFilesToTry = 4;
// A MISTA file's projects would also read as problems of their own, so they must not be tried.
const companionName = /\.[ms]m$|(^|[^a-z])(resources?|recursos|people|staff)\.\w+$/i;
// Where the server's blank report takes its data: see ReportTemplate.cs.
const reportDataMark = "{{report data}}";

/** @param {File[]} files */
export function toUploads(files) {
  if (files.reduce((sum, { size }) => sum + size, 0) > largestUploadInBytes) {
    throw new InputError("Files of more than 256 MB cannot be uploaded.");
  }
  return Promise.all(files.map(toUpload));
}

/**
 * Reads a problem from files that were chosen together, in any order.
 * @param {Api} api
 * @param {Upload[]} uploads
 * @param {Eda.ImportOptions} options
 * @returns {Promise<Reading>}
 */
export async function readFiles(api, uploads, options) {
  const likely = uploads.filter(({ name }) => !companionName.test(name));
  /** @type {Reading[]} */
  const refusals = [];
  for (const file of (likely.length > 0 ? likely : uploads).slice(0, mostFilesToTry)) {
    try {
      /** @type {Eda.Imported} */
      const imported = await api.call("import", {
        body: { file, companions: uploads.filter((other) => other !== file), options },
      });
      return { ...imported, fileName: file.name, faults: [] };
    } catch (error) {
      if (!(error instanceof ApiError) || error.faults.length === 0) throw error;
      const unplaced = error.faults.map((message) => ({ message, row: 0, cause: "", heading: "", sheet: "" }));
      const { faults = unplaced, report } = error.importFailure ?? {};
      refusals.push({ fileName: file.name, warnings: [], faults, report });
    }
  }

  // The file in which most of a task list was recognised is the one that was meant.
  const understood = (/** @type {Reading} */ { report }) =>
    report?.columns.filter(({ table, field }) => table === "tasks" && field).length ?? 0;
  return refusals.reduce((best, each) => (understood(each) > understood(best) ? each : best));
}

/**
 * One of the page's own files.
 * @param {string} path
 */
export async function fetchOwn(path) {
  const response = await fetch(`page/${path}`).catch(() => undefined);
  if (!response?.ok) throw connectionLost();
  return response;
}

/**
 * Saves the plan in view in one of the server's formats.
 * @param {Api} api
 * @param {string} name
 * @param {Eda.Problem} problem
 * @param {Eda.Plan} plan
 * @param {Eda.PlanFormat} format
 * @returns {Promise<string[]>} What the format cannot hold.
 */
export async function downloadPlan(api, name, problem, plan, format) {
  /** @type {Eda.Exported} */
  const { content, mediaType, extension, warnings } = await api.call("export", { body: { problem, plan, format } });
  const bytes = Uint8Array.from(atob(content), (character) => character.charCodeAt(0));
  save(`${name} plan${extension}`, new Blob([bytes], { type: mediaType }));
  return warnings;
}

/**
 * Saves the problem with its agreed plan.
 * @param {string} name
 * @param {Eda.Problem} problem
 */
export function downloadProject(name, problem) {
  save(`${name}.json`, new Blob([problemJson({ ...problem, name }), "\n"], { type: "application/json" }));
}

/**
 * Saves the HTML report: of the front if it is that of the problem as it stands, and otherwise of the plan in view.
 * @param {string} name
 * @param {Step} step
 */
export async function downloadReport(name, { model, solved, fronts, plan, violations, warnings, withoutPlan }) {
  const front = fronts.find(({ plans }) => model === solved && plans.some((each) => each === plan));
  const summary = { objectives: [], reasons: [], ...withoutPlan, warnings, nearestViolations: violations };
  const result =
    violations.length > 0
      ? { front: [], nearest: plan, summary }
      : { front: front?.plans ?? [plan], summary: front?.summary };
  const chosenIndex = Math.max(
    0,
    result.front.findIndex((each) => each === plan),
  );

  // Without a '<', no name can close the element that holds the data.
  const data = JSON.stringify({ problem: { ...model.problem, name }, result, chosenIndex }).replaceAll("<", "\\u003c");
  const [before, after] = (await (await fetchOwn("report.txt")).text()).split(reportDataMark);
  save(`${name} report.html`, new Blob([before, data, after], { type: "text/html" }));
}

/**
 * @param {string} name
 * @param {Blob} content
 */
function save(name, content) {
  const href = URL.createObjectURL(content);
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * @param {File} file
 * @returns {Promise<Upload>}
 */
function toUpload(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, content: String(reader.result).split(",")[1] ?? "" });
    reader.onerror = () =>
      reject(new InputError(`${file.name} cannot be read. A folder's files must be chosen one by one.`));
    reader.readAsDataURL(file);
  });
}
