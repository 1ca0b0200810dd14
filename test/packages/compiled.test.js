import path from "node:path";
import { expect } from "chai";
import { install } from "../../scripts/install.js";
import { cli, Project, repository } from "../support/project.js";

describe("a package that is published as compiled CommonJS", () => {
  it("init adopts recast's tiny-invariant, and list then finds all 67 calls", async () => {
    const modules = install(path.join(repository, "test/packages/recast"));
    const project = new Project().copy(path.join(modules, "recast/lib"), "lib");
    await project.succeed(process.execPath, [cli, "init"]);
    const { stdout, stderr } = await project.succeed(process.execPath, [cli, "list", "--json"]);
    expect([JSON.parse(stdout).sites.length, stderr]).to.deep.equal([67, ""]);
  }).timeout(600_000);
});
