// Each example in docs/checks.md is followed by its report.
import { expect } from "chai";
import { execute } from "./support/execute.js";
import { mainIntegrations } from "./support/integrations.js";
import { Project } from "./support/project.js";
import { blocksIn, read } from "./support/recipes.js";

describe("docs/checks.md", () => {
  const project = new Project();
  const file = project.path("example.js");
  // A block that starts with a file's name is a recipe, which test/packages/front-end.test.js runs.
  const blocks = blocksIn(read("docs/checks.md")).filter(({ code }) => !/^\/\/ \S+\n/.test(code));

  it("has a report after each example", () => {
    expect(blocks.map(({ language }) => language).join(" ")).to.match(/^js text( js text)+$/);
  });

  for (const [index, { language, code }] of blocks.entries()) {
    if (language !== "js") continue;
    it(`shows what every integration gives for ${code.trim().split("\n").at(-1)}`, async () => {
      // The import comes last, so that the example keeps its line numbers.
      const source = `${code}import { assert } from "assertsite";`;
      for (const [name, compile] of Object.entries(mainIntegrations)) {
        const compiled = await compile(source, file, { root: project.root, mode: "debug" });
        const error = await execute(compiled, file).catch((thrown) => thrown);
        expect(`${error}\n`, name).to.equal(blocks[index + 1].code);
      }
    });
  }
});
