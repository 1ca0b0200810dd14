// What is written on Windows means the same on every system.
import { expect } from "chai";
import { asText, sitesIn } from "./support/integrations.js";
import { cli, Project } from "./support/project.js";

const FAILS = 'import { assert } from "assertsite";\nassert(!process);\nconsole.log("went on");\n';

describe("a variable with a space at its end", () => {
  const project = new Project({ "a.mjs": FAILS });
  const run = (env) => project.node(["--import", "assertsite/register", "a.mjs"], { env });

  it("gives a release build", async () => {
    expect((await run({ NODE_ENV: "production " })).output).to.equal("went on\n");
  });

  it("chooses the listener", async () => {
    const { stdout, stderr } = await run({ ASSERTSITE_ON_FAILURE: "log " });
    expect(stdout).to.equal("went on\n");
    expect(stderr).to.include("a.mjs:2:1");
  });
});

describe("an adopted file", () => {
  const project = new Project({ "lib/checks.js": 'export { assert } from "assertsite";' });
  function countSites(module, specifier) {
    const options = { root: project.root, adopt: [{ module, reexports: "assertsite" }] };
    return sitesIn([asText(`import { assert } from "${specifier}"; assert(a);`, project.path("a.js"), options)]).length;
  }

  it("may be named with backslashes", () => {
    for (const module of [".\\lib\\checks.js", "./lib\\checks", "..\\app\\lib\\checks.js"])
      expect(countSites(module, "./lib/checks.js"), module).to.equal(1);
  });

  it("is found in another letter case only if the file system ignores case", () => {
    expect(countSites("./lib/checks.js", "./lib/Checks.js")).to.equal(project.has("lib/Checks.js") ? 1 : 0);
  });
});

describe("list", () => {
  it("takes paths and globs with backslashes", async () => {
    const project = new Project({ "src/a.js": FAILS, "src/[id]/b.js": FAILS, "c.js": FAILS });
    for (const [path, file] of [
      ["src\\*.js", "src/a.js"],
      [project.path("src\\{a,z}.js"), "src/a.js"],
      [".\\src\\[id]", "src/[id]/b.js"],
    ]) {
      const { stdout } = await project.succeed("node", [cli, "list", "--json", path]);
      expect(
        JSON.parse(stdout).sites.map((site) => site.file),
        path,
      ).to.deep.equal([file]);
    }
  });
});
