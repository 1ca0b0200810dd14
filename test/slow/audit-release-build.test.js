// The audit's last run, which is on a real release build, and the projects for which the audit runs no tests at all.
import { expect } from "chai";
import { audit } from "../support/audit.js";
import { Project } from "../support/project.js";

const ASSERT = 'const assert = require("node:assert");\n';
const CHECKS = `${ASSERT}exports.check = (n) => { assert(n > 0); };`;
const TEST = "node test/a.js";

const FORBIDS = {
  "package.json": {},
  "src/pay.js": `const { invariant } = require("assertsite");
    exports.Forbidden = class Forbidden extends Error {};
    exports.open = (paid) => { invariant(paid, new exports.Forbidden()); };`,
  "test/a.js": `${ASSERT}const { open, Forbidden } = require("../src/pay.js");
    assert.throws(() => open(false), Forbidden, "the error was not a Forbidden");`,
};

describe("assertsite audit, on the real release build,", () => {
  it('says "Not safe" and quotes the output if a test needs an error that messages: "drop" removes', async () => {
    const project = new Project({ ...FORBIDS, "assertsite.config.json": { messages: "drop" } });
    const { status, findings, stderr } = await audit(project, TEST);
    expect([status, findings], stderr).to.deep.equal([1, {}]);
    expect(stderr).to.match(/\| .*the error was not a Forbidden[^]*Not safe: the tests fail on a real release build/);
  });

  it('says "Safe" for the same test if messages are kept', async () => {
    const project = new Project({ ...FORBIDS, "src/other.js": CHECKS });
    project.write({ "test/a.js": `${FORBIDS["test/a.js"]} require("../src/other.js").check(1);` });
    const { status, stderr } = await audit(project, TEST);
    expect(stderr).to.match(/on a real release build: passes[^]*\nSafe as far as/);
    expect(status).to.equal(0);
  });

  it("does not call a fix a success if the tests still fail", async () => {
    const project = new Project({ ...FORBIDS, "src/other.js": CHECKS });
    project.write({ "test/a.js": `${FORBIDS["test/a.js"]} assert.throws(() => require("../src/other.js").check(0));` });
    const { status, stderr } = await audit(project, TEST, { flags: ["--fix", "--messages", "drop"] });
    expect(stderr).to.match(/added the keep comment[^]*Not safe: the tests fail on a real release build/);
    expect(status).to.equal(1);
  });

  for (const [runner, command, wrap] of [
    ["Node", "node a.test.js", (body) => body],
    ["Jest", "jest", (body) => `it("reads", () => { ${body} });`],
  ]) {
    it(`attaches an observer if observe is set, under ${runner}`, async () => {
      // An observed condition is evaluated only while an observer is attached.
      const project = new Project({
        "package.json": {},
        "assertsite.config.json": { observe: true },
        "lib.js": `${ASSERT}exports.check = (job) => { assert(job.isReady); };`,
        "a.test.js": wrap(`let reads = 0;
          require("./lib.js").check({ get isReady() { return ++reads; } });
          require("node:fs").writeFileSync("reads-in-last-run", String(reads));`),
      });
      const { status, stderr } = await audit(project, command);
      expect(stderr).to.match(/on a real release build: passes .*\n\d+ runs/);
      expect([status, project.read("reads-in-last-run")]).to.deep.equal([0, "1"]);
    });
  }

  const BUNDLES = {
    "package.json": {},
    "src/lib.mjs": `import assert from "node:assert";
      export function check(n) {
        // assertsite-keep
        assert(n > 0);
        assert(n < 9);
      }`,
    "build.mjs": `import assertsite from "assertsite/esbuild";
      import { build } from "esbuild";
      await build({ entryPoints: ["src/lib.mjs"], outfile: "dist/lib.mjs", plugins: [assertsite()] });`,
    "test/a.mjs": `import { throws } from "node:assert";
      import { check } from "../dist/lib.mjs";
      check(1);
      throws(() => check(0));`,
  };

  it("does not transform a bundler's release output again, and says that this output is left behind", async () => {
    const project = new Project({ ...BUNDLES, "test.sh": "node build.mjs && node test/a.mjs" });
    const { status, stderr } = await audit(project, "sh test.sh");
    expect(stderr).to.match(/left a release build in dist.lib\.mjs[^]*\nSafe as far as/);
    expect(status).to.equal(0);
    expect(project.read("dist/lib.mjs")).to.include("n > 0").and.not.include("n < 9").and.not.include("keep");
  });

  it("gives no verdict if the command reuses the build of an earlier run", async () => {
    const project = new Project({ ...BUNDLES, "test.sh": "[ -d dist ] || node build.mjs; node test/a.mjs" });
    const { status, stderr } = await audit(project, "sh test.sh");
    expect(stderr).to.match(/did not build src.lib\.mjs again.*\[audit-cannot-switch\]/);
    expect(status).to.equal(2);
  });

  it("gives no verdict if a compiler has dropped a keep comment that the tests need", async () => {
    const project = new Project(BUNDLES);
    await project.succeed("esbuild", ["src/lib.mjs", "--outfile=dist/lib.mjs", "--sourcemap"]);
    const { status, stderr } = await audit(project, "node test/a.mjs");
    expect(stderr).to.match(/dropped the keep comments from dist.lib\.mjs.*\[audit-cannot-switch\]/);
    expect(status).to.equal(2);
  });
});

describe("assertsite audit, where a release build removes nothing,", () => {
  const LEAVES_MARK = 'require("node:fs").writeFileSync("ran", "");';

  it("runs no tests, and still lists the sites in its JSON", async () => {
    const project = new Project({ ...FORBIDS, "test/a.js": LEAVES_MARK });
    const { status, sites, stderr } = await audit(project, TEST);
    expect([status, sites.map(({ kind }) => kind), project.has("ran")]).to.deep.equal([0, ["invariant"], false]);
    expect(stderr).to.include("removes nothing").and.not.match(/safe/i);
  });

  it("runs no tests if the only checks are non-null assertions", async () => {
    const project = new Project({
      "src/a.ts": "export const first = (all: string[]) => all[0]!;",
      "test/a.js": LEAVES_MARK,
    });
    const { status, stderr } = await audit(project, TEST, { flags: ["--adopt", "x!"] });
    expect([status, project.has("ran")], stderr).to.deep.equal([0, false]);
    expect(stderr).to.include("removes nothing");
  });

  it("runs no tests, and advises the adopt option, if only the tests have checks", async () => {
    const project = new Project({ "test/a.js": `${ASSERT}assert(process.pid); ${LEAVES_MARK}` });
    const { status, stderr } = await audit(project, TEST);
    expect([status, project.has("ran")]).to.deep.equal([2, false]);
    expect(stderr).to.match(/"adopt" option.*\[audit-no-checks\]/);
  });

  it("does run the tests if a workspace has a config file of its own", async () => {
    const project = new Project({
      "package.json": {},
      "a/assertsite.config.json": { adopt: [{ module: "./must.js", names: ["must"] }] },
      "a/must.js": "exports.must = (ok) => { if (!ok) throw new Error(); };",
      "a/lib.js": 'const { must } = require("./must.js");\nexports.check = (n) => { must(n > 0); };',
      "a/test/a.js": `${ASSERT}assert.throws(() => require("../lib.js").check(0));`,
      "test.sh": "cd a && node test/a.js",
    });
    const { status, findings, stderr } = await audit(project, "sh test.sh");
    expect([status, findings], stderr).to.deep.equal([1, { "a/lib.js:2": "throw" }]);
  });
});
