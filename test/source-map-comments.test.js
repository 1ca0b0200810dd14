// Source map comments, null sources, and module ids with queries.
import fs from "node:fs";
import assertsite from "assertsite/esbuild";
import { expect } from "chai";
import { build } from "esbuild";
import { internals } from "./support/internals.js";
import { Project } from "./support/project.js";

const { linkedSourceMap, readSourceMap, sourcePathOf } = await internals(
  "text/source-maps.ts",
  "cli/scan/source-map.ts",
  "bundler-plugin/sources.ts",
);

describe("a source map comment", () => {
  const map = { version: 3, sources: ["a.ts"], mappings: "AAEA" };
  const project = new Project({ "b.map": map, "b c.map": map, "guarded.map": `)]}'\n${JSON.stringify(map)}` });
  const path = project.path("a.js");
  const readByBoth = (code) => [linkedSourceMap(path, code)?.mappings, readSourceMap(path, code)?.sections[0].mappings];

  for (const code of [
    "a;\n//@ sourceMappingURL=b.map",
    "a;//#sourceMappingURL=b.map",
    "a;\n//#\t sourceMappingURL=b.map \t\r\n",
    "a;/*@sourceMappingURL=b.map*/",
    "a;\n/*#\nsourceMappingURL=b.map\n*/ // end",
    "a;\n//# sourceMappingURL=b.map\n/* a licence\n   of two lines */ /* more */\n",
    "a;\r//# sourceMappingURL=b.map\r//# debugId=1",
    "a;\u2028//# sourceMappingURL=b.map\u2029// end",
    "a;\n//# sourceMappingURL=b.map\n// see sourceMappingURL=other.map",
    "a;\n//# sourceMappingURL=gone.map\n//@ sourceMappingURL=b.map?v=1#top",
    "a;\n//# sourceMappingURL=b%20c.map",
    "a;\n//# sourceMappingURL=b c.map",
    "a;\n//# sourceMappingURL=guarded.map",
    `a;\n//@ sourceMappingURL=data:application/json;charset=utf-8;BASE64,${btoa(JSON.stringify(map))}`,
  ]) {
    it(`is read in ${JSON.stringify(code.slice(0, 70))}`, () =>
      expect(readByBoth(code)).to.deep.equal(["AAEA", "AAEA"]));
  }

  for (const code of [
    "//# sourceMappingURL=b.map\na;",
    "//# sourceMappingURL=b.map\n/* one */ a; /* two */",
    'a = "/*# sourceMappingURL=b.map */";',
    "a = '//# sourceMappingURL=b.map?';",
    "a = `\n//# sourceMappingURL=b.map?`;",
    "// sourceMappingURL=b.map",
  ]) {
    it(`is not found in ${JSON.stringify(code)}`, () => expect(readByBoth(code)).to.deep.equal([undefined, undefined]));
  }
});

describe("a null source in a file's own map", () => {
  const project = new Project({
    "a.cjs": 'const assert = require("node:assert");\nassert(1 < 2);\n//# sourceMappingURL=a.map',
    "a.map": { version: 3, sourceRoot: "src", sources: [null, "a.ts"], names: [], mappings: "AAAA;ACAA" },
  });

  it("stays null", () => {
    expect(linkedSourceMap(project.path("a.cjs"), project.read("a.cjs")).sources).to.deep.equal([
      null,
      project.path("src/a.ts"),
    ]);
  });

  it("does not stop the Node hook from correcting coverage", async () => {
    await project.succeed(process.execPath, ["-r", "assertsite/register", "a.cjs"], {
      env: { NODE_V8_COVERAGE: "v8" },
    });
    const corrected = fs.readdirSync(project.path("v8")).find((name) => name.includes("-99999999"));
    const maps = Object.entries(JSON.parse(project.read(`v8/${corrected}`))["source-map-cache"]);
    expect(maps.find(([url]) => url.endsWith("/a.cjs"))[1].data.sources[0]).to.equal(null);
  });
});

describe("a module id with a query", () => {
  const CODE = ["?url=https://x", "?raw=1", "?a=1&url=b", "?next=/page?raw", "?raw.data", "?urls", "#a&raw"];

  it("is code unless the query has a bare raw or url", () => {
    for (const query of CODE) expect(sourcePathOf(`/lib.js${query}`), query).to.equal("/lib.js");
    for (const query of ["?raw", "?url", "?worker&url", "?raw&v=1", "?url#top"]) {
      expect(sourcePathOf(`/lib.js${query}`), query).to.equal(undefined);
    }
  });

  it("loses its asserts in a release build", async () => {
    const project = new Project({
      "main.js": CODE.map((query) => `import "./lib.js${query}";`).join("\n"),
      "lib.js": 'import { assert } from "assertsite"; assert(globalThis.checked); console.log("loaded");',
    });
    const plugins = [assertsite({ mode: "release" })];
    const built = await build({
      absWorkingDir: project.root,
      entryPoints: ["main.js"],
      bundle: true,
      write: false,
      plugins,
    });
    expect(built.outputFiles[0].text).to.include("loaded").and.not.include("checked");
  });
});
