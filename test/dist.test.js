// Checks the built package: its entry points, its size, and how its files load each other.
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { entryPoints } from "../scripts/entry-points.js";
import { Project, repository } from "./support/project.js";

const dist = path.join(repository, "dist");
const { exports: exportMap } = JSON.parse(fs.readFileSync(path.join(repository, "package.json"), "utf8"));

const builtFiles = () =>
  fs
    .readdirSync(dist, { recursive: true })
    .map((name) => path.join(dist, name))
    .filter((file) => fs.statSync(file).isFile());

const declarationsOf = (file) => file.replace(/\.([cm])js$/, ".d.$1ts");

/** The built files that `file` imports or requires. */
function dependenciesOf(file) {
  const loads = fs.readFileSync(file, "utf8").matchAll(/(?:from |import |require\(|url\)\()"(\.[^"]+\.[cm]js)"/g);
  const files = Array.from(loads, ([, specifier]) => path.resolve(path.dirname(file), specifier));
  // A text such as `require("./a.cjs")` in a message or a comment names no built file.
  return (/\.d\.[cm]ts$/.test(file) ? files.map(declarationsOf) : files).filter((found) => fs.existsSync(found));
}

function reachableFrom(files) {
  const reached = new Set(files);
  for (const file of reached) for (const dependency of dependenciesOf(file)) reached.add(dependency);
  return reached;
}

describe("dist/", () => {
  it("takes at most 1.5 MB", () => {
    const bytes = builtFiles().reduce((sum, file) => sum + fs.statSync(file).size, 0);
    expect(bytes).to.be.at.most(1_500_000);
  });

  it("has no file that cannot be reached from an entry point", () => {
    const roots = entryPoints.flatMap(({ name, loadedWith, hasTypes }) => {
      const file = path.join(dist, `${name}.${loadedWith === "import" ? "mjs" : "cjs"}`);
      return hasTypes ? [file, declarationsOf(file)] : [file];
    });
    const reached = reachableFrom(roots);
    // Jest loads `__mocks__/a.cjs` in place of `a.cjs`.
    const isReached = (file) => reached.has(file.replace(`__mocks__${path.sep}`, ""));
    expect(builtFiles().filter((file) => !isReached(file))).to.deep.equal([]);
  });

  it("has no CommonJS files that require each other in a cycle", () => {
    const isInCycle = (file) => reachableFrom(dependenciesOf(file)).has(file);
    expect(builtFiles().filter((file) => file.endsWith(".cjs") && isInCycle(file))).to.deep.equal([]);
  });

  // Node 20.12 cannot require an ES module. On later versions, this flag restores that limit.
  const asOnOldestNode = process.features.require_module ? ["--no-experimental-require-module"] : [];

  it("gives `import` and `require` the very same exports of each tool", async () => {
    const tools = Object.entries(exportMap)
      .filter(([, target]) => target.require && !/^\.\/dist\/(runtime|testing)\//.test(target.require))
      .map(([subpath]) => path.posix.join("assertsite", subpath));
    const project = new Project({
      "main.mjs": `import { deepStrictEqual } from "node:assert";
        import { createRequire } from "node:module";
        for (const name of ${JSON.stringify(tools)}) {
          const required = createRequire(import.meta.url)(name);
          const isOnlyDefault = typeof required === "function" || name === "assertsite/eslint";
          const expected = isOnlyDefault ? { default: required } : { ...required };
          deepStrictEqual({ ...(await import(name)) }, Object.fromEntries(Object.entries(expected)), name);
          console.log(name);
        }`,
    });
    const { stdout } = await project.succeed(process.execPath, [...asOnOldestNode, "main.mjs"]);
    expect(stdout).to.include("assertsite/vite\n").and.include("assertsite/transform\n");
  });

  it("runs a command without requiring a library that is only an ES module", async () => {
    const command = [path.join(dist, "cli/index.mjs"), "run", "--", "node", "a.cjs"];
    const project = new Project({ "a.cjs": 'require("assertsite").assert(true);\nconsole.log("ran");' });
    expect((await project.succeed(process.execPath, [...asOnOldestNode, ...command])).stdout).to.equal("ran\n");
  });
});

describe("the sources", () => {
  it("run the Node hook without dist/", async () => {
    const project = new Project({
      "a.cjs": `try { require("assertsite").assert(1 > 2); } catch (error) { console.log(error.failure.site.line); }
        console.log(Object.keys(require.cache).filter((file) => file.startsWith(${JSON.stringify(dist)})));`,
    });
    const loadSources = new URL("../scripts/load-sources.js", import.meta.url);
    const hook = new URL("../register/index.ts", import.meta.url);
    const args = ["--import", loadSources.href, "--import", hook.href, "a.cjs"];
    expect((await project.succeed(process.execPath, args)).stdout).to.match(/^1\n\[\]\n$/);
  });
});
