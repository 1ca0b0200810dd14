import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { INSTALL, installedWith, packed } from "../support/packed.js";
import { production, Project, repository } from "../support/project.js";

/** A repository with the checkout's files as they are now, committed or not. */
async function gitUrl() {
  const clone = new Project({}, { linked: false });
  const listed = execFileSync("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], {
    cwd: repository,
    encoding: "utf8",
  });
  for (const name of listed.split("\0")) if (name && fs.existsSync(name)) clone.copy(name, name);
  await clone.succeed("sh", [
    "-c",
    "git init -q && git add -A && git -c user.name=test -c user.email=test@example.com commit -qm test",
  ]);
  return `git+${pathToFileURL(clone.root)}`;
}

const TYPES = `
  import { assert, AssertionError, DEBUG, defined, fail, invariant, listeners, suspend, unreachable, verify } from "assertsite";
  import type { Failure, Listener, Site, TraceEntry, Verdict } from "assertsite";
  import failAssertion from "assertsite/chai";
  import { expectFailure, record } from "assertsite/testing";
  import { expect, use } from "chai";

  export function narrows(a: string | number, b: string | null, c: number | undefined, kind: "x" | "y"): unknown {
    // @ts-expect-error
    a.length;
    assert(typeof a === "string");
    invariant(b);
    const sum: number = a.length + b.length + defined(c) + verify(1);
    if (DEBUG === false) { fail("a throw may follow"); throw sum; }
    // @ts-expect-error
    if (kind !== "x") unreachable(kind);
    switch (kind as "x" | "y") { case "x": case "y": return; }
  }
  export const failureOf = (error: unknown): Site | undefined => error instanceof AssertionError ? error.failure.site : undefined;
  const listener: Listener = { fail: (): Verdict => "break", write: (_: TraceEntry) => {} };
  listeners.add(listener).dispose();
  export const results: [Failure, Promise<Failure>] = [expectFailure(() => 1), expectFailure(async () => 1, /a/)];
  export const handles = [suspend(), record()];
  use(failAssertion);
  expect(() => {}).to.failAssertion({ function: "f" });
  // @ts-expect-error
  expect(() => {}).to.failAssertion({ fn: "f" });`;

describe("the package", () => {
  for (const [how, source] of Object.entries({ "npm pack": packed, "a git URL": gitUrl })) {
    it(`works in an empty folder, installed from ${how}`, async () => {
      const project = await installedWith(await source());
      project.write({
        "a.mjs": 'import "./b.cjs";',
        "b.cjs": 'const { assert } = require("assertsite");\nassert(1 > 2);',
      });
      const args = ["--import", "assertsite/register", "a.mjs"];
      expect((await project.node(args)).stderr).to.include("b.cjs:2:1\n  1 > 2");
      await project.succeed(process.execPath, args, production);
      expect((await project.succeed("assertsite", ["list"])).stdout).to.include("b.cjs:2:1");

      expect(project.has("node_modules/assertsite/schema.json")).to.equal(true);

      const entries = [
        "babel-plugin",
        "ts-transformer",
        "vite",
        "rollup",
        "rolldown",
        "esbuild",
        "webpack",
        "rspack",
        "testing",
        "chai",
      ];
      const script = `for (const name of ${JSON.stringify(entries)}) { require("assertsite/" + name); import("assertsite/" + name); }`;
      await project.succeed(process.execPath, ["-e", script]);
    }).timeout(600_000);
  }

  it("installs with no warning", async () => {
    const project = new Project({ "package.json": { private: true } }, { linked: false });
    const { output } = await project.succeed("npm", [...INSTALL, "--loglevel=warn", await packed()]);
    expect(output).to.include("added").and.not.match(/warn/i);
  }).timeout(600_000);

  it("passes publint and @arethetypeswrong/cli", async () => {
    const project = new Project();
    await project.succeed("publint", ["run", await packed(), "--strict"]);
    await project.succeed("attw", [await packed()]);
  });

  it("has types that narrow, with and without Symbol.dispose in the lib", async () => {
    const compilerOptions = { strict: true, noEmit: true, module: "nodenext", allowUnreachableCode: false, types: [] };
    const project = new Project({
      "types.mts": TYPES,
      "types.cts": TYPES,
      "using.mts": 'import { suspend } from "assertsite";\nusing quiet = suspend();',
      "tsconfig.json": { compilerOptions: { ...compilerOptions, lib: ["es2020"] }, files: ["types.mts", "types.cts"] },
      "using.json": { compilerOptions: { ...compilerOptions, lib: ["esnext"] }, files: ["using.mts"] },
    });
    await Promise.all([project.succeed("tsc"), project.succeed("tsc", ["-p", "using.json"])]);
  });
});
