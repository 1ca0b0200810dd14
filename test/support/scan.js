// How a test of a build ends: with what `assertsite scan` says of its output.
import { expect } from "chai";
import { cli } from "./project.js";

const FINDINGS = {
  debug: /: a debug site, in /,
  untransformed: / was not removed, in |: holds checks of assertsite's that no transform saw/,
};

/**
 * `kind` is "release", "debug", or "untransformed" for a build without our plugin. `args` are scan's paths and flags.
 * A release build must be called clean, unless `unjudged` matches what scan says that it could not judge.
 * Gives what scan printed.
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
