// The advice that `assertsite init` prints must fit the project's own tools, files and versions.
import { expect } from "chai";
import { cli, production, Project } from "./support/project.js";

const using = (devDependencies, fields) => ({ devDependencies, ...fields });

async function init(files, options) {
  const project = new Project(files, options);
  return { project, ...(await project.succeed(process.execPath, [cli, "init"])) };
}

describe("the advice of assertsite init", () => {
  describe("for a tool's config file", () => {
    const webpack = using({ webpack: "5" });
    const babel = using({ "@babel/core": "7" });
    const cases = {
      json: [
        { "package.json": webpack, "webpack.config.json": {} },
        "webpack.config.json cannot load a plugin. Move its settings into a new webpack.config.mjs",
      ],
      commonjs: [
        { "package.json": webpack, "webpack.config.js": "module.exports = {};" },
        'in webpack.config.js\n  const assertsite = require("assertsite/webpack");',
      ],
      "commonjs-export": [
        { "package.json": using({ next: "16" }), "next.config.js": "module.exports = {};" },
        '  const { withAssertsite } = require("assertsite/next");\n  module.exports = withAssertsite(nextConfig);',
      ],
      "named-in-script": [
        { "package.json": { scripts: { build: "webpack --config=config/prod.mjs" } }, "config/prod.mjs": "" },
        "in config/prod.mjs\n  import assertsite",
      ],
      "babelrc-json": [{ "package.json": babel, ".babelrc.json": {} }, "in .babelrc.json\n"],
      babelrc: [{ "package.json": babel, ".babelrc": "{}", "babel.config.bak": "" }, "in .babelrc\n"],
      "manifest-field": [{ "package.json": { ...babel, babel: {} } }, 'in the "babel" field of package.json\n'],
      "json-keys": [
        { "package.json": using({ "@swc/jest": "*", jest: "30" }, { jest: {} }) },
        '"transform": { "\\\\.[jt]sx?$": "<rootDir>/assertsite.cjs" }\nOptional: "setupFilesAfterEnv": [',
      ],
      toml: [{ "package.json": using({ wrangler: "4" }), "wrangler.toml": "" }, '\n  main = "build/worker.js"'],
      "shared-with-vite": [{ "package.json": using({ vitest: "5" }), "vite.config.ts": "" }, "in vite.config.ts\n"],
    };
    let paragraphs;

    before(async () => {
      const files = Object.entries(cases).flatMap(([folder, [ownFiles]]) =>
        Object.entries(ownFiles).map(([name, content]) => [`${folder}/${name}`, content]),
      );
      paragraphs = (await init(Object.fromEntries(files))).stdout.split("\n\n");
    });

    for (const [folder, [, expected]] of Object.entries(cases)) {
      it(`names the file and uses its syntax: ${folder}`, () => {
        expect(paragraphs.find((text) => text.includes(`(${folder}):`))).to.include(expected);
      });
    }
  });

  it("says that one tool is enough only if a package has several that build", async () => {
    const both = await init({ "package.json": using({ rollup: "4", "@babel/core": "7", mocha: "12" }) });
    expect(both.stdout).to.include("If Rollup and Babel are steps of the same build, one of them is enough.");
    const one = await init({ "package.json": using({ rollup: "4", mocha: "12" }) });
    expect(one.stdout).not.to.include("is enough");
  });

  it("ignores test fixtures, but not a source folder called fixtures", async () => {
    const helper = "export function check(ok) { if (!ok) throw new Error(); }";
    const { stdout } = await init({
      "package.json": using({ rollup: "4" }),
      "fixtures/app/package.json": using({ webpack: "5" }),
      "fixtures/app/src/check.js": helper,
      "packages/a/e2e-fixtures/package.json": using({ next: "16" }),
      "src/__fixtures__/check.js": helper,
      "src/fixtures/check.js": helper,
    });
    expect(stdout.match(/\S*fixtures\S*/g)).to.deep.equal(["./src/fixtures/check.js:"]);
    expect(stdout)
      .to.include("\nRollup: ")
      .and.not.match(/webpack|Next/);
  });

  it("offers a test guard only for a version of the runner that it supports", async () => {
    const { stdout } = await init({
      "declared/package.json": using({ jest: "^29.7.0" }),
      "installed/package.json": using({ "ts-jest": "*", jest: "*" }),
      "installed/node_modules/jest/package.json": { name: "jest", version: "29.1.0" },
      "declared/node_modules/jest/package.json": { name: "jest" },
      "old-vitest/package.json": using({ vitest: "*" }),
      "old-vitest/node_modules/vitest/package.json": { name: "vitest", version: "4.0.9" },
      "current/package.json": using({ jest: "*" }),
      "current/node_modules/jest/package.json": { name: "jest", version: "30.0.0" },
    });
    const guardLine = (folder) =>
      stdout
        .split("\n\n")
        .find((text) => text.includes(`(${folder}):`))
        .split("\n")
        .at(-1);
    expect(guardLine("declared")).to.match(/^Do not add .* needs jest 30 or later, and this project has 29\.7\.0/);
    expect(guardLine("installed")).to.match(/^Do not add .* has 29\.1\.0/);
    expect(guardLine("old-vitest")).to.match(/^Do not add .* needs vitest 4\.1 or later/);
    expect(guardLine("current")).to.match(/^Optional: setupFilesAfterEnv/);
  });

  it("gives the install command of the project's package manager", async () => {
    const { stdout } = await init({ "package.json": {}, "pnpm-lock.yaml": "" }, { linked: false });
    expect(stdout).to.include("pnpm add assertsite");
  });

  describe("about release builds", () => {
    const helper =
      'function check(ok) { if (!ok) throw new Error(); }\ncheck(process.argv.length < 0); console.log("removed");';

    it("says that nothing is removed yet, and its next step removes the calls", async () => {
      const { project, stdout } = await init({ "a.mjs": helper });
      expect(stdout).to.include("removes none of your checks yet").and.include('1. Delete "release": "keep"');
      const release = () => project.node(["--import", "assertsite/register", "a.mjs"], production);
      expect(await release()).to.include({ status: 1, stdout: "" });

      const config = project.read("assertsite.config.json").replace(', "release": "keep" }', " }");
      project.write({ "assertsite.config.json": config });
      expect(await release()).to.include({ status: 0, stdout: "removed\n" });
    });

    it("counts the kept calls if other checks are removed, and says nothing if none is kept", async () => {
      const removable = 'import assert from "node:assert"; assert(ready);';
      const mixed = await init({ "a.mjs": helper, "b.mjs": removable });
      expect(mixed.stdout).to.include("still keeps the 1 call").and.not.include("removes none");
      expect((await init({ "b.mjs": removable })).stdout).not.to.include('"release": "keep"');
    });
  });
});
