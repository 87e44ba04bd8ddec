// Runs Ruff's linter and format check from its npm package, so that CI needs no Python package index.
import { PositionEncoding, Workspace } from "@astral-sh/ruff-wasm-nodejs";
import { readFileSync } from "node:fs";

const settings = { "line-length": 120, lint: { select: ["ANN", "B", "E", "F", "I", "N", "RUF", "SIM", "UP", "W"] } };
const ruff = new Workspace(settings, PositionEncoding.Utf16);

for (const path of process.argv.slice(2)) {
  const source = readFileSync(path, "utf8");
  const faults = ruff
    .check(source)
    .map(({ start_location, code, message }) => `${start_location.row}: ${code} ${message}`);
  if (ruff.format(source) !== source) faults.push(" is not formatted as `ruff format` would");
  for (const fault of faults) console.error(`${path}:${fault}`);
  if (faults.length > 0) process.exitCode = 1;
}
