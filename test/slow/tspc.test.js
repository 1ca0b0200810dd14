import { expect } from "chai";
import { asText } from "../support/integrations.js";
import { production, Project } from "../support/project.js";

const ENTRY = { transform: "assertsite/ts-transformer" };
const check = (name) =>
  `import { assert } from "assertsite";\nexport function ${name}(n: number) { assert(n > 0, "${name} failed"); }\n`;

function tsconfig(options = {}, entry = {}) {
  const base = {
    target: "es2022",
    module: "nodenext",
    strict: true,
    rootDir: "src",
    outDir: "dist",
    types: [],
    lib: ["es2022"],
  };
  return {
    compilerOptions: { ...base, skipLibCheck: true, plugins: [{ ...ENTRY, ...entry }], ...options },
    include: ["src"],
  };
}

const MAIN = `import { assert, defined, AssertionError, type Failure } from "assertsite";
declare const console: { log(...parts: unknown[]): void };
declare global { namespace JSX { interface IntrinsicElements { b: object } } }
const React = { createElement: (...parts: unknown[]) => parts };
const marked = (..._: unknown[]): any => {};
const enum Limit { Low = 1 }
@marked
export class Store {
  @marked size = defined(1);
  @marked take(count: number | undefined) {
    assert(count !== undefined && count > Limit.Low);
    return <b>{count.toFixed()}</b>;
  }
}
try { console.log(new Store().take(1)); } catch (error) {
  const { site }: Failure = (error as AssertionError).failure;
  console.log(error instanceof AssertionError, site?.file, site?.line, site?.function);
}
`;

describe("tspc", () => {
  for (const [name, type, options] of [
    ["CommonJS", "commonjs", {}],
    [
      "CommonJS with isolatedModules and legacy decorators",
      "commonjs",
      { isolatedModules: true, experimentalDecorators: true, emitDecoratorMetadata: true },
    ],
    ["ES modules", "module", {}],
    ["ES modules with verbatimModuleSyntax", "module", { verbatimModuleSyntax: true }],
  ]) {
    it(`builds TSX and decorators as ${name}, with the same declarations`, async () => {
      const project = new Project({
        "package.json": { type },
        "tsconfig.json": tsconfig({ jsx: "react", declaration: true, ...options }),
        "src/main.tsx": MAIN,
      });
      await Promise.all([
        project.succeed("tspc", ["--outDir", "debug"]),
        project.succeed("tspc", ["--outDir", "release"], production),
        project.succeed("tsc", ["--outDir", "plain"]),
      ]);
      expect((await project.node(["debug/main.js"])).output).to.equal("true src/main.tsx 11 Store.take\n");
      expect((await project.node(["release/main.js"])).output).to.equal("[ 'b', null, '1' ]\n");
      expect(project.read("release/main.js")).not.to.match(/\b(assert|defined)\b/);
      for (const mode of ["debug", "release"])
        expect(project.read(`${mode}/main.d.ts`)).to.equal(project.read("plain/main.d.ts"));
    });
  }

  it("adopts `import x = require()`, drops a const enum beside an adopted name, and exits 0 on a warning", async () => {
    const project = new Project({
      "tsconfig.json": tsconfig(
        { types: ["node"] },
        { mode: "release", adopt: ["node:assert", { module: "./src/debug.mts", names: ["check"] }] },
      ),
      "src/a.cts":
        'import assert = require("node:assert");\nconst list = [1];\nassert.ok(list.pop());\nconsole.log(list);',
      "src/debug.mts":
        "export const enum Kind { A = 7 }\nexport interface Shape {}\nexport const one = 1;\nexport function check(_: unknown) {}",
      "src/b.mts":
        'import { check, Kind, one, Shape } from "./debug.mjs";\nexport { Shape };\ncheck(one > 1);\nconsole.log(Kind.A, one);',
    });
    expect((await project.succeed("tspc")).stderr).to.include("src/a.cts:3:1: `list.pop()`");
    expect(project.read("dist/a.cjs")).not.to.include("assert");
    expect((await project.node(["dist/a.cjs"])).output).to.equal("[]\n");
    expect(project.read("dist/b.mjs")).to.include("import { one } from");
    expect((await project.node(["dist/b.mjs"])).output).to.equal("7 1\n");
  });

  it("keeps what decorator metadata needs, and an `export =`", async () => {
    const options = { experimentalDecorators: true, emitDecoratorMetadata: true, types: ["node"] };
    const source = `import { assert, AssertionError } from "assertsite";
      Object.assign(Reflect, { metadata: (key: string, type: Function) => () => console.log(type.name) });
      class Box { @((..._: unknown[]) => {}) error?: AssertionError; }
      assert(Box);`;
    const project = new Project({
      "tsconfig.json": tsconfig({ ...options, strict: false }, { mode: "release" }),
      "src/a.ts": source,
      "src/b.ts": 'import { assert } from "assertsite"; assert(1); export = 7;',
    });
    await project.succeed("tspc");
    expect((await project.node(["-p", 'require("./dist/a.js"), require("./dist/b.js")'])).output).to.equal(
      "AssertionError\n7\n",
    );
    expect(asText(project.read("src/b.ts"), "b.ts", { mode: "release" }).code).not.to.include("export {}");
  });

  it("fails on a misspelt option", async () => {
    const project = new Project({ "tsconfig.json": tsconfig({}, { mod: "debug" }), "src/a.ts": check("a") });
    const { status, stderr } = await project.run("tspc");
    expect(status).not.to.equal(0);
    expect(stderr).to.include('Did you mean "mode"?');
  });

  const twoFiles = (options) =>
    new Project({ "tsconfig.json": tsconfig(options), "src/a.ts": check("a"), "src/b.ts": check("b") });
  const modesOf = (project) =>
    ["a", "b"].map((name) => (project.read(`dist/${name}.js`).includes("failed") ? "debug" : "release"));

  for (const [options, args] of [
    [{ incremental: true }, []],
    [{ composite: true }, ["-b"]],
  ]) {
    it(`does not mix debug and release output with ${Object.keys(options)} ${args}`, async () => {
      const project = twoFiles(options);
      let edits = 0;
      const rebuild = (how) => project.write({ "src/a.ts": `${check("a")}// ${++edits}` }).succeed("tspc", args, how);
      expect((await rebuild()).stderr).to.equal("");
      expect((await rebuild(production)).stderr).to.include("every file is emitted again in release mode");
      expect(modesOf(project)).to.deep.equal(["release", "release"]);
      expect((await rebuild(production)).stderr).to.equal("");
      await rebuild();
      expect(modesOf(project)).to.deep.equal(["debug", "debug"]);
    });
  }

  it("emits every file again after a build by plain tsc", async () => {
    const project = twoFiles({ incremental: true });
    await project.succeed("tsc");
    await project.write({ "src/a.ts": `${check("a")}// edited` }).succeed("tspc", [], production);
    expect(modesOf(project)).to.deep.equal(["release", "release"]);
  });

  it("follows edits and new options under --watch", async () => {
    const project = twoFiles();
    const { child, until } = project.start("tspc", ["--watch", "--preserveWatchOutput"]);
    const after = (files) => (project.write(files), until(/Watching for file changes/));
    try {
      await after({});
      await after({ "src/a.ts": `\n\n${check("a")}` });
      expect((await project.node(["-e", 'require("./dist/a.js").a(0)'])).stderr).to.include("src/a.ts:4:");
      await after({ "tsconfig.json": tsconfig({}, { mode: "release" }), "src/a.ts": check("a") });
      await after({ "src/a.ts": `${check("a")}// edited` });
      expect(modesOf(project)).to.deep.equal(["release", "release"]);
    } finally {
      child.kill();
    }
  });
});
