import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { install } from "../../scripts/install.js";
import { expectLog, LOGGED_PROJECT } from "../support/log.js";
import { Project, repository } from "../support/project.js";
import { blocksIn, recipeFor } from "../support/recipes.js";
import { expectScan } from "../support/scan.js";
import { expectBundle, expectRun, PROGRAM, withoutPlugin } from "./check.js";

const running = recipeFor("bun run and bun test");
const building = recipeFor("Bun.build");
const bunfig = { "bunfig.toml": blocksIn(running.text)[0].code };

describe("Bun", () => {
  let env;
  before(function () {
    this.timeout(600_000);
    // No install script has run to choose among the builds for this system.
    const builds = path.join(install(path.join(repository, "test/frameworks/bun")), "@oven");
    const bin = path.join(builds, fs.readdirSync(builds).sort()[0], "bin");
    env = { PATH: `${bin}${path.delimiter}${process.env.PATH}`, DO_NOT_TRACK: "1" };
  });
  const sh = (project, command) => project.run("sh", ["-c", command], { env });

  it("logs each file with ASSERTSITE_LOG, as a runtime and as a bundler", async () => {
    const build =
      'import plugin from "assertsite/bun"; await Bun.build({ entrypoints: ["./src/main.js"], plugins: [plugin()] });';
    for (const command of ["bun --preload assertsite/bun src/main.js", "bun build.ts"]) {
      const project = new Project({ ...LOGGED_PROJECT, "build.ts": build });
      expectLog(project, (await sh(project, `ASSERTSITE_LOG=1 ${command}`)).stderr);
    }
  });

  for (const { kind, command } of running.commands) {
    it(`as a preload: ${kind}`, async () => {
      const test = 'import { test } from "bun:test"; import { check } from "./src/check"; test("a", () => check(1));';
      expectRun(kind, (await sh(new Project({ ...PROGRAM, ...bunfig, "a.test.ts": test }), command)).output);
    });
  }

  for (const { kind, command } of building.commands) {
    it(`Bun.build: ${kind}`, async () => {
      const project = new Project({ ...PROGRAM, ...building.files });
      expect(await sh(project, command)).to.include({ status: 0, output: "" });
      expectBundle(kind, project.read("dist/main.js"));
      expectRun(kind, (await project.node(["--enable-source-maps", "dist/main.js"])).output);
      await expectScan(project, kind);
    });
  }

  it("Bun.build: without the plugin", async () => {
    const project = new Project({ ...PROGRAM, ...withoutPlugin(building.files) });
    const { command } = building.commands.find(({ kind }) => kind === "release");
    expect(await sh(project, command)).to.include({ status: 0 });
    await expectScan(project, "untransformed");
  });

  it("Bun.build: one plugin in two builds at once, called or not", async () => {
    const script = `import assertsite from "assertsite/bun";
      for (const plugin of [assertsite, assertsite()]) {
        await Promise.all(["production", "development"].map(async (mode) => {
          const define = { "process.env.NODE_ENV": JSON.stringify(mode) };
          const { outputs } = await Bun.build({ entrypoints: ["src/main.ts"], define, plugins: [plugin] });
          return (await outputs[0].text()).includes("too small");
        })).then((found) => console.log(found.join()));
      }`;
    const { output } = await sh(new Project({ ...PROGRAM, "build.ts": script }), "bun build.ts");
    expect(output).to.equal("false,true\nfalse,true\n");
  });

  it("Bun.build: says what matched nothing", async () => {
    const config = { include: ["src", "scr/**"] };
    const project = new Project({ ...PROGRAM, ...building.files, "assertsite.config.json": config });
    expect((await sh(project, "bun build.ts")).output).to.include("scr/**");
  });

  for (const [title, command] of Object.entries({
    "as a preload": "bun --preload assertsite/bun src/main.ts",
    "Bun.build": "bun build.ts && bun dist/main.js",
  })) {
    const build = building.files["build.ts"].replace("outdir", 'target: "bun", outdir');

    it(`${title}: CommonJS, JSX, and a file that cannot resolve assertsite`, async () => {
      const project = new Project({
        "build.ts": build,
        "src/a.cjs": 'const assert = require("assert");\nexports.run = (n) => { assert(n > 1); };',
        "src/b.jsx":
          '/** @jsxRuntime classic */\nimport { assert } from "assertsite";\nexport const run = (n) => { assert(n); return <b />; };',
        "../c.js": 'import assert from "node:assert";\nexport const run = (n) => { assert(n > 1); };',
        "src/main.ts": `import * as a from "./a.cjs"; import * as b from "./b.jsx"; import * as c from "../../c.js";
          for (const { run } of [a, b, c]) try { run(0); } catch ({ failure: { site } }) { console.log(site.file + ":" + site.line); }`,
      });
      expect((await sh(project, command)).output).to.equal("src/a.cjs:2\nsrc/b.jsx:3\n../c.js:2\n");
    });

    it(`${title}: a file that is imported as text stays as it is`, async () => {
      const main = 'import text from "./check.ts" with { type: "text" }; console.log(text);';
      const project = new Project({ ...PROGRAM, "build.ts": build, "src/main.ts": main });
      const { stdout, stderr } = await sh(project, `export NODE_ENV=production; ${command}`);
      expect(stdout).to.equal(`${PROGRAM["src/check.ts"]}\n`);
      expect(stderr).to.match(/src\/check\.ts:1:1: .*\[unreachable-source\]/);
    });
  }

  it("--watch follows the configuration", async () => {
    const project = new Project({ ...PROGRAM, ...bunfig, "assertsite.config.json": {} });
    const { child, until } = project.start("bun", ["--watch", "src/main.ts"], { env });
    try {
      await until(/check\.ts:6:3 in check/);
      project.write({ "assertsite.config.json": { mode: "release" } });
      await until(/error: went on/);
    } finally {
      child.kill();
    }
  });
});
