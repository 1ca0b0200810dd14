// `assertsite scan` with each form of source map, with damaged maps, and with none.
import fs from "node:fs";
import { expect } from "chai";
import { ADOPTED, build, projectWith, BUILT_IN, placesIn } from "../support/scan-samples.js";
import { expectNotJudged, expectScan, runScan } from "../support/scan.js";

describe("assertsite scan", () => {
  describe("without a source map", () => {
    const FORMS = {
      "a bundle": {},
      "an import": { bundle: false },
      "a require": { bundle: false, format: "cjs", minify: false },
      "a minified require": { external: ["assertsite"], format: "cjs" },
    };
    for (const [title, form] of Object.entries(FORMS)) {
      it(`finds an untransformed built-in check in ${title}`, async () => {
        const [project, how] = [projectWith(BUILT_IN), { ...form, sourcemap: false }];
        expect(await expectScan(await build(project, "untransformed", how), "untransformed")).to.include("src/main.ts");
        await expectNotJudged(await build(project, "release", how), /no source map for dist\/main\.js/);
      });
    }

    it("says that it cannot judge adopted calls", async () => {
      const { status, output } = await runScan(
        await build(projectWith(ADOPTED), "untransformed", { sourcemap: false }),
        "dist",
      );
      expect(output).to.include("no source map for dist/main.js, so adopted calls");
      expect([status, /clean/i.test(output)]).to.deep.equal([0, false]);
    });

    const takes = `${BUILT_IN}export * from "./other.js";`;
    const other = BUILT_IN.replace("f(n: number)", "g(n)");
    for (const [cause, files] of [
      ["a kept call", { "src/other.js": other.replace("  assert", "  // assertsite-keep\n  assert") }],
      ["a value", { "src/other.js": other.replace("assert(n > 1)", "n.forEach(assert)") }],
      [
        "an excluded file",
        { "src/other.js": other, "assertsite.config.json": { exclude: ["**/node_modules/**", "src/other.js"] } },
      ],
      ["a whole module", { "src/other.js": 'require("assertsite").observe(() => {});' }],
      [
        "a dependency",
        {
          "src/other.js": 'export * from "lib";',
          "package.json": { dependencies: { lib: "1" } },
          "node_modules/lib/package.json": { dependencies: { assertsite: "*" } },
          "node_modules/lib/index.js": other,
        },
      ],
    ]) {
      it(`relies on the maps when ${cause} brings the untransformed assert function into a release build`, async () => {
        const project = projectWith(takes, files);
        await build(project, "release", { sourcemap: false });
        await expectNotJudged(project, /no source map for dist\/main\.js/);
        await expectScan(await build(project, "release"), "release");
        expect(placesIn(await expectScan(await build(project, "untransformed"), "untransformed"))).to.deep.equal([
          "src/main.ts:3",
        ]);
      });
    }
  });

  describe("with a source map", () => {
    const editMap = (project, edit) =>
      project.write({ "dist/main.js.map": edit(JSON.parse(project.read("dist/main.js.map"))) });

    for (const [title, how, edit] of [
      ["that is inline", { sourcemap: "inline" }],
      ["that is hidden", { sourcemap: "external" }],
      ["that does not hold the sources", { sourcesContent: false }],
      [
        "with a sourceRoot",
        { sourcesContent: false },
        (map) => ({ ...map, sourceRoot: "../src", sources: ["main.ts"] }),
      ],
      ["with webpack's URLs", {}, (map) => ({ ...map, sources: ["webpack://@my/app/./src/main.ts?1a2b"] })],
      ["from another machine", { sourcesContent: false }, (map) => ({ ...map, sources: ["C:\\ci\\src\\main.ts"] })],
      ["in sections", {}, (map) => ({ version: 3, sections: [{ offset: { line: 0, column: 0 }, map }] })],
    ]) {
      it(`follows a map ${title}`, async () => {
        const project = projectWith(ADOPTED);
        for (const kind of ["release", "untransformed"]) {
          await build(project, kind, how);
          if (edit) editMap(project, edit);
          expect(placesIn(await expectScan(project, kind))).to.deep.equal(kind === "release" ? [] : ["src/main.ts:3"]);
        }
      });
    }

    it("uses the text in the map, and does not judge by a source on disk that has changed or is gone", async () => {
      const before = ADOPTED.replace("assert(", "report(");
      const project = await build(projectWith(ADOPTED), "untransformed");
      await expectScan(project.write({ "src/main.ts": before }), "untransformed");
      await build(project, "release", { sourcesContent: false });
      fs.utimesSync(project.path("dist/main.js"), 1, 1);
      project.write({ "src/main.ts": ADOPTED });
      await expectNotJudged(project, /src\/main\.ts has changed since the build/);
      fs.rmSync(project.path("src/main.ts"));
      await expectNotJudged(project, /src\/main\.ts does not exist/);
    });

    for (const [title, edit, reason] of [
      ["is not JSON", (map) => JSON.stringify(map).slice(0, 50), /dist\/main\.js has a damaged source map/],
      ["is null", () => "null", /damaged source map/],
      ["has bad mappings", (map) => ({ ...map, mappings: `${map.mappings}!` }), /damaged source map/],
      ["has lost its sources", (map) => ({ ...map, sources: [] }), /damaged source map/],
      ["has no mappings", (map) => ({ ...map, mappings: "" }), /no source map for dist\/main\.js/],
      ["has no columns", (map) => ({ ...map, mappings: "AAAA" }), /whether these sites were removed: src\/main\.ts:3/],
      [
        "belongs to another file",
        (map) => ({ ...map, mappings: `;;;${map.mappings}` }),
        /whether these sites were removed/,
      ],
    ]) {
      it(`does not judge a file whose map ${title}, and still judges the other files`, async () => {
        const project = editMap(await build(projectWith(ADOPTED), "untransformed"), edit);
        await expectNotJudged(project, reason);
        await build(project, "debug", { outdir: "dist/more" });
        expect(await expectScan(project, "debug")).to.match(reason);
      });
    }

    it("does not judge a call that keeps all its arguments, if the map does not name its callee", async () => {
      const project = projectWith(ADOPTED.replace("n > 1", "work(n)"));
      await build(project, "untransformed");
      await expectScan(project, "untransformed");
      editMap(project, (map) => ({ ...map, names: [] }));
      await expectNotJudged(project, /whether these sites were removed/);
    });

    it("repeats the build's warning about asserts that it cannot follow", async () => {
      const project = projectWith(BUILT_IN.replace("assertsite", "./all.ts"), {
        "src/all.ts": 'export * from "assertsite";',
      });
      await expectNotJudged(await build(project, "release"), /src\/all\.ts:1:1: This file re-exports/);
    });
  });
});
