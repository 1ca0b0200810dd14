// Bundlers get a warning's code and position in their own fields, as well as in the text.
import esbuildPlugin from "assertsite/esbuild";
import rolldownPlugin from "assertsite/rolldown";
import rollupPlugin from "assertsite/rollup";
import webpackPlugin from "assertsite/webpack";
import { promisify } from "node:util";
import { expect } from "chai";
import esbuild from "esbuild";
import { rolldown } from "rolldown";
import { rollup } from "rollup";
import webpack from "webpack";
import { Project } from "./support/project.js";

describe("a warning in a bundler", () => {
  const line = '"é"; assert(list.pop());';
  const project = new Project({ "main.js": `import { assert } from "assertsite";\n${line}\n` });
  const options = { mode: "release", root: project.root };
  const input = project.path("main.js");

  for (const [name, bundler, plugin] of [
    ["Rollup", rollup, rollupPlugin],
    ["Rolldown", rolldown, rolldownPlugin],
  ]) {
    it(`has a plugin code and a location in ${name}`, async () => {
      const warnings = [];
      const bundle = await bundler({ input, plugins: [plugin(options)], onwarn: (warning) => warnings.push(warning) });
      await bundle.generate({});
      expect(warnings[0].pluginCode).to.equal("side-effect");
      expect(warnings[0].loc).to.deep.equal({ file: input, line: 2, column: line.indexOf("assert") });
    });
  }

  it("has a range in bytes in esbuild, and the whole warning as its detail", async () => {
    const plugins = [esbuildPlugin(options)];
    const { warnings } = await esbuild.build({ entryPoints: [input], write: false, logLevel: "silent", plugins });
    const { column, length, lineText } = warnings[0].location;
    expect(String(Buffer.from(lineText).subarray(column, column + length))).to.equal("assert(list.pop())");
    expect(warnings[0].detail).to.include({ code: "side-effect", line: 2 });
  });

  it("has a code in webpack", async () => {
    const config = { mode: "none", context: project.root, entry: input, output: { path: project.path("out") } };
    const { compilation } = await promisify(webpack)({ ...config, plugins: [webpackPlugin(options)] });
    expect(compilation.warnings[0].warning.code).to.equal("side-effect");
  });
});
