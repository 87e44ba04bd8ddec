import { html } from "../common/dom.js";
import { ApiError } from "./api.js";

/** @import { Api } from "./api.js" */

// The browser cannot hold much more than this as one base64 string, and no server accepts it by default.
const largestUploadInBytes = 256 * 1024 * 1024;
const mostFilesToTry = 4;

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
  const uploads = await Promise.all(files.toSorted((left, right) => rank(left) - rank(right)).map(toUpload));
  const errors = [];
  for (const file of uploads.slice(0, mostFilesToTry)) {
    try {
      const body = { file, companions: uploads.filter((other) => other !== file) };
      return { ...(await api.call("import", { body })), fileName: file.name };
    } catch (error) {
      errors.push(error);
    }
  }
  throw errors[0];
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
 * Lower for a file that is more likely to be the problem than a companion. A MISTA file's projects would also read
 * as problems of their own, so they must come after it.
 * @param {File} file
 */
function rank({ name }) {
  return Number(/\.[ms]m$|resource|recurso|people|staff/i.test(name));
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
