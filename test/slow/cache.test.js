// Tests the cache that keeps transformed files between processes. It must never return a stale result.
import fs from "node:fs";
import assertsite from "assertsite/rolldown";
import { expect } from "chai";
import { rolldown } from "rolldown";
import { bundlers } from "../support/bundlers.js";
import { itWithLinks, namesUnder, production, Project, repository } from "../support/project.js";

const CACHE = "node_modules/.cache/assertsite";
const MAIN = `try { require("./check.cjs"); console.log("passed"); } catch (error) { console.log(error.message.split("\\n")[2]?.trim()); }
  console.log(Object.keys(require.cache).some((path) => /babel.parser|chunks.core-/.test(path)) ? "made" : "kept");`;
const check = (condition, from = "node:assert") => `const assert = require("${from}");\nassert(${condition});`;

const createProject = (files, options) =>
  new Project({ "package.json": {}, "main.cjs": MAIN, "check.cjs": check("1 > 2"), ...files }, options);

async function run(project, options) {
  const { stdout } = await project.succeed(process.execPath, ["-r", "assertsite/register", "main.cjs"], options);
  return stdout.trim().split("\n").join(", ");
}

const entriesOf = (project) =>
  namesUnder(project.path(CACHE))
    .filter((name) => name.includes("/"))
    .map((name) => project.path(CACHE, name));

describe("the cache", () => {
  it("loads neither the parser nor the core on a hit, nor for a file with no assert", async () => {
    const project = createProject();
    expect([await run(project), await run(project)]).to.deep.equal(["1 > 2, made", "1 > 2, kept"]);
    expect(await run(createProject({ "check.cjs": "" }))).to.equal("passed, kept");
  });

  it("notices a change of the text at the same size and time, and keeps one entry", async () => {
    const project = createProject();
    for (const condition of ["1 > 2", "1 > 3"]) {
      fs.utimesSync(project.write({ "check.cjs": check(condition) }).path("check.cjs"), 1e9, 1e9);
      expect(await run(project)).to.equal(`${condition}, made`);
    }
    expect(entriesOf(project)).to.have.length(1);
  });

  it("notices a change of the mode, the config and coverage, and keeps an entry for each", async () => {
    const project = createProject();
    await run(project);
    expect(await run(project, production)).to.equal("passed, made");
    expect(await run(project, { env: { NYC_CONFIG: "{}" } })).to.equal("1 > 2, made");
    expect([await run(project), await run(project, production)]).to.deep.equal(["1 > 2, kept", "passed, kept"]);
    project.write({ "assertsite.config.json": { adopt: [{ module: "node:assert", release: "keep" }] } });
    expect(await run(project, production)).to.match(/^(?!passed).*, made$/);
  });

  it("notices a changed alias, even in a package.json that is read late", async () => {
    const project = createProject({
      "check.cjs": 'require("./inner/a.cjs");',
      "inner/a.cjs": check("1 > 2", "#assert"),
      "node_modules/one/index.js": 'module.exports = () => { throw new Error("\\n\\none"); };',
      "node_modules/two/index.js": 'module.exports = () => { throw new Error("\\n\\ntwo"); };',
      "node_modules/one/package.json": {},
      "node_modules/two/package.json": {},
      "assertsite.config.json": {
        adopt: ["one", "two"].map((module) => ({
          module,
          names: ["default"],
          release: module === "one" ? "remove" : "keep",
        })),
      },
    });
    const runWith = (target) =>
      run(project.write({ "inner/package.json": { imports: { "#assert": target } } }), production);
    expect([await runWith("one"), await runWith("two")]).to.deep.equal(["passed, made", "two, made"]);
  });

  itWithLinks("notices a change of assertsite itself", async () => {
    const project = createProject({}, { linked: false }).link("../node_modules", `${repository}/node_modules`);
    for (const part of ["dist", "package.json"]) project.copy(part, `node_modules/assertsite/${part}`);
    expect([await run(project), await run(project)]).to.deep.equal(["1 > 2, made", "1 > 2, kept"]);
    const chunks = project.path("node_modules/assertsite/dist/chunks");
    fs.appendFileSync(`${chunks}/${fs.readdirSync(chunks).find((name) => /^core-.*cjs$/.test(name))}`, "\n");
    expect([await run(project), entriesOf(project).length]).to.deep.equal(["1 > 2, made", 1]);
  });

  it("transforms the file again when the cache is damaged, cannot be written, or is off", async () => {
    const project = createProject();
    await run(project);
    const [entry] = entriesOf(project);
    const whole = fs.readFileSync(entry, "utf8");
    for (const damaged of ["", "{}", whole.slice(0, -9), whole.replaceAll("1 > 2", "3 > 2")]) {
      fs.writeFileSync(entry, damaged);
      expect(await run(project)).to.equal("1 > 2, made");
    }
    expect(await run(project, { env: { ASSERTSITE_CACHE: "0" } })).to.equal("1 > 2, made");
    expect(await run(createProject({ "node_modules/.cache": "a file" }))).to.equal("1 > 2, made");
  });

  it("stays correct when twenty processes write at once", async () => {
    // Each process has a different text for the same path, so all of them write to one entry.
    const project = createProject({
      "build.mjs": `import assertsite from "assertsite/rollup";
        const { handler } = assertsite().transform, context = {};
        for (let round = 0; round < 50; round++) {
          const mark = process.pid + " > " + (round >> 2);
          const { code } = handler.call(context, 'import assert from "node:assert"; assert(' + mark + ");", process.cwd() + "/a.js");
          if (!code.includes(mark + '"')) throw new Error(code);
        }`,
    });
    await Promise.all(Array.from({ length: 20 }, () => project.succeed(process.execPath, ["build.mjs"])));
    expect(entriesOf(project)).to.have.length(1);
  });

  for (const bundler of ["vite", "rollup", "rolldown", "esbuild"]) {
    it(`gives ${bundler} the same bundle and the same warnings again`, async () => {
      const project = new Project({
        "src/main.ts": 'import assert from "node:assert"; import "./b.ts"; assert(globalThis.queue.shift());',
        "src/b.ts": 'import assert from "node:assert"; import { ok } from "./ok.ts"; assert(globalThis.b); ok(1);',
        "src/ok.ts": "export function ok(value: unknown) { if (!value) throw new Error(); }",
      });
      for (const options of [{}, { adopt: ["node:assert", { module: "./src/ok.ts", names: ["ok"] }] }]) {
        async function build() {
          const warnings = await bundlers[bundler](project, {
            mode: "production",
            options: { mode: "release", ...options },
          });
          const stamps = entriesOf(project).map((entry) => fs.statSync(entry).mtimeMs);
          return { warnings: warnings.toSorted(), stamps, code: project.read("out/main.js") };
        }
        const first = await build();
        expect(first.warnings).to.have.length(options.adopt ? 1 : 2);
        expect(await build()).to.deep.equal(first);
      }
    });
  }
});

describe("the hook filter", () => {
  it("keeps files with no assert from Rolldown's plugin, until a build needs them", async () => {
    const project = new Project({
      "main.js": 'import "./plain.js"; import "assertsite";',
      "plain.js": "globalThis.a = 1;",
    });
    const plugin = assertsite();
    const { handler } = plugin.transform;
    const seen = [];
    plugin.transform.handler = function (text, id, ...rest) {
      if (id.startsWith(project.root)) seen.push(id.slice(project.root.length + 1));
      return handler.call(this, text, id, ...rest);
    };
    const build = async () => (await rolldown({ cwd: project.root, input: "main.js", plugins: [plugin] })).generate();
    await build();
    project.write({ "assertsite.config.json": { adopt: ["x!"] } });
    await build();
    expect(seen).to.deep.equal(["main.js", "main.js", "plain.js"]);
  });
});
