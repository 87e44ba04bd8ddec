import { html } from "../common/dom.js";
import { ApiError } from "./api.js";

/** @import { Api } from "./api.js" */

// The browser cannot hold much more than this as one base64 string, and no server accepts it by default.
const largestUploadInBytes = 256 * 1024 * 1024;
const mostFilesToTry = 4;
// A MISTA file's projects would also read as problems of their own, so they must not be tried.
const companionName = /\.[ms]m$|(^|[^a-z])(resources?|recursos|people|staff)\.\w+$/i;

/**
 * Reads a problem from files that were chosen together, in any order.
 * @param {Api} api
 * @param {File[]} files
 * @returns {Promise<Eda.Imported & { fileName: string }>}
 */
export async function importFiles(api, files) {
  if (files.reduce((sum, { size }) => sum + size, 0) > largestUploadInBytes) {
    throw new ApiError({ code: 3, message: "Files of more than 256 MB cannot be uploaded." });
  }
  const uploads = await Promise.all(files.map(toUpload));
  const likely = uploads.filter(({ name }) => !companionName.test(name));
  /** @type {Set<string>} */
  const faults = new Set();
  for (const file of (likely.length > 0 ? likely : uploads).slice(0, mostFilesToTry)) {
    try {
      const body = { file, companions: uploads.filter((other) => other !== file) };
      return { ...(await api.call("import", { body })), fileName: file.name };
    } catch (error) {
      if (!(error instanceof ApiError) || error.faults.length === 0) throw error;
      for (const fault of error.faults) faults.add(fault);
    }
  }
  throw Object.assign(new ApiError({ code: 3, message: "" }), { faults: [...faults] });
}

/**
 * Saves a plan in one of the server's formats.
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
 * @param {string} name
 * @param {Blob} content
 */
export function save(name, content) {
  const href = URL.createObjectURL(content);
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * @param {File} file
 * @returns {Promise<{ name: string, content: string }>}
 */
function toUpload(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, content: String(reader.result).split(",")[1] ?? "" });
    reader.onerror = () =>
      reject(
        new ApiError({ code: 3, message: `${file.name} cannot be read. A folder's files must be chosen one by one.` }),
      );
    reader.readAsDataURL(file);
  });
}
