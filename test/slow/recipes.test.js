// Runs the README's example and the set-up recipes in docs/setup, with the files and commands that those pages show.
import { expect } from "chai";
import { namesUnder, production, Project } from "../support/project.js";
import { blocksIn, read, recipes, squeezed } from "../support/recipes.js";

const createProject = (files) => new Project({ "package.json": { type: "module" }, ...files }).linkCommand();

describe("the README", () => {
  const [, source, report, release, config] = blocksIn(read("README.md")).map(({ code }) => code);
  const [babelLine, tsconfigLine] = config.trim().split("\n");
  const main =
    'import { take } from "./cart.js";\ntry { take(new Map([["A-1", 3]]), "A-1", 5); } catch (error) { console.log(`${error}`); }';

  for (const command of ["babel src -x .ts -d dist", "tspc", "assertsite tsc"]) {
    it(`shows what ${command} really gives`, async () => {
      const project = createProject({
        "src/cart.ts": source,
        "src/main.ts": main,
        "babel.config.json": `{ "presets": ["@babel/preset-typescript"], ${babelLine} }`,
        "tsconfig.json": `{ "compilerOptions": { "module": "nodenext", "rootDir": "src", "outDir": "dist", ${tsconfigLine} } }`,
      });
      await project.succeed(command, [], { shell: true });
      expect((await project.node(["dist/main.js"])).output).to.equal(report);
      await project.succeed(command, [], { ...production, shell: true });
      expect(squeezed(project.read("dist/cart.js"))).to.equal(squeezed(release));
    });
  }
});

describe("the set-up recipes", () => {
  const CHECK =
    'import { assert } from "assertsite";\nexport function check(n: number) {\n  assert(n > 1, "too small");\n}\n';
  const REPORT = /too small\n\s+src\/check\.[jt]s:3:3 in check\n\s+n > 1\n\s+n = 1/;
  const TEST_IMPORTS = { "node:test": 'import { it } from "node:test";', Vitest: 'import { it } from "vitest";' };

  function filesFor(title, recipe) {
    const extension = /\.ts\b|tsconfig\.json/.test(
      blocksIn(recipe)
        .map(({ code }) => code)
        .join(),
    )
      ? "ts"
      : "js";
    const module = title.includes("ts-jest") ? "commonjs" : "preserve";
    const test = `${TEST_IMPORTS[title] ?? ""}\nimport { check } from "../src/check${title.includes("Jest") ? "" : ".js"}";\nit("swallows", () => { try { check(1); } catch {} });`;
    return {
      [`src/check.${extension}`]: extension === "ts" ? CHECK : CHECK.replace(": number", ""),
      [`src/main.${extension}`]: 'import { check } from "./check.js";\ncheck(1);\nconsole.log("went on");',
      "index.html": '<script type="module" src="/src/main.js"></script>',
      "tsconfig.json": {
        compilerOptions: { module, rootDir: "src", outDir: "dist", skipLibCheck: true },
        include: ["src"],
      },
      ...(recipe.includes("# test") && { [`test/a.test.${extension}`]: `// @ts-nocheck\n${test}` }),
    };
  }

  /** Runs the main file that a command has built. Vite's output expects a page. */
  function runBuilt(project) {
    const main = namesUnder(project.path("dist")).find((name) => /(main|index-.*)\.js$/.test(name));
    const page = "globalThis.document = { createElement: () => ({ relList: { supports: () => true } }) };";
    return project.node(["-e", `${page} import("./dist/${main}")`]);
  }

  for (const { title, text: recipe, files, commands, testedIn } of recipes) {
    // A recipe with a "tested in" mark needs other tools, and test/frameworks runs it.
    for (const { command, kind } of testedIn ? [] : commands) {
      it(`${title}: ${kind}`, async () => {
        const project = createProject({ ...filesFor(title, recipe), ...files });
        let result = await project.shell(command.replace("npx ", ""));
        if (!command.includes("assertsite/register") && kind !== "test") {
          expect(result.status, result.output).to.equal(0);
          result = await runBuilt(project);
        }
        expect(result.output).to.match(kind === "release" ? /^went on\n$/ : REPORT);
        expect(result.status).to.equal(kind === "release" ? 0 : 1);
      });
    }
  }
});
