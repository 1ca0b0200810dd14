import { createRequire } from "node:module";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { transform } from "assertsite/transform";
import { expect } from "chai";
import { Project } from "./support/project.js";
import { blocksIn, read } from "./support/recipes.js";

const SOURCE = 'import { assert } from "assertsite";\nconst n = 1;\nassert(n > 1, "too small"); console.log("on");\n';

describe("assertsite/transform", () => {
  async function run(mode) {
    const project = new Project();
    const { code, warnings } = transform(SOURCE, { filename: project.path("src/a.js"), root: project.root, mode });
    expect(warnings).to.deep.equal([]);
    return { code, ...(await project.write({ "out.mjs": code }).node(["out.mjs"])) };
  }

  it("makes a debug build whose failure reports the site and the values", async () => {
    expect((await run("debug")).stderr).to.match(/too small\n\s+src\/a\.js:3:1\n\s+n > 1\n\s+n = 1/);
  });

  it("makes a release build with no trace of the assert", async () => {
    const { code, output } = await run("release");
    expect(code).not.to.match(/assert|too small/);
    expect(output).to.equal("on\n");
  });

  it("returns a source map as plain data that points to the source", () => {
    const { code, map } = transform(SOURCE, { filename: "src/a.js" });
    expect(JSON.parse(JSON.stringify(map))).to.deep.equal(map);
    expect(map.sourcesContent).to.deep.equal([SOURCE]);
    const column = code.split("\n")[2].indexOf("console");
    expect(originalPositionFor(new TraceMap(map), { line: 3, column })).to.include({
      source: "src/a.js",
      line: 3,
      column: 28,
    });
  });

  it("resolves a relative filename from the working directory, not from the root", () => {
    const source = 'import { assert } from "assertsite";\nassert(queue.shift());';
    const [warning] = transform(source, { filename: "src/a.js", root: "src", mode: "release" }).warnings;
    expect(warning).to.include({ file: "a.js", line: 2 });
  });

  it("returns undefined for a file with nothing to change", () => {
    expect(transform("export const a = 1;", { filename: "a.js" })).to.equal(undefined);
    expect(transform(SOURCE, { filename: "a.js", exclude: ["a.js"] })).to.equal(undefined);
  });

  it("returns the warnings of a file that it does not change", () => {
    const source = 'export { assert } from "assertsite";';
    const { code, warnings } = transform(source, { filename: "a.js", mode: "release" });
    expect(code).to.equal(source);
    expect(warnings[0].message).to.include("re-exports");
  });

  it("warns once, and not for each file, that node:assert is removed by default", () => {
    const source = 'import assert from "node:assert";\nassert(n);';
    const { root } = new Project();
    const counts = ["a.js", "b.js"].map(
      (filename) => transform(source, { filename, root, mode: "release" }).warnings.length,
    );
    expect(counts).to.deep.equal([1, 0]);
  });

  it("rejects a wrong argument and explains why", () => {
    expect(() => transform(SOURCE)).to.throw("needs the path of the file");
    expect(() => transform(Buffer.from(SOURCE), { filename: "a.js" })).to.throw('Read the file as "utf8"');
    expect(() => transform(SOURCE, { filename: "a.js", mod: "debug" })).to.throw('Did you mean "mode"');
  });

  it("runs the manual's example", async () => {
    const [{ code }] = blocksIn(read("docs/setup/transform.md"));
    const { output } = await new Project({ "a.mjs": code }).node(["a.mjs"]);
    expect(output).to.include("start();").and.not.include("assert");
  });

  it("can be required", () => {
    const required = createRequire(import.meta.url)("assertsite/transform");
    expect(required.transform(SOURCE, { filename: "a.js" })).to.deep.equal(transform(SOURCE, { filename: "a.js" }));
  });
});
