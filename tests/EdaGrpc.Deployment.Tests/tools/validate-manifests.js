// Reads manifests as YAML and holds each against the schema of its kind, from Kubernetes, KEDA or the Gateway API.
// Prints them as one JSON array, or their faults with exit code 1.
import { readFileSync } from "node:fs";
import { parseAllDocuments } from "yaml";

const packages = {
  "keda.sh": "@kubernetes-models/keda",
  "gateway.networking.k8s.io": "@kubernetes-models/gateway-api",
};

/** Wraps a value so that the path of each field that is read joins the set. */
function watched(value, path, read) {
  if (typeof value !== "object" || value === null) return value;
  return new Proxy(value, {
    get(target, key) {
      if (typeof key === "symbol" || !Object.hasOwn(target, key)) return target[key];
      read.add(`${path}/${key}`);
      return watched(target[key], `${path}/${key}`, read);
    },
  });
}

function unread(value, path, read) {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, child]) =>
    read.has(`${path}/${key}`) ? unread(child, `${path}/${key}`, read) : [`${path}/${key}`],
  );
}

// These schemas allow unknown fields, which kubectl refuses. A field that the validator never reads is unknown to it.
async function faultsOf(manifest) {
  const { apiVersion, kind, ...fields } = manifest;
  const models = await import(`${packages[apiVersion.split("/")[0]] ?? "kubernetes-models"}/${apiVersion}/${kind}`);
  const [model, read] = [new models[kind](fields), new Set()];
  try {
    model.validate.call(watched(model, "", read));
    return unread(fields, "", read).map((path) => `${kind}: ${path} is not in the schema`);
  } catch (error) {
    return [`${kind}: ${error.message}`];
  }
}

const documents = parseAllDocuments(readFileSync(0, "utf8"), { version: "1.1" });
const manifests = documents.map((document) => document.toJS()).filter(Boolean);
const faults = [
  ...documents.flatMap((document) => document.errors.map((error) => error.message)),
  ...(await Promise.all(manifests.map(faultsOf))).flat(),
];
console.log(faults.length > 0 ? faults.join("\n") : JSON.stringify(manifests));
process.exitCode = faults.length > 0 ? 1 : 0;
