// examples/library, packed and installed by users who do not have assertsite. Then the audit, and Vite's tools, with a
// dependency.
import fs from "node:fs";
import { expect } from "chai";
import { audit } from "../support/audit.js";
import { bundlers } from "../support/bundlers.js";
import { installedWith } from "../support/packed.js";
import { cli, production, Project, repository } from "../support/project.js";
import { blocksIn, read } from "../support/recipes.js";

const [config, script, manifest, report] = blocksIn(read("docs/libraries.md")).map(({ code }) => code);

const MAIN = `import { Ring } from "tiny-ring";
const ring = new Ring(2);
for (const item of "abc") ring.push(item);
try { console.log("went on with " + ring.at(2)); } catch (error) { console.log(String(error)); }
try { new Ring(0); } catch (error) { console.log(error.message); }`;

/** Prints what the dev server gives a browser for the package that `src/main.js` imports first. */
const serving = (vite, options = "") => `
  const server = await (await import("${vite}")).createServer({ logLevel: "silent", ${options} });
  await server.listen(0);
  const get = async (path) => (await fetch(new URL(path, server.resolvedUrls.local[0]))).text();
  console.log(await get(/from "(.*?)"/.exec(await get("/src/main.js"))[1]));
  await server.close();`;

describe("the example library", function () {
  this.timeout(300_000);
  let library, app;

  before(async () => {
    library = new Project().copy("examples/library");
    // What is published must not depend on the publisher's NODE_ENV.
    await library.succeed("npm", ["pack", "--silent"], production);
    app = await installedWith(library.path("tiny-ring-1.0.0.tgz"));
    app.write({ "package.json": { type: "module" }, "src/main.js": MAIN });
  });

  async function expectBuild(mode, ...args) {
    const { output } = await app.succeed(process.execPath, args);
    if (mode === "development") expect(output).to.include(report);
    else expect(output).to.match(/^went on with b\n/);
    expect(output).to.include("a ring needs room for an item");
  }

  it("is what the manual shows", () => {
    expect(script).to.equal(`// build.js\n${library.read("build.js")}`);
    expect(config).to.include(library.read("assertsite.config.json"));
    expect(JSON.parse(library.read("package.json"))).to.deep.include(JSON.parse(manifest));
  });

  it("installs alone, and imports nothing", () => {
    expect(fs.readdirSync(app.path("node_modules")).filter((name) => name[0] !== ".")).to.deep.equal(["tiny-ring"]);
    for (const name of ["debug.js", "release.js", "index.d.ts"])
      expect(app.read(`node_modules/tiny-ring/dist/${name}`), name).not.to.match(/^import\b|\b(import|require)\(/m);
    expect(app.read("node_modules/tiny-ring/dist/release.js")).not.to.include("no such item");
  });

  it("has types", async () => {
    app.write({ "use.ts": 'import { Ring } from "tiny-ring";\nconst n: number = new Ring<string>(1).at(0);' });
    const { stdout } = await app.run("tsc", ["--noEmit", "--strict", "--module", "nodenext", "use.ts"]);
    expect(stdout).to.match(/^use\.ts\(2,7\): error TS2322.*\n$/);
  });

  for (const mode of ["development", "production"]) {
    it(`Node, ${mode}`, () =>
      expectBuild(mode, ...(mode === "development" ? ["--conditions=development"] : []), "src/main.js"));

    it(`Vite, ${mode}`, async () => {
      const output = { entryFileNames: "main.js" };
      const build = { outDir: "vite", modulePreload: false, rolldownOptions: { input: "src/main.js", output } };
      app.write({ "vite.config.js": `export default ${JSON.stringify({ build })}` });
      const { stderr } = await app.succeed("vite", ["build"], { env: { NODE_ENV: mode } });
      expect(stderr).to.equal("");
      await expectBuild(mode, "vite/main.js");
    });

    it(`webpack, ${mode}`, async () => {
      await app.succeed("webpack", ["./src/main.js", "--mode", mode, "-o", "webpack", "--fail-on-warnings"]);
      await expectBuild(mode, "webpack/main.js");
    });
  }

  it("Vite's dev server", async () => {
    app.write({ "serve.js": serving(`${repository}node_modules/vite/dist/node/index.js`, "configFile: false") });
    const { stdout } = await app.succeed(process.execPath, ["serve.js"]);
    app.write({ "served/ring.js": stdout, "served/main.js": MAIN.replace("tiny-ring", "./ring.js") });
    await expectBuild("development", "served/main.js");
  });

  it("has a list that explains the id in a user's log", async () => {
    app.write({ "sites.json": (await library.node([cli, "list", "--json"])).stdout });
    const input = (await app.node(["src/main.js"])).stdout;
    const { stdout } = await app.node([cli, "explain", "--list", "sites.json"], { input });
    expect(stdout).to.include("tiny-ring/src/index.ts:9:5");
  });

  it("notifies the listeners of an app that has its own copy of the runtime", async () => {
    const project = new Project({
      "a.mjs": `import { listeners } from "assertsite";
        import { Ring } from "tiny-ring";
        listeners.add({ fail: ({ site }) => (console.log("heard", site.file), "continue") });
        try { new Ring(1).at(1); } catch {}`,
    }).copy(app.path("node_modules/tiny-ring"), "node_modules/tiny-ring");
    expect((await project.node(["--conditions=development", "a.mjs"])).stdout).to.equal(
      "heard tiny-ring/src/index.ts\n",
    );
  });
});

describe("a project that includes a dependency", function () {
  this.timeout(300_000);
  const CHECK = 'import assert from "node:assert";\nexport function check(n) {\n  assert(n > 1);\n}\n';
  const createProject = (files) =>
    new Project({
      "package.json": { type: "module" },
      "assertsite.config.json": { prefix: "app", include: ["src", "node_modules/dep"] },
      "node_modules/dep/package.json": { name: "dep", type: "module", main: "index.js" },
      "node_modules/dep/index.js": CHECK,
      ...files,
    });

  it("is audited with its prefix, and --fix edits its own files alone", async () => {
    const project = createProject({
      "src/own.js": CHECK,
      "test/a.js": `import { throws } from "node:assert";
        import * as dep from "dep";
        import * as own from "../src/own.js";
        for (const { check } of [dep, own]) throws(() => check(0));`,
    });
    const { findings, status } = await audit(project, "node test/a.js", { flags: ["--fix"] });
    expect(findings).to.have.keys("app/node_modules/dep/index.js:3", "app/src/own.js:3");
    expect(project.read("src/own.js")).to.include("keep");
    expect(project.read("node_modules/dep/index.js")).to.equal(CHECK);
    expect(status).to.equal(1);
  });

  for (const [name, bundle] of Object.entries(bundlers)) {
    it(`${name} removes the checks of only that dependency, from pnpm's store`, async () => {
      const project = new Project({
        "src/main.ts": 'import "../node_modules/a/index.js";\nimport "../node_modules/b/index.js";',
      });
      for (const dependency of ["a", "b"]) {
        const folder = `node_modules/.pnpm/${dependency}@1/node_modules/${dependency}`;
        project.write({
          [`${folder}/index.js`]: `console.assert(globalThis.ready, "${dependency} checks");\nexport {};`,
        });
        project.link(`node_modules/${dependency}`, project.path(folder));
      }
      const options = { include: ["src", "node_modules/a"], adopt: ["console.assert"] };
      expect(await bundle(project, { mode: "production", options })).to.deep.equal([]);
      expect(project.read("out/main.js")).to.include("b checks").and.not.include("a checks");
    });
  }

  it("has its sites in Vite's dev server, as the manual says", async () => {
    const project = createProject({
      "src/main.js": 'import { check } from "dep";\ncheck(0);',
      "vite.config.js": `import assertsite from "assertsite/vite";
        export default { plugins: [assertsite()], optimizeDeps: { exclude: ["dep"] } };`,
      "serve.js": serving("vite"),
    });
    expect((await project.succeed(process.execPath, ["serve.js"])).stdout).to.include("app/node_modules/dep/index.js");
  });

  it("has its sites in Vitest, as the manual says", async () => {
    const project = createProject({
      "a.test.js": 'import { it } from "vitest";\nimport { check } from "dep";\nit("fails", () => check(0));',
      "vite.config.js": `import assertsite from "assertsite/vite";
        export default { plugins: [assertsite()], test: { server: { deps: { inline: ["dep"] } } } };`,
    });
    expect((await project.run("vitest", ["run"])).output).to.match(/app\/node_modules\/dep\/index\.js:3:3 in check/);
  });
});
