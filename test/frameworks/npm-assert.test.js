// Bundlers put npm's `assert` in the place of Node's.
import path from "node:path";
import { expect } from "chai";
import { install } from "../../scripts/install.js";
import plugin from "assertsite/esbuild";
import esbuild from "esbuild";
import { Project, repository } from "../support/project.js";
import { expectScan } from "../support/scan.js";

const SOURCE = `import assert from "assert";
const size = 2;
for (const action of [() => assert(size > 3), () => assert.equal(size, 3, "odd"), () => assert.deepEqual([size], [3])]) {
  try { action(); } catch (error) {
    console.log(error instanceof assert.AssertionError, error.failure.site.expression, /main.js:3:\\d+\\n[^]*size += 2/.test(error.stack));
  }
}
assert.equal(size, "2");`;

for (const version of [1, 2]) {
  it(`npm's assert ${version} gets its site and report`, async () => {
    const modules = install(path.join(repository, "test/frameworks/neighbours"));
    const project = new Project({ "main.js": SOURCE });
    const build = (plugins) =>
      esbuild.build({
        absWorkingDir: project.root,
        entryPoints: ["main.js"],
        outfile: "out.cjs",
        bundle: true,
        alias: { assert: path.join(modules, `assert-${version}`) },
        sourcemap: true,
        plugins,
      });
    await build([plugin()]);
    expect((await project.node(["out.cjs"])).output).to.equal(
      'true size > 3 true\ntrue assert.equal(size, 3, "odd") true\ntrue assert.deepEqual([size], [3]) true\n',
    );
    await expectScan(project, "debug", ["out.cjs"]);
    await build([plugin({ mode: "release", adopt: ["node:assert"] })]);
    await expectScan(project, "release", ["out.cjs"]);
    await build([]);
    await expectScan(project, "untransformed", ["out.cjs"]);
  }).timeout(600_000);
}
