import { eachMapping, originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { transform } from "assertsite/transform";
import { expect } from "chai";
import MagicString from "magic-string";
import { Project } from "./support/project.js";
import { internals } from "./support/internals.js";

const { composeMaps, linkedSourceMap, withInlineMap } = await internals("text/source-maps.ts");

describe("the source map that a file links to", () => {
  const map = { version: 3, sources: ["../src/a #1.ts"], names: [], mappings: "AAEA" };
  const project = new Project({
    "dist/a.js.map": map,
    "dist/maps/root.map": { ...map, sourceRoot: "../" },
    "dist/index.map": { version: 3, sections: [{ offset: { line: 0, column: 0 }, map }] },
    "dist/broken.map": "{",
  });
  const read = (text) => linkedSourceMap(project.path("dist/a.js"), text);

  for (const [where, text] of Object.entries({
    "beside it": "a;\n//# sourceMappingURL=a.js.map\r\n",
    "in a block comment": "a;/*# sourceMappingURL=a.js.map */",
    "before another comment": "a;\n//# sourceMappingURL=a.js.map\n//# debugId=1\n",
    "in another folder, with a sourceRoot": "a;\n//# sourceMappingURL=maps/root.map",
    "in sections": "a;\n//# sourceMappingURL=index.map",
    inline: withInlineMap("a;\n//# sourceMappingURL=broken.map", map),
    "inline, as text": `a;\n//# sourceMappingURL=data:application/json,${encodeURIComponent(JSON.stringify(map))}`,
  })) {
    it(`is read ${where}`, () => {
      expect(read(text)).to.deep.include({ sources: [project.path("src/a #1.ts")], mappings: "AAEA" });
    });
  }

  it("is ignored when it is missing, broken, not a file or only text in a string", () => {
    const named = ["gone.map", "broken.map", "webpack://a.js.map"].map((url) => `//# sourceMappingURL=${url}`);
    for (const text of [...named, "a;", "`\n//# sourceMappingURL=a.js.map\n`;"]) {
      expect(read(text), text).to.equal(undefined);
    }
  });

  it("is composed with the map of a later step", () => {
    const later = new MagicString("a;").prepend("added; ").generateMap({ hires: true, source: "dist/a.js" });
    const composed = composeMaps(later, map);
    expect(composed.sources).to.deep.equal(map.sources);
    expect(originalPositionFor(new TraceMap(composed), { line: 1, column: 7 })).to.include({ line: 3, column: 0 });
  });
});

describe("the source map of edited text", () => {
  it("has a mapping for each token, and one for a whole comment or run of spaces", () => {
    const line = '    f("// a",/* b c */  x1).y; // d e';
    const { map } = transform(`import { assert } from "assertsite"; assert(a);\n${line}`, { filename: "a.js" });
    const columns = [];
    eachMapping(new TraceMap(map), ({ originalLine, originalColumn, generatedColumn }) => {
      if (originalLine !== 2) return;
      expect(generatedColumn).to.equal(originalColumn);
      columns.push(originalColumn);
    });
    expect(columns.map((column, index) => line.slice(column, columns[index + 1])).join("|")).to.equal(
      '    |f|(|"|/|/| |a|"|,|/* b c */|  |x1|)|.|y|;| |// d e',
    );
  });
});
