// The manual's examples are run, so that they cannot drift.
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { asText, withBabel } from "./support/integrations.js";
import { namesUnder, production, Project, repository } from "./support/project.js";
import { blocksIn, read, recipes } from "./support/recipes.js";

const squeezed = (code) =>
  code
    .replace(/\/\/.*/g, "")
    .replace(/\s+/g, " ")
    .trim();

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
    if (testedIn) it(`${title}: is run by ${testedIn}`, () => expect(read(testedIn)).to.include(title));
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

describe("the other pages", () => {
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

  it("every link leads somewhere", () => {
    const pages = fs
      .readdirSync(path.join(repository, "docs"), { recursive: true })
      .filter((name) => name.endsWith(".md"));
    for (const page of ["README.md", ...pages.map((name) => `docs/${name}`)]) {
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
