import { transform } from "assertsite/transform";
import { expect } from "chai";
import * as suites from "../guarded/suites.js";
import { Project } from "../support/project.js";

const REQUIRES = `
  const check = require("node:assert");
  const { suspend } = require("assertsite");
  const { allow, expectFailure, record } = require("assertsite/testing");
  const { close, open, quietly, sleep } = require("../src/store.js");`;

const NODE_REPORTER = `
  module.exports = async function* (events) {
    const tests = [];
    for await (const { type, data } of events) {
      if (!/^test:(pass|fail)/.test(type) || data.details.type === "suite" || data.skip) continue;
      const error = data.details.error;
      tests.push({ title: data.name, error: error && (error.cause?.stack ?? error.message) });
    }
    yield JSON.stringify(tests);
  };`;

const fromJest = ({ testResults }) =>
  testResults[0].assertionResults
    .filter(({ status }) => /passed|failed/.test(status))
    .map(({ title, failureMessages }) => ({ title, error: failureMessages.join("\n") || undefined }));

/** `command` also prints for people. `results` turns results.json into titles and errors. */
const runners = {
  mocha: {
    head: `${REQUIRES}
      const itCallsBack = it, itTimesOut = (...args) => it(...args).timeout(20);`,
    files: {
      "both.cjs": `const { Spec, JSON: Json } = require("mocha").reporters;
        module.exports = class extends Spec { constructor(run, options) { super(run, options); new Json(run, { reporterOption: { output: "results.json" } }); } };`,
    },
    command: ["mocha", "--require", "assertsite/register", "--require", "assertsite/mocha", "--reporter", "./both.cjs"],
    results: ({ passes, failures }) => [...passes, ...failures].map(({ title, err }) => ({ title, error: err.stack })),
    lacks: ["concurrent"],
  },
  jest: {
    head: `${REQUIRES}
      const before = beforeAll, after = afterAll, concurrently = (define) => define(it.concurrent);
      const itCallsBack = it, itTimesOut = (...args) => it(...args, 20);`,
    files: {
      "jest.config.json": { setupFilesAfterEnv: ["assertsite/jest"], transformIgnorePatterns: ["/dist/"] },
      "babel.config.json": { plugins: ["assertsite/babel-plugin"] },
    },
    command: ["jest", "--no-cache", "--json", "--outputFile", "results.json"],
    results: fromJest,
  },
  vitest: {
    head: `import check from "node:assert";
      import { suspend } from "assertsite";
      import { allow, expectFailure, record } from "assertsite/testing";
      import { afterAll as after, afterEach, beforeAll as before, beforeEach, describe, it } from "vitest";
      import { close, open, quietly, sleep } from "../src/store.js";
      const concurrently = (define) => define(it.concurrent), itTimesOut = (...args) => it(...args, 20);`,
    files: {
      "vitest.config.mjs": `import assertsite from "assertsite/vite";
        export default { plugins: [assertsite()], test: { setupFiles: ["assertsite/vitest"] } };`,
    },
    command: ["vitest", "run", "--reporter", "default", "--reporter", "json", "--outputFile", "results.json"],
    results: fromJest,
    lacks: ["callbacks"],
  },
  "node:test": {
    head: `${REQUIRES}
      const { after, afterEach, before, beforeEach, describe, it } = require("node:test");
      const concurrently = (define) => describe("at once", { concurrency: true }, () => define(it));
      const itCallsBack = (title, body) => it(title, (_, done) => body(done));
      const itTimesOut = (title, body) => it(title, { timeout: 20 }, () => (sleep(100), body()));`,
    files: { "reporter.cjs": NODE_REPORTER },
    command: [
      process.execPath,
      ..."--import assertsite/register --import assertsite/node-test --test".split(" "),
      ..."--test-reporter spec --test-reporter-destination stdout".split(" "),
      ..."--test-reporter ./reporter.cjs --test-reporter-destination results.json".split(" "),
    ],
    results: (tests) => tests,
  },
};

for (const [name, { head, files, command, results, lacks = [] }] of Object.entries(runners)) {
  describe(`the guard for ${name}`, () => {
    /** With `source`, the test file is what was compiled from a file of that name. */
    async function run(body, source) {
      const project = new Project({ "package.json": {}, "test/store.test.js": head + body, ...files });
      if (source) {
        const { code } = transform(head + body, { filename: project.path(source), root: project.root });
        project.write({ [source]: head + body, "test/store.test.js": code });
      }
      project.copy("test/guarded/store.cjs", "src/store.js");
      const { status, output } = await project.run(command[0], command.slice(1));
      expect(project.has("results.json"), output).to.equal(true);
      return { status, output, tests: results(JSON.parse(project.read("results.json"))) };
    }

    for (const suite of ["basics", "callbacks", "concurrent"].filter((candidate) => !lacks.includes(candidate))) {
      it(`attributes each failure to its own test, once: ${suite}`, async () => {
        const { status, output, tests } = await run(suites[suite]);
        expect(tests, output).to.have.length(suites[suite].match(/\("(passes|fails)/g).length);
        for (const { title, error } of tests) {
          const wanted = /^fails with (.*): /.exec(title)?.[1];
          expect(error !== undefined, `${title}\n${error}`).to.equal(wanted !== undefined);
          if (wanted && wanted !== "ime") expect(error, title).to.include(wanted);
        }
        expect(output).to.match(/src\/store\.js:\d+:\d+ in open/);
        expect(status).to.be.above(0);
      });
    }

    if (name === "jest") {
      it("lets a mock's factory assert, and it.failing fail", async () => {
        const { status, output } = await run(`
          jest.mock("node:os", () => ({ half: (n) => (require("node:assert").ok(n > 0), n / 2) }));
          it("mocks", () => expect(require("node:os").half(4)).toBe(2));
          it.failing("fails", () => open(null));`);
        expect(status, output).to.equal(0);
      });
    }

    it("lets a test that was compiled from elsewhere catch its own failures", async () => {
      const { output, tests } = await run(suites.catching, "sources/tests/store.ts");
      expect(
        tests.filter(({ error }) => error).map(({ title }) => title),
        output,
      ).to.deep.equal(["fails"]);
    });

    it("passes a run with no failure", async () => {
      const { status, output } = await run('it("passes", () => open("a"));');
      expect(status, output).to.equal(0);
    });

    it("fails the run for a failure after its test ended, and no other test", async () => {
      const { status, output, tests } = await run(suites.late);
      expect(output).to.match(/after the test "passes: early" had ended:\s+too late is too long\s+src\/store\.js:10:3/);
      expect(tests.filter(({ title, error }) => title.startsWith("passes") && !error)).to.have.length(2);
      expect(status).to.be.above(0);
    });

    for (const hook of ["before", "beforeEach", "afterEach", "after"]) {
      it(`fails the run for a failure swallowed in ${hook}`, async () => {
        const { status, output } = await run(suites.hook(hook));
        expect(output).to.match(/in a hook is too long\s+src\/store\.js:10:3 in open/);
        expect(status).to.be.above(0);
      });
    }
  });
}
