import { expect } from "chai";
import { production, Project } from "../support/project.js";
import { recipeFor } from "../support/recipes.js";

describe("ts-jest's cache", () => {
  it("follows the mode and the configuration", async () => {
    const project = new Project({
      ...recipeFor("Jest with ts-jest").files,
      "package.json": { type: "module" },
      "tsconfig.json": { compilerOptions: { module: "commonjs", isolatedModules: true } },
      "check.ts": 'import { assert } from "assertsite";\nexport const check = (n: number) => assert(n > 1);',
      "a.test.ts": 'import { check } from "./check";\nit("checks", () => check(1));',
    });
    const jest = (how) => project.run("jest", ["--cacheDirectory", "cache"], how);
    expect((await jest()).output).to.include("n = 1");
    expect((await jest(production)).status).to.equal(0);
    project.write({ "assertsite.config.json": { values: false } });
    expect((await jest()).output)
      .to.include("check.ts:2:37")
      .and.not.include("n = 1");
  });
});
