// The pages in docs/reference/ are generated from the table of commands and the catalogue of diagnostics.
import path from "node:path";
import { expect } from "chai";
import { Project, repository } from "./support/project.js";
import { read } from "./support/recipes.js";

describe("the generated reference pages", () => {
  const project = new Project({});
  before(() => project.succeed(process.execPath, [path.join(repository, "scripts/docs.js"), project.root]));

  for (const page of ["commands.md", "diagnostics.md"]) {
    it(`${page} is current`, () => {
      expect(read(`docs/reference/${page}`), "Run `npm run docs`").to.equal(project.read(page));
    });
  }

  it("gives each diagnostic its own code, in lower case with hyphens", () => {
    const codes = Array.from(project.read("diagnostics.md").matchAll(/^## `(.*)`$/gm), ([, code]) => code);
    expect(codes).to.include.members(["side-effect", "unknown-flag"]);
    expect(codes.filter((code, index) => codes.indexOf(code) !== index)).to.deep.equal([]);
    expect(codes.filter((code) => !/^[a-z]+(-[a-z]+)*$/.test(code))).to.deep.equal([]);
  });
});
