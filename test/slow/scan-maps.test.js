import fs from "node:fs";
import { expect } from "chai";
import { ADOPTED, build, main, OWN, placesIn, scan } from "../support/scan-samples.js";
import { expectScan } from "../support/scan.js";

describe("assertsite scan", () => {
  describe("with no map", () => {
    const FORMS = {
      "a bundle": {},
      "an import": { bundle: false },
      "a require": { bundle: false, format: "cjs", minify: false },
      "a minified require": { external: ["assertsite"], format: "cjs" },
    };
    for (const [title, form] of Object.entries(FORMS)) {
      it(`finds our own assert in ${title}`, async () => {
        const [project, how] = [main(OWN), { ...form, sourcemap: false }];
        expect(await expectScan(await build(project, "untransformed", how), "untransformed")).to.include("src/main.ts");
        await expectScan(await build(project, "release", how), "release");
      });
    }

    it("says that it cannot judge adopted calls", async () => {
      const { status, output } = await scan(await build(main(ADOPTED), "untransformed", { sourcemap: false }), "dist");
      expect(output).to.include("no source map for dist/main.js, so the 1 adopted call of src/main.ts");
      expect([status, /clean/i.test(output)]).to.deep.equal([0, false]);
    });

    const takes = `${OWN}export * from "./other.js";`;
    const other = OWN.replace("f(n: number)", "g(n)");
    for (const [reason, files, name = "src/other.js"] of [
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
        "lib",
      ],
    ]) {
      it(`leaves it to the maps, where ${reason} brings our own assert into a release build`, async () => {
        const project = main(takes, files);
        await build(project, "release", { sourcemap: false });
        await expectScan(project, "release", ["dist"], { unjudged: new RegExp(`may have them for ${name},`) });
        await expectScan(await build(project, "release"), "release");
        expect(placesIn(await expectScan(await build(project, "untransformed"), "untransformed"))).to.deep.equal([
          "src/main.ts:3",
        ]);
      });
    }
  });

  describe("through a map", () => {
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
      it(title, async () => {
        const project = main(ADOPTED);
        for (const kind of ["release", "untransformed"]) {
          await build(project, kind, how);
          if (edit) editMap(project, edit);
          expect(placesIn(await expectScan(project, kind))).to.deep.equal(kind === "release" ? [] : ["src/main.ts:3"]);
        }
      });
    }

    it("goes by the sources as they were built, or says that they have changed", async () => {
      const before = ADOPTED.replace("assert(", "report(");
      const project = await build(main(ADOPTED), "untransformed");
      await expectScan(project.write({ "src/main.ts": before }), "untransformed");
      await build(project, "release", { sourcesContent: false });
      fs.utimesSync(project.path("dist/main.js"), 1, 1);
      project.write({ "src/main.ts": ADOPTED });
      await expectScan(project, "release", ["dist"], { unjudged: /src\/main\.ts has changed since the build/ });
      fs.rmSync(project.path("src/main.ts"));
      await expectScan(project, "release", ["dist"], { unjudged: /src\/main\.ts is not there/ });
    });

    for (const [title, edit, unjudged] of [
      ["is no JSON", (map) => JSON.stringify(map).slice(0, 50), /dist\/main\.js has a damaged source map/],
      ["is null", () => "null", /damaged source map/],
      ["has bad mappings", (map) => ({ ...map, mappings: `${map.mappings}!` }), /damaged source map/],
      ["has lost its sources", (map) => ({ ...map, sources: [] }), /damaged source map/],
      ["has no mappings", (map) => ({ ...map, mappings: "" }), /no source map for dist\/main\.js/],
      ["has no columns", (map) => ({ ...map, mappings: "AAAA" }), /whether these are gone: src\/main\.ts:3/],
      ["is another file's", (map) => ({ ...map, mappings: `;;;${map.mappings}` }), /whether these are gone/],
    ]) {
      it(`that ${title}: no verdict on that file, and the others are judged`, async () => {
        const project = editMap(await build(main(ADOPTED), "untransformed"), edit);
        await expectScan(project, "release", ["dist"], { unjudged });
        await build(project, "debug", { outdir: "dist/more" });
        expect(await expectScan(project, "debug")).to.match(unjudged);
      });
    }

    it("does not call a build clean on a call that keeps all its arguments, if nothing else tells", async () => {
      const project = main(ADOPTED.replace("n > 1", "work(n)"));
      await build(project, "untransformed");
      await expectScan(project, "untransformed");
      editMap(project, (map) => ({ ...map, names: [] }));
      await expectScan(project, "release", ["dist"], { unjudged: /whether these are gone/ });
    });

    it("passes on what a release build says of asserts that it cannot remove", async () => {
      const project = main(OWN.replace("assertsite", "./all.ts"), { "src/all.ts": 'export * from "assertsite";' });
      await expectScan(await build(project, "release"), "release", ["dist"], {
        unjudged: /src\/all\.ts:1:1: This file re-exports/,
      });
    });
  });
});
