// Runs the manual's examples and checks its links. The README and the set-up recipes are in slow/recipes.test.js.
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { asText, withBabel } from "./support/integrations.js";
import { Project, repository } from "./support/project.js";
import { blocksIn, read, squeezed } from "./support/recipes.js";

const createProject = (files) => new Project({ "package.json": { type: "module" }, ...files }).linkCommand();

describe("the manual", () => {
  const exampleIn = (page) => blocksIn(read(`docs/${page}.md`)).find(({ language }) => language === "js").code;

  it("testing: the example passes", async () => {
    const project = createProject({ "test/example.js": exampleIn("testing") });
    const { stdout } = await project.succeed("mocha", [
      "--require",
      "assertsite/register",
      "--require",
      "assertsite/mocha",
    ]);
    expect(stdout).to.include("3 passing");
  });

  it("listeners: the example prints what it says", async () => {
    const code = exampleIn("listeners");
    expect((await createProject({ "a.js": code }).node(["a.js"])).output).to.equal(
      `${/prints "(.*)"/.exec(code)[1]}\n`,
    );
  });

  it("non-null: the example gives its report", async () => {
    const [, source, report] = blocksIn(read("docs/non-null.md")).map(({ code }) => code);
    const project = createProject({ "package.json": { type: "module" } });
    const { code } = withBabel(`${source}restock("B-2");`, project.path("src/stock.ts"), {
      root: project.root,
      adopt: ["x!"],
    });
    expect((await project.write({ "a.js": code }).node(["a.js"])).stderr).to.include(report);
  });

  it("options: the adopt list is accepted and used", () => {
    const adopt = new Function(`${exampleIn("options")} return adopt;`)();
    const source =
      'import { ok } from "devlop"; import { assert } from "@/lib/checks"; import keep from "tiny-invariant"; ok(1); assert(2); keep(3);';
    expect(squeezed(asText(source, "a.js", { adopt, mode: "release" }).code)).to.equal(
      'import keep from "tiny-invariant"; keep(3);',
    );
  });

  it("release: all three answers to the warning do what they say", () => {
    const { code, warnings } = withBabel(
      `import { assert, invariant, verify } from "assertsite";\n${exampleIn("release")}`,
      "a.js",
      { mode: "release" },
    );
    expect(squeezed(code)).to.match(
      /; void \(!\(await guard.admit\(user\)\) && \S+violated\("\w+"\)\); queue.shift\(\);$/,
    );
    expect(warnings).to.deep.equal([]);
  });

  it("has no broken link", () => {
    const pages = fs
      .readdirSync(path.join(repository, "docs"), { recursive: true })
      .filter((name) => name.endsWith(".md"));
    for (const page of ["README.md", "CONTRIBUTING.md", ...pages.map((name) => `docs/${name}`)]) {
      for (const [link, file, anchor] of read(page)
        .replace(/`[^`\n]*`/g, "")
        .matchAll(/\]\(([^)#]*)(?:#([^)]*))?\)/g)) {
        const text = read(file ? path.join(path.dirname(page), file) : page);
        const anchors = [...text.matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
          heading
            .toLowerCase()
            .replace(/[^\w -]/g, "")
            .replaceAll(" ", "-"),
        );
        if (anchor) expect(anchors, `${page}: ${link}`).to.include(anchor);
      }
    }
  });
});
