// Records each build that succeeds. The times of the files in dist/ cannot show that a build is complete, or that no
// source was edited while it ran. Paths are relative to the working directory, which is the root of the repository.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { modified } from "./install.js";

const RECORD = ".build-record.json";

/** When anything that the build reads was last changed. */
export function inputsModified() {
  const { include: sources } = JSON.parse(readFileSync("tsconfig.json", "utf8"));
  const configuration = ["tsconfig.json", "tsdown.config.js", "scripts", "package.json", "package-lock.json"];
  return Math.max(...[...sources, ...configuration].map(modified));
}

/** `inputs` is what `inputsModified` returned before the build started. */
export function recordBuild(inputs) {
  writeFileSync(RECORD, JSON.stringify({ inputs, files: readdirSync("dist", { recursive: true }) }));
}

/** Whether dist/ holds every file of a successful build of the current sources. */
export function isBuildCurrent() {
  try {
    const { inputs, files } = JSON.parse(readFileSync(RECORD, "utf8"));
    return inputs === inputsModified() && files.every((file) => existsSync(join("dist", file)));
  } catch {
    return false;
  }
}
