// Projects that `assertsite audit` could wrongly call safe.
import { expect } from "chai";
import { audit, snapshot } from "../support/audit.js";
import { cli, Project } from "../support/project.js";

const ASSERT = 'const assert = require("node:assert");\n';
/** Nothing in this file shows that `next` is a getter with a side effect. */
const TAKES = `${ASSERT}exports.take = (queue) => { assert(queue.next); };`;
const VALIDATES = `${ASSERT}exports.check = (n) => { assert(n > 0); };`;
const EXPECT = `${ASSERT}exports.same = (a, b) => { assert.equal(a, b); };`;

const testOf = (subject, same = 'require("../support/expect.js").same') => `
  const queue = { taken: 0, get next() { return ++this.taken; } };
  require("${subject}").take(queue);
  ${same}(queue.taken, 1);`;

const bare = (files) => new Project({ "package.json": {}, ...files }, { linked: false });

describe("assertsite audit, where a test checks through another file,", () => {
  it("finds the side effect that the test needs, and does not edit the helper", async () => {
    const project = bare({
      "src/queue.js": TAKES,
      "support/index.js": 'module.exports = require("./expect");',
      "support/expect.js": EXPECT,
      "test/a.js": testOf("../src/queue.js", 'require("../support").same'),
    });
    const before = snapshot(project, "support");
    const { status, findings, stderr } = await audit(project, "node test/a.js", { flags: ["--fix"] });
    expect([status, findings], stderr).to.deep.equal([0, { "src/queue.js:2": "work" }]);
    expect(snapshot(project, "support")).to.deep.equal(before);
  });

  it("names the helper's own check if a test expects the helper to throw", async () => {
    const project = bare({
      "src/queue.js": TAKES,
      "support/expect.js": EXPECT,
      "test/a.js": `${testOf("../src/queue.js")}
        require("node:assert").throws(() => require("../support/expect.js").same(1, 2));`,
    });
    const { status, findings, stderr } = await audit(project, "node test/a.js");
    expect([status, findings], stderr).to.deep.equal([1, { "src/queue.js:2": "work", "support/expect.js:2": "throw" }]);
  });

  it("finds validation that a second file would otherwise take over", async () => {
    const project = bare({
      "route.js": `${ASSERT}exports.pay = (n) => { assert(n > 0); require("./service.js").check(n); };`,
      "service.js": VALIDATES,
      "lib/expect.js": EXPECT,
      "test/a.js": `const refuses = (n) => { try { require("../route.js").pay(n); return false; } catch { return true; } };
        require("../lib/expect.js").same(refuses(1), false);
        require("../lib/expect.js").same(refuses(-5), true);`,
    });
    const { status, findings, stderr } = await audit(project, "node test/a.js");
    expect([status, Object.values(findings)], stderr).to.deep.equal([1, ["throw"]]);
    expect(Object.keys(findings)[0]).to.be.oneOf(["route.js:2", "service.js:2"]);
  });

  it("finds validation although the helper fails and is retried in a passing test", async () => {
    const project = bare({
      "src/check.js": VALIDATES,
      "src/expect.js": EXPECT,
      "test/a.js": `const { same } = require("../src/expect.js");
        let status = "pending";
        try { same(status, "refused"); } catch {}
        try { require("../src/check.js").check(0); } catch { status = "refused"; }
        same(status, "refused");`,
    });
    const { status, findings, stderr } = await audit(project, "node test/a.js");
    expect([status, findings], stderr).to.deep.equal([1, { "src/check.js:2": "throw" }]);
  });

  it("gives no verdict if the helper checks what DEBUG code has done", async () => {
    const project = new Project({
      "src/queue.js": 'const { DEBUG } = require("assertsite"); exports.take = (queue) => { if (DEBUG) queue.next; };',
      "support/expect.js": EXPECT,
      "test/a.js": testOf("../src/queue.js"),
    });
    const { status, stderr } = await audit(project, "node test/a.js");
    expect(stderr).to.match(/support\/expect\.js:2.*\[audit-check-needs-debug\]/);
    expect(status).to.equal(2);
  });

  const otherFiles = ["a", "b", "c", "d", "e", "f"].map((name) => `src/${name}.js`);
  const CASES = {
    "the helper's check runs only when the test goes wrong": {
      "support/expect.js": `${ASSERT}exports.same = (a, b) => { if (a !== b) assert.equal(a, b); };`,
    },
    "the helper is under src": { helper: "src/testing/expect.js" },
    "the helper is under lib, and the program is not": { helper: "lib/expect.js", subject: "routes/queue.js" },
    "the helper is the entry of a workspace": {
      helper: "packages/test-utils/index.js",
      "packages/test-utils/package.json": { name: "test-utils" },
    },
    "the helper and the program are two of eight files": {
      ...Object.fromEntries(otherFiles.map((name) => [name, `${ASSERT}assert(process.pid);`])),
      "src/queue.js": `${TAKES}${otherFiles.map((name) => `require("../${name}");`).join("")}`,
    },
    "the project has broken files that no test loads": {
      "samples/tsconfig.json": '{ "extends": "./gone.json", ',
      "samples/package.json": '{ "main": 1, "scripts": ',
      "samples/a.js": 'require("some/thing"); require("node:assert"); )',
    },
  };
  for (const [title, { subject = "src/queue.js", helper = "support/expect.js", ...files }] of Object.entries(CASES)) {
    it(`finds the needed side effect when ${title}`, async () => {
      const test = testOf(`../${subject}`, `require("../${helper}").same`);
      const project = bare({ [subject]: TAKES, [helper]: EXPECT, "test/a.js": test, ...files });
      const { status, findings, stderr } = await audit(project, "node test/a.js");
      const needs = Object.entries(findings).filter(([, finding]) => finding !== "unreached");
      expect([status, needs], stderr).to.deep.equal([1, [[`${subject}:2`, "work"]]]);
    });
  }
});

describe("assertsite audit, where only tests import a file of the program,", () => {
  for (const route of ["app/api/pay/route.js", "routes/pay.js"]) {
    it(`finds the validation in ${route}`, async () => {
      const project = bare({
        "lib/money.js": `${ASSERT}exports.round = (n) => { assert(Number.isFinite(n)); return n; };`,
        [route]: VALIDATES,
        "test/a.js": `${ASSERT}require("../lib/money.js").round(1);
          assert.throws(() => require("../${route}").check(-5));`,
      });
      const { status, findings, stderr } = await audit(project, "node test/a.js");
      expect([status, findings], stderr).to.deep.equal([1, { [`${route}:2`]: "throw" }]);
    });
  }
});

describe("assertsite audit, where a workspace's script replaces NODE_OPTIONS,", () => {
  const run = (script) => {
    const project = bare({
      ".npmrc": "update-notifier=false\n",
      "package.json": { workspaces: ["a", "b"] },
      "a/package.json": { name: "a", scripts: { test: "node test.js" } },
      "a/index.js": VALIDATES,
      "a/test.js": 'require("./index.js").check(1);',
      "b/package.json": { name: "b", scripts: { test: script } },
      "b/index.js": VALIDATES,
      "b/test.js": `${ASSERT}assert.throws(() => require("./index.js").check(0));
        if (!process.env.NODE_OPTIONS.endsWith("--no-warnings")) process.exit(1);`,
    });
    return audit(project, "npm test --workspaces");
  };

  it("still reaches the process", async () => {
    const { status, findings, stderr } = await run("NODE_OPTIONS=--no-warnings node test.js");
    expect([status, findings], stderr).to.deep.equal([1, { "b/index.js:2": "throw" }]);
  });

  it("reaches the process if the script adds to the variable, as the error advises", async () => {
    const script = `NODE_OPTIONS="$NODE_OPTIONS --no-warnings" "${process.execPath}" test.js`;
    const { status, findings, stderr } = await run(script);
    expect([status, findings], stderr).to.deep.equal([1, { "b/index.js:2": "throw" }]);
  });

  it("gives no verdict if the script also starts Node by its full path", async () => {
    const { status, stdout, stderr } = await run(`NODE_OPTIONS=--no-warnings "${process.execPath}" test.js`);
    expect([status, stdout], stderr).to.deep.equal([2, ""]);
    expect(stderr).to.match(/loaded b\/index\.js without the audit's hook.* NODE_OPTIONS/);
  });
});

describe("assertsite audit, on a project's own asserts,", () => {
  const createProject = () =>
    new Project({
      "package.json": {},
      "src/assert.js": `exports.assertObject = function (value, name) { if (!value) throw new Error(name); };`,
      "src/open.js": `const { assertObject } = require("./assert.js");
        exports.open = (opts) => { assertObject(opts, "opts"); };`,
      "test/a.js": 'require("node:assert").throws(() => require("../src/open.js").open());',
    });

  it("says after init that nothing is removed, and why", async () => {
    const project = createProject();
    await project.succeed(process.execPath, [cli, "init"]);
    const { status, stdout } = await project.node([cli, "audit", "--", "node", "test/a.js"]);
    expect(status).to.equal(0);
    expect(stdout).to.match(/keeps 1 site because of release: "keep".*\n.*removes nothing/);
    expect(stdout).not.to.match(/safe/i);
  });

  it("shows the whole call of a finding", async () => {
    const project = createProject().write({
      "src/assert.js": `exports.object = function (value, name) { if (!value) throw new Error(name); };`,
      "src/open.js":
        'const assert = require("./assert.js");\nexports.open = (opts) => {\nassert.object(opts, "opts"); };',
      "assertsite.config.json": { adopt: [{ module: "./src/assert.js", names: ["object"] }] },
    });
    const { stdout } = await project.node([cli, "audit", "--", "node", "test/a.js"]);
    expect(stdout).to.match(/src\/open\.js:3:1 .*: assert\.object\(opts, "opts"\)\n/);
  });
});
