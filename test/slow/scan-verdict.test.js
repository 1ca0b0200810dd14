// When `assertsite scan` may say "Clean", and the flags --strict, --ignore and --json.
import { expect } from "chai";
import { rollup } from "rollup";
import { bundlers } from "../support/bundlers.js";
import { ADOPTED, build, BUILT_IN, DEBUG_USES, placesIn, projectWith } from "../support/scan-samples.js";
import { expectNotJudged, expectScan, runScan } from "../support/scan.js";

/** Expects exactly these kinds of open question, with exit code 0 by default and 1 under --strict. */
async function expectOpen(project, kinds, args = ["dist"]) {
  const { status, stdout } = await runScan(project, "--json", ...args);
  const { findings, notJudged } = JSON.parse(stdout);
  expect({ status, findings }).to.deep.equal({ status: 0, findings: [] });
  expect(notJudged.map(({ kind }) => kind)).to.deep.equal(kinds);
  const strict = await runScan(project, "--strict", ...args);
  expect(strict.status).to.equal(1);
  expect(strict.output).not.to.include("Clean");
  return notJudged;
}

function editMap(project, changes) {
  return project.write({ "dist/main.js.map": { ...JSON.parse(project.read("dist/main.js.map")), ...changes } });
}

describe("the verdict of assertsite scan", function () {
  this.timeout(120_000);

  describe('"Clean"', () => {
    it("says how many sites were confirmed removed", async () => {
      const output = await expectScan(await build(projectWith(ADOPTED), "release"), "release", ["dist", "--strict"]);
      expect(output).to.include("1 site confirmed removed").and.not.include("does not show");
    });

    it("says that it does not show that the plugin ran, if there was nothing to remove", async () => {
      const project = projectWith("console.log(1);", { "src/unused.ts": ADOPTED });
      expect(await expectScan(await build(project, "untransformed"), "release")).to.include(
        "does not show that the plugin ran",
      );
    });
  });

  describe("DEBUG", () => {
    it("is a finding in a debug build that has no check", async () => {
      const { status, output } = await runScan(await build(projectWith(DEBUG_USES.block), "debug"), "dist");
      expect(status).to.equal(1);
      expect(output).to.include("src/main.ts:3:7: code that depends on DEBUG was not removed");
    });

    it("is no finding under `if (false)` in a release build that is not minified", async () => {
      await expectScan(await build(projectWith(DEBUG_USES.block), "release", { minify: false }), "release");
    });

    it("is not judged without a source map", async () => {
      const project = await build(projectWith(DEBUG_USES.block), "untransformed", { sourcemap: false });
      await expectOpen(project, ["no-source-map", "missing-from-maps"]);
    });

    it("is never clean when a minifier has folded it into another module", async () => {
      const project = projectWith('import { level } from "./level.ts";\nconsole.log(level + 1);', {
        "src/level.ts": 'import { DEBUG } from "assertsite";\nexport const level = DEBUG ? 1 : 2;',
      });
      await bundlers.vite(project, { mode: "production", sourcemap: true, options: { exclude: ["**"] } });
      const { status, output } = await runScan(project, "out", "--strict");
      expect(status, output).to.equal(1);
      expect(output).to.include("src/level.ts:2");
    });
  });

  describe("a file that `include` misses", () => {
    const projectFor = (source, config) =>
      projectWith('export * from "./view.tsx";', { "src/view.tsx": source, "assertsite.config.json": config });

    for (const [title, source] of Object.entries({ "a built-in check": BUILT_IN, "an adopted call": ADOPTED })) {
      it(`is reported if ${title} of it is in the build`, async () => {
        const project = await build(projectFor(source, { include: ["src/**/*.ts"] }), "release");
        const [{ files }] = await expectOpen(project, ["missed-by-include"]);
        expect(files).to.deep.equal(["src/view.tsx"]);
      });
    }

    it("is fine if `exclude` names it", async () => {
      const project = projectFor(BUILT_IN, { include: ["src/**/*.ts"], exclude: ["src/view.tsx"] });
      await expectScan(await build(project, "release"), "release", ["dist", "--strict"]);
    });
  });

  describe("an observed site, when the configuration has no `observe`", () => {
    for (const messages of ["keep", "drop"]) {
      it(`is reported if it is the project's own, with messages: "${messages}"`, async () => {
        const project = await build(projectWith(BUILT_IN), "release", { options: { observe: true, messages } });
        await expectOpen(project, ["unexpected-observed-site"]);
      });
    }

    it("is fine if it is a dependency's", async () => {
      const how = { options: { observe: true, prefix: "lib" }, bundle: false, sourcemap: false };
      const library = await build(projectWith(BUILT_IN), "release", how);
      const project = projectWith('export * from "lib";', {
        "node_modules/lib/index.js": library.read("dist/main.js"),
      });
      expect(await expectScan(await build(project, "release"), "release", ["dist", "--strict"])).to.include(
        "1 observed site",
      );
    });
  });

  describe("a source that the map does not name", () => {
    it("is recognised by its text", async () => {
      const project = editMap(await build(projectWith(ADOPTED), "untransformed"), { sources: [null] });
      expect(placesIn(await expectScan(project, "untransformed"))).to.deep.equal(["src/main.ts:3"]);
    });

    it("is not judged if a check of it is left, and no file has its text", async () => {
      const project = editMap(await build(projectWith(ADOPTED), "untransformed"), { sources: [null] });
      await expectOpen(project.write({ "src/main.ts": "" }), ["unidentified-source"]);
    });

    it("is not judged if the map has no text for it either", async () => {
      const project = await build(projectWith(ADOPTED), "untransformed");
      await expectOpen(editMap(project, { sources: [null], sourcesContent: [null] }), ["missing-from-maps"]);
    });
  });

  it("does not judge a module that a plugin has dropped from the map", async () => {
    const project = projectWith('import "./top.js";\nconsole.log("main");', {
      "src/top.js": 'import assert from "node:assert";\nassert(globalThis.ready);',
    });
    const dropMap = {
      name: "drop-map",
      transform: (code, id) => (id.endsWith("top.js") ? { code, map: { mappings: "" } } : null),
    };
    const bundle = await rollup({ input: project.path("src/main.ts"), external: ["node:assert"], plugins: [dropMap] });
    await bundle.write({ dir: project.path("dist"), sourcemap: true });
    const [{ files }] = await expectOpen(project, ["missing-from-maps"]);
    expect(files).to.deep.equal(["src/top.js"]);
  });

  it("does not judge a bundle without a map, whose adopted calls come from outside the root", async () => {
    const project = projectWith('export * from "../../shared.ts";', { "../shared.ts": ADOPTED });
    await expectOpen(await build(project, "untransformed", { sourcemap: false }), ["no-source-map"]);
  });

  describe("--ignore", () => {
    const GENERATED = { "dist/manifest.js": "register(self.routes);", "dist/index.html": "<script>start(1)</script>" };

    it("accepts generated files that have no source map", async () => {
      const project = await build(projectWith(ADOPTED, GENERATED), "release");
      await expectNotJudged(project, /no source map for dist\/index\.html,/, ["dist", "--ignore", "dist/manifest.js"]);
      const args = ["dist", "--strict", "--ignore", "dist/manifest.js", "--ignore", "**/*.html"];
      expect(await expectScan(project, "release", args)).to.include("2 files without a source map");
    });

    it("accepts a source that is not part of the build", async () => {
      const project = await build(projectWith(ADOPTED, { ...GENERATED, "scripts/seed.ts": ADOPTED }), "release");
      await expectOpen(project, ["missing-from-maps"], ["dist", "--ignore", "dist/**"]);
      await expectScan(project, "release", ["dist", "--strict", "--ignore", "dist/**", "--ignore", "scripts"]);
    });

    it("hides no finding, and does not hide that the whole build lacks maps", async () => {
      const args = ["dist", "--ignore", "dist/**"];
      const project = projectWith(ADOPTED);
      await expectScan(await build(project, "untransformed", { sourcemap: "inline" }), "untransformed", args);
      await expectScan(await build(project, "debug", { sourcemap: false }), "debug", args);
      await expectOpen(await build(project, "untransformed", { sourcemap: false }), ["missing-from-maps"], args);
    });
  });

  it("prints the findings and the open questions as JSON", async () => {
    const project = await build(projectWith(ADOPTED, { "dist/other.js": "run(1);" }), "untransformed");
    const { status, stdout } = await runScan(project, "dist", "--json");
    const { notJudged, ...rest } = JSON.parse(stdout);
    expect(status).to.equal(1);
    expect(rest).to.deep.equal({
      version: 1,
      findings: [
        {
          kind: "not-removed",
          file: "src/main.ts",
          line: 3,
          column: 3,
          builtFiles: ["dist/main.js"],
          message: "an adopted call (n > 1) was not removed",
        },
      ],
    });
    expect(notJudged).to.have.length(1);
    expect(notJudged[0]).to.deep.include({ kind: "no-source-map", files: ["dist/other.js"] });
  });
});
