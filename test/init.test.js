// `assertsite init`: what it adopts, and what it prints. Its side effect rule and its advice have files of their own.
import fs from "node:fs";
import { expect } from "chai";
import { parse } from "jsonc-parser";
import { cli, isWindows, itWithLinks, production, Project } from "./support/project.js";
import { read } from "./support/recipes.js";

const NAME = "assertsite.config.json";
const keep = (module, ...names) => ({ module, names, release: "keep" });
const tested = (condition, ...entry) => ({ ...keep(...entry), condition });
const barrel = (module, more) => ({ module, reexports: "assertsite", ...more });

async function init(files) {
  const project = new Project(files);
  const result = await project.succeed(process.execPath, [cli, "init"]);
  const [first, ...entries] = parse(project.read(NAME)).adopt;
  expect(first).to.equal("node:assert");
  return { ...result, project, entries };
}

describe("assertsite init", () => {
  it("says to install the package where it is missing", async () => {
    const { stdout } = await new Project({ "package.json": {} }, { linked: false }).node([cli, "init"]);
    expect(stdout).to.include("npm install assertsite");
    expect((await init({ "package.json": {} })).stdout).not.to.include("npm install assertsite");
  });

  itWithLinks(
    "sets up a workspace so that one plugin line gives a clean release bundle, whose ids explain finds from the root",
    async () => {
      const { project, entries, stdout, stderr } = await init({
        "package.json": { private: true, workspaces: ["packages/*"] },
        "packages/lib/package.json": { name: "@acme/lib", type: "module", exports: "./src/index.ts" },
        "packages/lib/src/index.ts": 'export * from "./checks";\nexport const double = (n: number) => 2 * n;',
        "packages/lib/src/checks.ts": 'export * from "assertsite";\nexport { assertText } from "./text";',
        "packages/lib/src/text.ts":
          'export function assertText(value: unknown): asserts value is string { if (typeof value !== "string") throw new TypeError("no text"); }',
        "packages/app/package.json": { type: "module", devDependencies: { vite: "8" } },
        "packages/app/tsconfig.json": { compilerOptions: { paths: { "@/*": ["./src/*"] } } },
        "packages/app/vite.config.js": `import assertsite from "assertsite/vite";
        export default {
          plugins: [assertsite({ messages: "drop" })],
          resolve: { tsconfigPaths: true, alias: { $debug: import.meta.dirname + "/src/debug.ts" } },
          build: { lib: { entry: "src/main.ts", formats: ["es"], fileName: "main" } },
        };`,
        "packages/app/src/debug.ts": 'export { assert, invariant } from "@acme/lib";',
        "packages/app/src/main.ts": `import { assert, assertText, double } from "@acme/lib";
        import { assert as viaPaths, invariant } from "@/debug";
        import { assert as viaVite } from "$debug";
        const size = double(process.argv.length);
        assert(size < 0, "gone 1"); viaPaths(size < 0, "gone 2"); viaVite(size < 0, "gone 3");
        try { assertText(size); } catch (error) { console.log(error.message); }
        invariant(size < 0, "gone 4");`,
      });
      expect(entries).to.deep.equal([
        barrel("./packages/app/src/debug.ts"),
        barrel("$debug"),
        barrel("./packages/lib/src/checks.ts"),
        barrel("./packages/lib/src/index.ts"),
        keep("./packages/lib/src/index.ts", "assertText"),
        keep("./packages/lib/src/text.ts", "assertText"),
      ]);
      expect(stdout)
        .to.include("Vite (packages/app): in vite.config")
        .and.include('import assertsite from "assertsite/vite";');
      expect(stderr).to.equal("");

      project.link("node_modules/@acme/lib", project.path("packages/lib"));
      const build = await project.succeed("vite", ["build"], { cwd: "packages/app" });
      expect(build.output).not.to.include("assertsite");
      expect(project.read("packages/app/dist/main.js")).not.to.include("gone");
      const run = await project.node(["packages/app/dist/main.js"]);
      expect(run.stdout).to.equal("no text\n");
      const explained = await project.node([cli, "explain"], { input: run.stderr });
      expect(explained).to.include({ status: 0, stderr: "" });
      expect(explained.stdout).to.match(/^\w{8} {2}packages\/app\/src\/main\.ts:7:9\n/);
    },
  );

  it("adopts the project's own helpers and the known packages that it imports, but no other functions", async () => {
    const { entries, stdout } = await init({
      "src/typed.ts": `
        export const arrow: (value: unknown) => asserts value = (value) => report(value);
        export function overloaded(value: string): asserts value;
        export function overloaded(value: unknown) { report(value); }
        export namespace Debug { export function check(value: unknown): asserts value {} }
        export function isText(value: unknown): value is string { throw 1; }
        function hidden(value: unknown): asserts value {}`,
      "src/plain.cjs": `
        module.exports = function (ok, text) { if (!ok) { const error = new Error(text); throw error; } };
        module.exports.early = (ok) => { if (ok) return; throw new Error(); };
        module.exports.guarded = (ok) => { if (isDev && !(ok)) throw new Error(); };
        module.exports.copied = (ok) => { const holds = Boolean(ok); if (!holds) throw new Error(); };
        module.exports.works = (user) => { if (!user) throw new Error(); save(user); };
        module.exports.second = (a, b) => { if (!b) throw new Error(); };
        module.exports.returns = (value) => { if (value) return value; throw new Error(); };`,
      "src/a.js": 'import invariant from "tiny-invariant"; import ok from "assert"; invariant(a); ok(b); // devlop',
      "src/broken.js": "throw {{{",
      "dist/built.js": 'export * from "assertsite";',
      "test/helper.js": "export function ok(value) { if (!value) throw 1; }",
    });
    expect(entries).to.deep.equal([
      tested(0, "./src/plain.cjs", "copied", "default", "early", "guarded"),
      keep("./src/typed.ts", "Debug.check", "arrow", "overloaded"),
      keep("tiny-invariant", "default"),
    ]);
    expect(stdout).to.include("node:assert: 1 call").and.include("assertsite audit");
  });

  it("keeps a barrel's other functions that have the name of a built-in check", async () => {
    const { entries, stderr } = await init({
      "log.js": "export const trace = console.log;",
      "mixed.js":
        'export { assert, assert as check } from "assertsite"; export * from "./log.js"; export function fail() {}',
      "index.js": 'export * from "./mixed.js";',
      "a.js": 'import { trace } from "./index.js"; trace("kept");',
    });
    expect(entries).to.deep.equal([
      barrel("./index.js", { names: ["check"] }),
      barrel("./mixed.js", { names: ["check"] }),
      keep("./index.js", "trace"),
      keep("./mixed.js", "fail"),
    ]);
    expect(stderr).to.equal("");
  });

  it("follows re-exports to the assert of any package, so that its calls get sites", async () => {
    const { project, entries, stdout } = await init({
      "node_modules/some-assert/index.js": 'module.exports = (ok) => { if (!ok) throw new RangeError("no"); };',
      "node_modules/kit/index.js": "exports.invariant = require('some-assert'); exports.createAssert = () => () => {};",
      "util.js":
        'var util = exports; util.assert = require("some-assert"); util.half = (n) => util.assert(n % 2 === 0);',
      "check.js":
        'const all = (module.exports = {}); all.assert = function (ok) { if (!ok) throw new RangeError("no"); };',
      "index.js": 'var lib = exports; lib.check = require("./check");',
      "late.js": 'const late = {}; late.sure = require("./check").assert; late.self = late; module.exports = late;',
      "main.js": `const { assert, half } = require("./util"), kit = require("kit"), size = 3;
        kit.createAssert()(size);
        for (const run of [
          () => assert(size < 1),
          () => half(size),
          () => require("./index").check.assert(size < 2),
          () => require("./late").sure(size < 3),
          () => kit.invariant(size < 0),
        ]) try { run(); } catch (error) { console.log(error.name, error.failure?.site.expression); }`,
    });
    expect(entries).to.deep.equal([
      tested(0, "./check.js", "assert"),
      tested(0, "./index.js", "check.assert"),
      tested(0, "./late.js", "sure"),
      keep("./util.js", "assert"),
      keep("some-assert", "default"),
      keep("kit", "invariant"),
    ]);
    expect(stdout).to.include("That gives 5 sites").and.not.include("Not covered");
    const run = (options) => project.node(["--import", "assertsite/register", "main.js"], options);
    const expressions = ["size < 1", "n % 2 === 0", "size < 2", "size < 3", "size < 0"];
    expect((await run()).stdout).to.equal(expressions.map((text) => `RangeError ${text}\n`).join(""));
    expect((await run(production)).stdout).to.equal("RangeError undefined\n".repeat(5));
  });

  it("adopts private helpers that are called, even with the message first or inside a wrapper function", async () => {
    const show = "catch (error) { console.log(error.message, error.failure.site.expression); }";
    const { project, entries } = await init({
      "pay.mjs": `import "./umd.cjs";
        function ensure(why, holds) { if (!holds) throw new Error(why); }
        function spare(holds) { if (!holds) throw new Error(); }
        function assertEven(n) { if (n % 2) throw new Error("odd"); }
        const sum = -1;
        try { ensure("nothing to pay", sum > 0); } ${show}
        try { assertEven(sum); } ${show}`,
      "umd.cjs": `(function (root, factory) { factory(); })(this, function () {
        function assert(ok) { if (!ok) throw new Error("wrapped"); }
        try { assert(typeof module === "string"); } ${show}
      });`,
    });
    expect(entries).to.deep.equal([
      tested(1, "./pay.mjs", "ensure"),
      keep("./pay.mjs", "assertEven"),
      tested(0, "./umd.cjs", "assert"),
    ]);
    const { stdout } = await project.node(["--import", "assertsite/register", "pay.mjs"]);
    expect(stdout).to.equal('wrapped typeof module === "string"\nnothing to pay sum > 0\nodd sum\n');
  });

  it("writes condition only where a helper does nothing unless that argument is falsy", async () => {
    const helpers = [
      [0, "(ok, text = 'no', ...rest) { if (!ok) die(text); }"],
      [0, "(this: void, ok) { ok || die(); }"],
      [0, "(ok) { if (process.env.NODE_ENV === 'production') return; if (ok || isOff) return; die(); }"],
      [0, "(ok) { if (isDev) { if (!ok && log()) throw 1; } }"],
      [2, "(text, code, ok) { if (!ok) throw new Error(text); }"],
      [undefined, "(ok) { count(); if (!ok) throw 1; }"],
      [undefined, "(ok) { if (count() && !ok) throw 1; }"],
      [undefined, "(ok, options) { if (options.isOn && !ok) throw 1; }"],
      [undefined, "(ok, text = count()) { if (!ok) throw 1; }"],
      [undefined, "(ok, { text }) { if (!ok) throw 1; }"],
      [undefined, "(ok) { if (!ok || ok.isClosed) throw 1; }"],
      [undefined, "(ok) { if (ok && isOn) return; throw 1; }"],
      [undefined, "(ok) { if (ok) throw 1; }"],
      [undefined, "(ok) { if (!ok) throw 1; else count(); }"],
      [undefined, "(ok) { if (!ok) throw 1; return ok; }"],
      [undefined, "(ok) { const holds = Boolean(ok), n = count(); if (!holds) throw 1; }"],
    ];
    const plain = "(ok) => { if (!ok) throw 1; }";
    const { entries } = await init({
      "a.ts": helpers.map(([, code], at) => `export function assert${at}${code} assert${at}(x);`).join("\n"),
      "twice.js": `exports.assert = ${plain}; exports.assert = count; exports[name] = ${plain};`,
      "shadow.js": `export * from "other"; const assert = ${plain}; assert(x);`,
    });
    const conditionOf = (name) => entries.find(({ names }) => names.includes(name)).condition;
    expect(helpers.map(([, code], at) => [conditionOf(`assert${at}`), code])).to.deep.equal(helpers);
    expect(entries.slice(-2)).to.deep.equal([keep("./shadow.js", "assert"), keep("./twice.js", "*", "assert")]);
  });

  it("counts sites and x!, says how to cover the rest, and writes no entry that matches nothing", async () => {
    const { project, entries, stdout } = await init({
      "a.ts": `import assert from "node:assert"; import { assertOpen } from "./absent"; import "tiny-invariant";
        assert(map.get(1)!.size); assert.throws(run); console.assert(list[0]! > 1); assertOpen(door);
        class Door { shut(assertShut) { this.assertOpen(); this.assertOpen(); assertShut(); } }`,
      "b.vue": "<script setup>\nlet invariant = make(); invariant = other; invariant(a);\n</script>",
      // Windows allows no control character in a name.
      [isWindows ? "page.js" : "page\u001b.js"]: "function assert(ok) { if (!ok) throw 1; } assert(a);",
    });
    expect(entries).to.deep.equal([]);
    const [count, ...lines] = stdout.split("\n\n")[1].split("\n");
    expect(count).to.equal("That gives 1 site outside your tests.");
    const expected = [
      "Not covered: 7 assert-like calls.",
      'Add "console.assert" to adopt',
      "console.assert at a.ts:2:55",
      "cannot tell which file",
      "assertOpen at a.ts:2:85",
      "Declare each once",
      "invariant at b.vue:2:44",
      "classic scripts",
      "assert at page",
      "neither imported nor declared at the top level",
      "assertShut at a.ts:3:79",
      "A method cannot be adopted",
      "this.assertOpen at a.ts:3:41 and 1 more",
      "2 non-null assertions (x!) could be checked",
      "npx assertsite run --non-null -- npm test",
    ];
    expect(lines.map((line, at) => (line.includes(expected[at]) ? expected[at] : line))).to.deep.equal(expected);
    expect(stdout).not.to.include("\u001b");
    const listed = await project.node([cli, "list", "--json"]);
    expect([JSON.parse(listed.stdout).sites.length, listed.stderr]).to.deep.equal([1, ""]);
  });

  itWithLinks("writes only the config file, and refuses if there is one in this folder or above", async () => {
    const { project, stdout } = await init({ "sub/a.js": "" });
    expect(stdout).to.include("node --import assertsite/register");
    expect(fs.readdirSync(project.root)).to.have.members([NAME, "node_modules", "sub"]);
    expect(project.has(parse(project.read(NAME)).$schema)).to.equal(true);
    project.write({ [NAME]: "// mine" });
    for (const cwd of [".", "sub"]) {
      expect(await project.node([cli, "init"], { cwd }))
        .to.include({ status: 2 })
        .and.property("stderr")
        .includes("exists already");
    }
    expect([project.read(NAME), project.has(`sub/${NAME}`)]).to.deep.equal(["// mine", false]);
  });

  it("prints for each tool the lines that its recipe has", async () => {
    const tools =
      `next astro react-native vite rollup @rollup/plugin-typescript rolldown esbuild webpack @rspack/core tsup tsdown
      @types/bun @babel/core typescript ts-patch tsx ts-node @swc-node/register deno mocha vitest jest ts-jest @swc/jest
      nuxt @sveltejs/kit @react-router/dev @cloudflare/vite-plugin wrangler @nestjs/cli @angular/build
      @analogjs/vite-plugin-angular @rsbuild/core parcel @playwright/test`.split(/\s+/);
    const { stdout } = await init({
      "package.json": { scripts: { test: "node --test" } },
      ...Object.fromEntries(
        tools.map((tool, index) => [`p${index}/package.json`, { devDependencies: { [tool]: "*" } }]),
      ),
    });
    const paragraphs = stdout.trimEnd().replaceAll("<your entry file>", "src/main.ts").split("\n\n").slice(3, -1);
    expect(paragraphs).to.have.length(tools.length + 1);
    const manual = fs.readdirSync("docs/setup").map((page) => read(`docs/setup/${page}`));
    const guard = /assertsite\/(mocha|node-test|vitest|jest)\b/;
    const lines = paragraphs.flatMap((text) => text.split("\n").slice(1));
    const optional = lines.filter((line) => line.startsWith("Optional: "));
    expect(lines.filter((line) => guard.test(line)))
      .to.deep.equal(optional)
      .and.have.length(6);
    // The recipes of Mocha and node:test have the guard in the same line.
    const recipes = manual.join().replace(/, "assertsite\/mocha"| --import assertsite\/node-test/g, "");
    for (const line of lines.filter((one) => !optional.includes(one)))
      expect(recipes.includes(line.trim()), line).to.equal(true);
  });

  for (const framework of ["next", "nuxt", "@sveltejs/kit", "@react-router/dev", "astro"]) {
    it(`prints the scan command of the recipe for ${framework}, with its --ignore`, async () => {
      const { stdout } = await init({ "package.json": { devDependencies: { [framework]: "*" } } });
      const command = stdout.trimEnd().split("\n").at(-1).trim();
      const recipeLines = fs.readdirSync("docs/setup").flatMap((page) => read(`docs/setup/${page}`).split(/\r?\n/));
      expect(command).to.include("--ignore");
      expect(recipeLines).to.include(command);
    });
  }

  it("says when it knows no tool, and names only an entry that exists", async () => {
    const manifest = { main: "./lib/shop.js", devDependencies: { brunch: "*" } };
    const { stdout } = await init({ "package.json": manifest, "lib/shop.js": "" });
    expect(stdout).to.include("names a tool that init knows").and.include("assertsite/register lib/shop.js\n");
    expect(stdout).to.match(/scan --strict <the build's folder>\n$/);
    expect((await init({ "package.json": manifest })).stdout).to.include("register <your entry file>\n");
  });

  it("names config files as the project does, and ends with the scan of each build", async () => {
    const using = (...names) => ({ devDependencies: Object.fromEntries(names.map((name) => [name, "*"])) });
    const { stdout } = await init({
      "package.json": using("typescript", "mocha"),
      "tsconfig.json": { compilerOptions: { outDir: "./lib" } },
      "site/package.json": using("nuxt", "vite", "typescript"),
      "site/nuxt.config.ts": "",
      "web/package.json": { scripts: { build: "parcel build --dist-dir public" } },
    });
    expect(stdout.match(/^\w+ \(.*/gm)).to.deep.equal([
      "Nuxt (site): in nuxt.config.ts",
      "Parcel (web): in a new babel.config.json",
      "TypeScript (.): if tsc writes your JavaScript, run this in its place",
      "Mocha (.): in a new .mocharc.json",
    ]);
    expect(stdout.split("\n").slice(-4)).to.deep.equal([
      "  npx assertsite scan --strict lib",
      '  in site: npx assertsite scan --strict .output --ignore ".output/server/chunks/_/**"',
      "  in web: npx assertsite scan --strict public",
      "",
    ]);
  });
});
