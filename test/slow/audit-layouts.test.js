// `assertsite audit` on projects whose tests run code that is not simply the sources under the root.
import { expect } from "chai";
import { audit } from "../support/audit.js";
import { Project } from "../support/project.js";

const VALIDATES = 'const assert = require("node:assert");\nexports.check = (n) => { assert(n > 0); };';
const expectsRefusal = (module) => `require("node:assert").throws(() => require("${module}").check(-5));`;

describe("assertsite audit, in a package whose only removable checks are outside its root,", () => {
  const monorepo = (module) =>
    new Project(
      {
        "core/index.js": VALIDATES,
        "api/package.json": {},
        "api/index.js": `module.exports = require("${module}");`,
        "api/test/a.js": expectsRefusal("../index.js"),
      },
      { linked: false },
    );

  it("finds the check that the tests need in a workspace package", async () => {
    const project = monorepo("@acme/core");
    project.link("node_modules/@acme/core", project.path("core"));
    const { status, findings, stderr } = await audit(project, "node test/a.js", { cwd: "api" });
    expect([status, findings], stderr).to.deep.equal([1, { "../core/index.js:2": "throw" }]);
  });

  it("finds the check that the tests need in a file that is imported by its path", async () => {
    const { status, findings, stderr } = await audit(monorepo("../core/index.js"), "node test/a.js", { cwd: "api" });
    expect([status, findings], stderr).to.deep.equal([1, { "../core/index.js:2": "throw" }]);
  });
});

describe("assertsite audit, where the tests run output that was built without a plugin,", () => {
  /** The test also runs a check from the sources, so the audit has something that it could call safe. */
  async function auditOutput(files, esbuildFlags) {
    const project = new Project({
      "package.json": {},
      "src/unit.js": VALIDATES,
      "test/a.js": `require("../src/unit.js").check(1); ${expectsRefusal("../dist/lib.js")}`,
      ...files,
    });
    const output = ["--outfile=dist/lib.js", "--format=cjs", "--platform=node"];
    await project.succeed("esbuild", ["src/lib.mjs", ...output, ...esbuildFlags]);
    return audit(project, "node test/a.js");
  }

  const checksWith = (module) => `import { assert } from "${module}";\nexport function check(n) { assert(n > 0); }`;
  const BUILT_IN = { "src/lib.mjs": checksWith("assertsite") };
  const CASES = {
    "a bundle has a copy of the built-in assert": [BUILT_IN, ["--bundle", "--minify", "--sourcemap"]],
    "a bundle without a source map has that copy": [BUILT_IN, ["--bundle", "--minify"]],
    "a bundle has a copy of an adopted function": [
      {
        "assertsite.config.json": { adopt: ["node:assert", { module: "./src/checks.mjs", names: ["assert"] }] },
        "src/checks.mjs": 'export function assert(ok) { if (!ok) throw new Error("no"); }',
        "src/lib.mjs": checksWith("./checks.mjs"),
      },
      ["--bundle", "--sourcemap"],
    ],
    "include does not match the output": [
      { ...BUILT_IN, "assertsite.config.json": { include: ["src"] } },
      ["--sourcemap"],
    ],
  };

  for (const [name, [files, esbuildFlags]] of Object.entries(CASES)) {
    it(`gives no verdict if ${name}`, async () => {
      const { status, stderr } = await auditOutput(files, esbuildFlags);
      expect(stderr).to.match(/cannot be switched off: dist.lib\.js.*\[audit-cannot-switch\]/);
      expect(status).to.equal(2);
    });
  }

  it("still judges a bundle that imports its assert function", async () => {
    const { status, findings, stderr } = await auditOutput(BUILT_IN, [
      "--bundle",
      "--packages=external",
      "--sourcemap",
    ]);
    expect([status, findings], stderr).to.deep.equal([1, { "src/lib.mjs:2": "throw" }]);
  });
});
