// `assertsite audit` on find-my-way, a router whose asserts are all input validation. Its package includes its tests.
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { install } from "../../scripts/install.js";
import { audit, snapshot } from "../support/audit.js";
import { production, Project, repository } from "../support/project.js";

/** The needed lines of index.js. Three more sites fail in a test, but without them later code throws instead. */
const VALIDATION = [71, 131, 132, 133, 135, 140, 162, 163, 260, 430, 538, 540, 575];

/** This file changes the prototypes of built-ins, and so needs a process of its own. */
const ISOLATED_TEST = "for-in-loop.test.js";

describe("find-my-way", () => {
  it("is audited in at most 40 runs, and passes its tests as a release and an observed build after --fix", async () => {
    const modules = install(path.join(repository, "test/packages/find-my-way"));
    const project = new Project({}, { linked: false }).copy(path.join(modules, "find-my-way"));
    project.link("node_modules", modules);
    // The files are loaded into one process, which is much faster than a process for each. url-sanitizer is left out
    // of the audit, because two of its tests measure time.
    const names = fs
      .readdirSync(project.path("test"))
      .filter((name) => name.endsWith(".test.js") && name !== ISOLATED_TEST);
    const expectsErrors = (name) => /throws|catch/.test(project.read(`test/${name}`)) && !name.startsWith("url-san");
    const loading = (some) => some.map((name) => `require("./${name}");`).join("\n");
    project.write({ "test/all.js": loading(names), "test/some.js": loading(names.filter(expectsErrors)) });
    const register = path.join(repository, "dist/register/index.cjs");
    const release = (...files) =>
      project.node(["--require", register, "--test", "--test-reporter=tap", ...files], production);
    expect((await release("test/some.js")).stdout).to.include("# fail 25\n");

    const { status, sites, runs, output } = await audit(project, "node test/some.js", { flags: ["--fix"] });
    expect(status, output).to.equal(0);
    expect(runs).to.be.at.most(40);
    const needed = sites.filter(({ finding }) => finding === "throw" || finding === "work");
    expect(needed.map(({ file, line, finding }) => `${file}:${line} ${finding}`)).to.deep.equal(
      VALIDATION.map((line) => `index.js:${line} throw`),
    );

    const fixed = snapshot(project);
    expect(await audit(project, "node test/some.js", { flags: ["--fix"] })).to.include({ status: 0, runs: 7 });
    expect(snapshot(project)).to.deep.equal(fixed);

    const { stdout } = await release("test/all.js", `test/${ISOLATED_TEST}`);
    expect(stdout).to.include("# pass 560\n# fail 0\n");

    const runtime = JSON.stringify(path.join(repository, "dist/runtime/index.cjs"));
    project.write({
      "assertsite.config.json": { observe: true },
      "test/observed.js": `require(${runtime}).observe(({ failure }) => console.log("heard", failure.fatal));\nrequire("./all.js");`,
    });
    const observed = await release("test/observed.js", `test/${ISOLATED_TEST}`);
    expect(observed.stdout).to.include("# pass 560\n# fail 0\n").and.include("heard true");
  }).timeout(900_000);
});
