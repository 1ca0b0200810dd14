// Checks a build's output with `assertsite scan`. Most tests of a bundler or framework end with this check.
import { expect } from "chai";
import { cli } from "./project.js";

const FINDINGS = {
  debug: /: a debug site, in /,
  untransformed: / was not removed, in |: contains built-in checks that were not transformed/,
};

/** Runs `assertsite scan` with these arguments, and returns its status and its output. */
export const runScan = (project, ...args) => project.node([cli, "scan", ...args]);

/**
 * `kind` is "release", "debug", or "untransformed" for a build without the plugin. `args` are scan's paths and flags.
 * A release build must be clean, and the other two kinds must have findings. Returns scan's output.
 */
export async function expectScan(project, kind, args = ["dist"]) {
  const { status, output } = await runScan(project, ...args);
  expect(status, output).to.equal(kind === "release" ? 0 : 1);
  expect(output).to.match(kind === "release" ? /^Clean: / : FINDINGS[kind]);
  return output;
}

/** Expects no findings, no "Clean", exit code 0, and a "Not judged" line that matches `reason`. */
export async function expectNotJudged(project, reason, args = ["dist"]) {
  const { status, output } = await runScan(project, ...args);
  expect(status, output).to.equal(0);
  expect(output)
    .to.match(reason)
    .and.match(/^No findings in /m)
    .and.not.match(/^Clean/m);
}

/** Like `expectScan`, with the arguments of the `assertsite scan --strict` command that a recipe in the manual shows. */
export function expectRecipeScan(project, kind, recipe) {
  const command = /^npx assertsite scan (--strict .*)$/m.exec(recipe.text);
  expect(command, `the scan command of the recipe "${recipe.title}"`).not.to.equal(null);
  return expectScan(project, kind, command[1].replaceAll('"', "").split(" "));
}
