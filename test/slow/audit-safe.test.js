// Projects that `assertsite audit` could wrongly call safe.
import { expect } from "chai";
import { audit, snapshot } from "../support/audit.js";
import { cli, Project } from "../support/project.js";

const ASSERT = 'const assert = require("node:assert");\n';
/** Nothing in its file shows that the getter does work. */
const TAKES = `${ASSERT}exports.take = (queue) => { assert(queue.next); };`;
const VALIDATES = `${ASSERT}exports.check = (n) => { assert(n > 0); };`;
const EXPECT = `${ASSERT}exports.same = (a, b) => { assert.equal(a, b); };`;

const testOf = (subject, same = 'require("../support/expect.js").same') => `
  const queue = { taken: 0, get next() { return ++this.taken; } };
  require("${subject}").take(queue);
  ${same}(queue.taken, 1);`;

const bare = (files) => new Project({ "package.json": {}, ...files }, { linked: false });

describe("assertsite audit, where a test checks through another file,", () => {
  it("keeps a helper on, names it, and does not fix it", async () => {
    const project = bare({
      "src/queue.js": TAKES,
      "support/index.js": 'module.exports = require("./expect");',
      "support/expect.js": `${EXPECT}\nexports.unused = (a) => { assert(a); };`,
      "test/a.js": `${testOf("../src/queue.js", 'require("../support").same')}
        require("node:assert").throws(() => require("../support").same(1, 2));`,
    });
    const before = snapshot(project, "support");
    const { status, findings, stderr } = await audit(project, "node test/a.js", { flags: ["--fix"] });
    expect([status, findings], stderr).to.deep.equal([0, { "src/queue.js:2": "work" }]);
    expect(stderr).to.include("their checks stayed on:\n  support/expect.js\n\nA release build removes 1 site,");
    expect(snapshot(project, "support")).to.deep.equal(before);
  });

  const CASES = {
    "keeps on a check that runs only when the test goes wrong": {
      "support/expect.js": `${ASSERT}exports.same = (a, b) => { if (a !== b) assert.equal(a, b); };`,
    },
    "keeps on a helper that an unused file imports too": { "support/old.js": 'require("./expect.js");' },
    "keeps on a helper that nothing imports": {
      "test/a.js": testOf("../src/queue.js", 'require(["..", "support", "expect.js"].join("/")).same'),
    },
    "judges a package's entry": { subject: "queue.js", "package.json": { exports: "./queue.js" }, "lib/a.js": "" },
    "judges a file that the product imports by an alias": {
      subject: "parts/queue.js",
      "package.json": { imports: { "#parts/*": "./parts/*.js" } },
      "index.js": 'require("#parts/queue");',
    },
    "reads past broken files that no test loads": {
      "samples/tsconfig.json": '{ "extends": "./gone.json", ',
      "samples/package.json": '{ "main": 1, "scripts": ',
      "samples/a.js": 'require("some/thing"); require("#x"); )',
    },
    "judges each file in turn if any may be the product": { subject: "queue.js" },
  };
  for (const [title, { subject = "src/queue.js", ...files }] of Object.entries(CASES)) {
    it(title, async () => {
      const common = { [subject]: TAKES, "support/expect.js": EXPECT, "test/a.js": testOf(`../${subject}`) };
      const { status, findings, stderr } = await audit(bare({ ...common, ...files }), "node test/a.js");
      expect([status, findings], stderr).to.deep.equal([1, { [`${subject}:2`]: "work" }]);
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

  it("reaches the process all the same", async () => {
    const { status, findings, stderr } = await run("NODE_OPTIONS=--no-warnings node test.js");
    expect([status, findings], stderr).to.deep.equal([1, { "b/index.js:2": "throw" }]);
  });

  it("takes the way out that it advises", async () => {
    const script = `NODE_OPTIONS="$NODE_OPTIONS --no-warnings" "${process.execPath}" test.js`;
    const { status, findings, stderr } = await run(script);
    expect([status, findings], stderr).to.deep.equal([1, { "b/index.js:2": "throw" }]);
  });

  it("gives no verdict if Node is not taken from PATH either", async () => {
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
    expect(stdout).to.match(/removes no site.*\nIt keeps 1 site by release: "keep"/);
    expect(stdout).not.to.match(/safe/i);
  });

  it("shows a finding's whole call", async () => {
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
