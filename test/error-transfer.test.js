// A failed check's error must reach another thread or process intact, whatever its operands are.
import { inspect } from "node:util";
import { expect } from "chai";
import { withBabel } from "./support/integrations.js";
import { Project } from "./support/project.js";
import { errorOf } from "./support/reports.js";

const BUILDS = {
  debug: { mode: "debug" },
  release: { mode: "release" },
  observed: { mode: "release", observe: true },
};
const adopt = [
  { module: "node:assert", release: "keep" },
  { module: "./checks.cjs", names: ["check"], release: "keep" },
];
const HELPER = "exports.check = (condition, message) => { if (!condition) throw new RangeError(message); };";

/** Defines `task`, which holds many things that can be neither cloned nor written as JSON. */
const PRELUDE = `
  const { assert, invariant } = require("assertsite");
  const nodeAssert = require("node:assert");
  const { check } = require("./checks.cjs");
  const task = { run() {}, tag: Symbol(), size: 1n, done: Promise.resolve(), view: new Proxy({}, {}) };
  task.self = task;`;

const CHECKS = {
  assert: 'assert(task.owner, "no owner", task)',
  invariant: 'invariant(task.owner, "no owner", task)',
  symbol: 'invariant(!task.tag, "no owner", task.tag)',
  node: 'nodeAssert.ok(task.owner, "no owner")',
  helper: 'check(task.owner, "no owner")',
};

function projectWith(sources, build) {
  const project = new Project({ "package.json": {}, "checks.cjs": HELPER });
  for (const [name, source] of Object.entries(sources)) {
    const { code } = withBabel(source, project.path(name), { root: project.root, adopt, ...build });
    project.write({ [name]: code });
  }
  return project;
}

describe("an error whose operands cannot be cloned", () => {
  for (const [title, build] of Object.entries(BUILDS)) {
    it(`reaches the parent of a worker, uncaught or posted: ${title}`, async () => {
      const names = Object.keys(CHECKS).filter((name) => title === "debug" || name !== "assert");
      const workerFor = (name) => `${PRELUDE}
        try { ${CHECKS[name]}; } catch (error) { require("node:worker_threads").parentPort.postMessage(error); throw error; }`;
      const project = projectWith(Object.fromEntries(names.map((name) => [`${name}.cjs`, workerFor(name)])), build);
      project.write({
        "main.cjs": `
          const { Worker } = require("node:worker_threads");
          for (const name of process.argv.slice(2)) {
            const print = (error) => console.log(name, error instanceof Error, error.message?.slice(0, 8));
            new Worker("./" + name + ".cjs").on("message", print).on("error", print);
          }`,
      });
      const { stdout } = await project.succeed(process.execPath, ["main.cjs", ...names]);
      expect(stdout.trim().split("\n")).to.have.members([...names, ...names].map((name) => `${name} true no owner`));
    });
  }

  const RUNNERS = {
    "node:test": ['const { test } = require("node:test");', process.execPath, ["--test", "--test-reporter=spec"]],
    "Jest's worker processes": ["", "jest", ["--maxWorkers=2", "--workerIdleMemoryLimit=1GB"]],
    "Jest's worker threads": ["", "jest", ["--maxWorkers=2", "--workerIdleMemoryLimit=1GB", "--workerThreads"]],
    "Vitest's worker processes": ["", "vitest", ["run", "--globals", "--pool=forks"]],
    "Vitest's worker threads": ["", "vitest", ["run", "--globals", "--pool=threads"]],
  };
  for (const [title, [header, command, args]] of Object.entries(RUNNERS)) {
    it(`is reported with the user's frame by ${title}`, async () => {
      const tests = Object.entries(CHECKS).map(
        ([name, code]) => `test("${name}", function in_${name}() { ${code}; });`,
      );
      const project = projectWith({ "a.test.cjs": header + PRELUDE + tests.join("\n") }, BUILDS.debug);
      const { output, status } = await project.run(command, args);
      expect(status).to.equal(1);
      expect(output).to.include("no owner").and.not.include("ERR_TEST_FAILURE");
      for (const name of Object.keys(CHECKS)) expect(output).to.match(new RegExp(`in_${name} .*a\\.test\\.cjs:\\d+`));
    });
  }

  it("still has the operands themselves in its failure, also as JSON and in a log", async () => {
    const { failure } = await errorOf('const task = { id: 7, run() {} }; assert(task.owner, "no owner", task);');
    expect(failure.detail.run).to.be.a("function");
    expect(failure.values.at(-1)).to.deep.equal({ expression: "task", value: failure.detail });
    expect(JSON.parse(JSON.stringify(failure)).values.at(-1).value).to.deep.equal({ id: 7 });
    expect(inspect(failure)).to.include("detail: { id: 7");
    expect(structuredClone(failure)).to.have.keys("id", "site", "message", "fatal");
    expect(JSON.parse(JSON.stringify(Object.assign(failure, { note: 1 })))).to.include({ note: 1 });
  });
});
