// Checks a build's output with `assertsite scan`. Most tests of a bundler or framework end with this check.
import { expect } from "chai";
import { cli } from "./project.js";

const FINDINGS = {
  debug: /: a debug site, in /,
  untransformed: / was not removed, in |: holds checks of assertsite's that no transform saw/,
};

/**
 * `kind` is "release", "debug", or "untransformed" for a build without the plugin. `args` are scan's paths and flags.
 * Scan must report a release build as clean. If scan is expected to leave part of the build unjudged, pass a pattern
 * for that message as `unjudged`. Returns scan's output.
 */
export async function expectScan(project, kind, args = ["dist"], { unjudged, ...options } = {}) {
  const { status, output } = await project.node([cli, "scan", ...args], options);
  expect(status, output).to.equal(kind === "release" ? 0 : 1);
  if (kind !== "release") expect(output).to.match(FINDINGS[kind]);
  else if (unjudged)
    expect(output)
      .to.match(unjudged)
      .and.match(/^No findings in /m)
      .and.not.match(/^Clean/m);
  else expect(output).to.match(/^Clean: /);
  return output;
}
