// `assertsite audit` on plain Node. test/frameworks/audit.test.js has the other runners, and builds.
import fs from "node:fs";
import { expect } from "chai";
import { audit, snapshot } from "../support/audit.js";
import { blocksIn, read } from "../support/recipes.js";
import { cli, production, Project } from "../support/project.js";

const lines = (...all) => `${all.join("\n")}\n`;
const NODE_ASSERT = 'const assert = require("node:assert");';
const LOADS = `${NODE_ASSERT} const lib = require("../lib.js");`;
const VALIDATES = lines(NODE_ASSERT, "exports.check = (n) => { assert(n > 0); };");
const TEST = "node test/a.js";

/** A project that has not installed assertsite. */
const bare = (files) => new Project({ "package.json": {}, ...files }, { linked: false });

function isRunning(pid) {
  try {
    process.kill(pid, 0);
    // In a container with no init process, a killed orphan stays listed as a zombie.
    return process.platform !== "linux" || !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

describe("assertsite audit", () => {
  it("prints what docs/audit.md shows, and after --fix the release build passes", async () => {
    const [, source, test, printed] = blocksIn(read("docs/audit.md")).map(({ code }) => code);
    const project = new Project({
      "package.json": { type: "module" },
      "src/ids.js": "export const enrol = (ids, id) => !ids.has(id) && ids.add(id).has(id);",
      "src/orders.js": source,
      "test/orders.test.js": test,
    });
    const command = ["node", "test/orders.test.js"];
    const release = () => project.node(["--import", "assertsite/register", command[1]], production);
    expect((await release()).status).to.equal(1);

    const before = snapshot(project);
    const { status, stdout, stderr } = await project.node([cli, "audit", "--", ...command]);
    expect([status, stdout]).to.deep.equal([1, printed]);
    expect(stderr).to.match(
      /^Run 1, with every check on: passes .*\n.*an assert guarded will now run\.\nRun 2, with every removable check off: fails/,
    );
    expect(snapshot(project)).to.deep.equal(before);

    expect((await audit(project, command.join(" "), { flags: ["--fix"] })).status).to.equal(0);
    expect((await release()).status).to.equal(0);
    const fixed = snapshot(project);
    expect(await audit(project, command.join(" "), { flags: ["--fix"] })).to.include({ status: 0, runs: 4 });
    expect(snapshot(project)).to.deep.equal(fixed);
  });

  it("prints the fields of list, and counts runs in children and workers that have their own environment", async () => {
    const project = bare({
      "lib.js": lines(VALIDATES + "exports.other = (n) => { assert(n > 1); };"),
      "three.js": 'for (const n of [1, 2, 3]) require("./lib.js").check(n);',
      "test/a.js": lines(
        LOADS,
        "for (let n = 1; n <= 5000; n++) lib.check(n);",
        'const { execFileSync, fork } = require("node:child_process");',
        'execFileSync(process.execPath, ["three.js"], { env: {} });',
        'fork("three.js", { env: {} });',
        'new (require("node:worker_threads").Worker)("./three.js", { env: {} });',
      ),
    });
    const { status, stdout, stderr } = await audit(project, TEST, {
      flags: ["--include", "lib.js", "--include", "gone/**"],
    });
    const [first, second] = JSON.parse((await project.node([cli, "list", "--json"])).stdout).sites;
    const sites = [
      { ...first, runs: 5009 },
      { ...second, runs: 0, finding: "unreached", call: "assert(n > 1)" },
    ];
    expect([status, JSON.parse(stdout)]).to.deep.equal([0, { version: 1, sites }]);
    expect(stderr)
      .to.include("removes 2 sites, and the tests ran 1.\n1 site ran but never failed")
      .and.include("gone/**");
  });

  it("finds two sites that one test needs, although the test's own check is removable", async () => {
    const project = bare({
      "lib.js": lines(
        NODE_ASSERT,
        "exports.drain = (queue) => {",
        "  assert(queue.next);",
        "  assert(queue.taken < 9);",
        "  assert(queue.next);",
        "};",
      ),
      "check.js": lines(
        NODE_ASSERT,
        "const queue = { taken: 0, get next() { return ++this.taken; } };",
        'require("./lib.js").drain(queue);',
        "assert.equal(queue.taken, 2);",
      ),
    });
    const { status, findings } = await audit(project, "node check.js");
    expect([status, findings]).to.deep.equal([1, { "lib.js:3": "work", "lib.js:5": "work" }]);
  });

  it("stops a run that hangs once a check is off, and every process that the run has started", async () => {
    const project = bare({
      "lib.js": VALIDATES,
      "test/a.js": lines(
        LOADS,
        "try { lib.check(0); } catch { process.exit(0); }",
        // The test hangs only once, because each hang takes several seconds.
        'if (require("node:fs").existsSync("pids")) process.exit(1);',
        'const child = require("node:child_process").spawn("sleep", ["600"], { detached: true, stdio: "inherit" });',
        'require("node:fs").writeFileSync("pids", JSON.stringify([process.pid, child.pid]));',
        'process.on("SIGTERM", () => {});',
        "setInterval(() => {}, 1000);",
      ),
    });
    const { status, findings, stderr } = await audit(project, TEST);
    expect([status, findings]).to.deep.equal([1, { "lib.js:2": "throw" }]);
    expect(stderr).to.include("Run 2, with every removable check off: hangs");
    expect(JSON.parse(project.read("pids")).filter(isRunning)).to.deep.equal([]);
  });

  it("leaves no process and no file after Ctrl-C", async () => {
    const project = bare({
      "tmp/.keep": "",
      "lib.js": VALIDATES,
      "test/a.js": 'require("node:fs").writeFileSync("pid", `${process.pid}`); setInterval(() => {}, 1000);',
    });
    const env = { TMPDIR: project.path("tmp") };
    const { child, done } = project.start(process.execPath, [cli, "audit", "--", ...TEST.split(" ")], { env });
    while (!project.has("pid") || !project.read("pid")) await new Promise((resolve) => setTimeout(resolve, 50));
    expect(fs.readdirSync(project.path("tmp"))).to.have.length(2);
    child.kill("SIGINT");
    expect((await done).status).to.equal(130);
    expect(fs.readdirSync(project.path("tmp"))).to.deep.equal([".keep"]);
    expect(isRunning(Number(project.read("pid")))).to.equal(false);
  });

  it("also switches DEBUG off, and says when the tests need code that runs only under DEBUG", async () => {
    const project = new Project({
      "lib.js": lines(
        'const { assert, DEBUG } = require("assertsite");',
        "exports.seen = [];",
        "exports.see = (n) => { if (DEBUG) exports.seen.push(n); assert(exports.seen.length > 0); };",
      ),
      "test/a.js": lines(LOADS, "lib.see(1);", "if (process.argv[2]) assert.equal(lib.seen.length, 1);"),
    });
    expect(await audit(project, TEST)).to.include({ status: 0 });
    const { status, findings, stderr } = await audit(project, `${TEST} looks`);
    expect([status, findings]).to.deep.equal([1, {}]);
    expect(stderr).to.include("only when DEBUG is true");
  });

  it("warns about asserts behind an unlisted barrel file, as list does, and judges them after init", async () => {
    const project = new Project({
      "package.json": { type: "module" },
      "checks.js": 'export * from "assertsite";',
      "lib.js": lines(
        'import ok from "node:assert"; import { assert } from "./checks.js";',
        "export function check(n) { ok(n < 9); assert(n > 0); }",
      ),
      "test/a.js": 'import { throws } from "node:assert"; import { check } from "../lib.js"; throws(() => check(0));',
    });
    const warning = "assertsite: checks.js:1:1: This file re-exports assertsite";
    const listed = await project.node([cli, "list", "--json"]);
    expect([listed.status, JSON.parse(listed.stdout).sites.length]).to.deep.equal([0, 1]);
    expect(listed.stderr).to.include(warning);

    const before = await audit(project, TEST);
    expect([before.status, Object.keys(JSON.parse(before.stdout))]).to.deep.equal([0, ["version", "sites"]]);
    expect(before.stderr).to.include(warning).and.not.include("Safe");
    expect(before.stderr).to.match(/could not judge .* checks\.js\.\n.*assertsite init/);

    await project.node([cli, "init"]);
    const after = await audit(project, TEST);
    expect([after.status, after.findings]).to.deep.equal([1, { "lib.js:2": "throw" }]);
    expect(after.stderr).not.to.match(/re-exports|could not judge/);
  });

  it("shows the number of sites still in question in a terminal", async () => {
    const project = bare({
      "lib.js": lines(NODE_ASSERT, "exports.check = (n) => { assert(n > 0); assert(n < 9); };"),
      "test/a.js": lines(LOADS, "lib.check(1);"),
    });
    const line = `"${process.execPath}" "${cli}" audit ${TEST}`;
    const { status, output } = await project.start("script", ["-qec", line, "/dev/null"]).done;
    expect(output).to.include("Run 2, with every removable check off: 2 sites still in question\r");
    expect(status).to.equal(0);
  });

  describe("gives no verdict", () => {
    const COUNTS =
      'const fs = require("node:fs"); fs.appendFileSync("count", "."); const run = fs.statSync("count").size;';
    const cases = {
      "on a command that fails already": [
        'lib.check(1); throw new Error("broken");',
        /Error: broken[^]*every check on.* Make it pass first/,
      ],
      "on a failure that the guard reports": [
        'throw Object.assign(new Error("n > 0"), { name: "UnexpectedFailure" });',
        /every check on.* comes from the guard/,
      ],
      "on a test that fails once": ["lib.check(1); assert(run !== 2);", /different results from run to run.* flaky/],
      "on a test that passes only once": [
        "lib.check(1); assert(run === 1);",
        /fails each time.* These are new: count\./,
      ],
      "on a test that fails because of a folder that the first run left": [
        'lib.check(1); fs.mkdirSync("out");',
        /An earlier run left out behind/,
      ],
      "on a test that skips its clean-up once a check is off": [
        'fs.mkdirSync("test/tmp"); assert.throws(() => lib.check(0)); fs.rmdirSync("test/tmp");',
        /An earlier run left test\/tmp behind/,
      ],
      "on a test that fails only under the audit": [
        "lib.check(1); assert(!process.env.ASSERTSITE_AUDIT);",
        /It passes without the audit/,
      ],
      "when a cache answers for the tests": ["if (run === 1) lib.check(1);", /lib\.js ran only the first time/],
      "when only the tests' own sites ran": ["assert(lib);", /ran none of the checks.*\[audit-no-checks\]/],
    };
    for (const [title, [test, message]] of Object.entries(cases)) {
      it(title, async () => {
        const project = bare({ "lib.js": VALIDATES, "test/a.js": lines(LOADS, COUNTS, test) });
        const { status, stdout, stderr } = await audit(project, TEST, { flags: ["--fix"] });
        expect([status, stdout, project.read("lib.js")]).to.deep.equal([2, "", VALIDATES]);
        expect(stderr).to.match(message);
      });
    }

    it("on a command that is missing or cannot start", async () => {
      const project = bare({ "lib.js": VALIDATES });
      const cannotStart = await project.node([cli, "audit", "--", "no-such-runner", "--help"]);
      expect(cannotStart).to.include({ status: 2, stdout: "" });
      expect(cannotStart.stderr).to.include('the command "no-such-runner" cannot be started');
      const missing = await project.node([cli, "audit", "--fix"]);
      expect(missing.status).to.equal(2);
      expect(missing.stderr).to.include("assertsite audit -- npm test");
    });
  });
});
