import path from "node:path";
import { expect } from "chai";
import { install } from "../../scripts/install.js";
import { cli, Project, repository } from "../support/project.js";

describe("a package that is published as compiled CommonJS", () => {
  it("init adopts recast's asserts, and list then finds 67 calls of tiny-invariant and 15 of ast-types", async () => {
    const modules = install(path.join(repository, "test/packages/recast"));
    const project = new Project().copy(path.join(modules, "recast/lib"), "lib");
    await project.succeed(process.execPath, [cli, "init"]);
    const { stdout, stderr } = await project.succeed(process.execPath, [cli, "list", "--json"]);
    expect([JSON.parse(stdout).sites.length, stderr]).to.deep.equal([67 + 15, ""]);
  }).timeout(600_000);
});
