import babel from "@babel/core";
import babelPlugin from "assertsite/babel-plugin";
import { expect } from "chai";
import { execute } from "./support/execute.js";
import { resolve } from "./support/integrations.js";
import { Project } from "./support/project.js";

const project = new Project();
const { root } = project;

function compile(source, name, config) {
  return babel.transformSync(source, {
    filename: project.path(name),
    cwd: root,
    configFile: false,
    babelrc: false,
    ...config,
  });
}

const run = async (source, name, config, isCommonJs) =>
  execute({ ...compile(source, name, config), isCommonJs }, project.path(name));

/** The three orders to test: assertsite before a plugin, after it, and in a preset, which runs after all plugins. */
function orders(mode, neighbour) {
  const us = [babelPlugin, { mode }];
  return [
    { plugins: [us, neighbour] },
    { plugins: [neighbour, us] },
    { plugins: [neighbour], presets: [() => ({ plugins: [us] })] },
  ];
}

describe("Babel", () => {
  it("works before and after the CommonJS transform", async () => {
    const source =
      'import { assert } from "assertsite";\nimport { sep } from "node:path/posix";\nprint(valuesOf(() => assert(sep === 1)));';
    for (const [mode, line] of [
      ["debug", "sep = /"],
      ["release", "passed"],
    ]) {
      for (const config of orders(mode, resolve("@babel/plugin-transform-modules-commonjs"))) {
        expect(await run(source, "a.js", config, true)).to.deep.equal([line]);
      }
    }
  });

  it("reads Flow and JSX, in either order of the presets", async () => {
    const source = `// @flow
      import { assert, type Failure } from "assertsite";
      const React = { createElement: (tag: string) => tag };
      const size: number = 0;
      print(valuesOf(() => assert(((size: any): number) > (<b />).length)));`;
    const presets = [resolve("@babel/preset-flow"), resolve("@babel/preset-react"), () => ({ plugins: [babelPlugin] })];
    for (const order of [presets, presets.toReversed()]) {
      expect(await run(source, "a.js", { presets: order })).to.deep.equal(["size = 0; (<b />).length = 1"]);
    }
  });

  it("updates the scopes, so that later plugins can replace references", async () => {
    const inline = ({ types }) => ({
      visitor: {
        Program(path) {
          for (const reference of path.scope.getBinding("LIMIT").referencePaths)
            reference.replaceWith(types.numericLiteral(9));
        },
      },
    });
    const source = 'import { assert } from "assertsite"; const LIMIT = 0; print(valuesOf(() => assert(LIMIT < 5)));';
    expect(await run(source, "a.js", { plugins: [inline, babelPlugin] })).to.deep.equal(["LIMIT = 9"]);
  });

  describe("with istanbul", () => {
    const source = `import nodeAssert from "node:assert";
      import { assert, defined, invariant } from "assertsite";
      function check(a, b) {
        assert(a > 0 && b > 0, "positive");
        nodeAssert(a);
        a && invariant(b);
        return [defined(a), nodeAssert.ok(b)];
      }
      const arrow = (a) => assert(a);
      class Box { size = defined(1); }
      check(1, 2), arrow(1), new Box();
      print(thrownBy(() => check(1, 0))?.message);`;
    const istanbul = [resolve("babel-plugin-istanbul"), { cwd: root }];

    async function coverageOf(config) {
      delete globalThis.__coverage__;
      const [report] = await run(source, "covered.js", config);
      const { s, b, f, statementMap } = Object.values(globalThis.__coverage__)[0];
      const lines = Object.values(statementMap).map(({ start }) => start.line);
      const counts = [s, b, f].map((counters) => Object.values(counters).flat());
      return {
        report,
        shape: { lines, sizes: counts.map(({ length }) => length), isFull: !counts.flat().includes(0) },
      };
    }

    it("adds nothing to the coverage figures, and shows no coverage counter in a failure report", async () => {
      const { shape: plain } = await coverageOf({ plugins: [istanbul] });
      expect(plain.isFull).to.equal(true);
      for (const config of orders("debug", istanbul)) {
        const { report, shape } = await coverageOf(config);
        expect(shape).to.deep.equal(plain);
        expect(report).to.include("\n  a > 0 && b > 0\n").and.not.include("cov_");
      }
    });
  });

  it("runs once when it is listed twice", () => {
    const source = 'import assert from "node:assert"; assert(ready);';
    const twice = compile(source, "a.js", { plugins: [babelPlugin], presets: [() => ({ plugins: [babelPlugin] })] });
    expect(twice.code).to.equal(compile(source, "a.js", { plugins: [babelPlugin] }).code);
  });

  it("refuses a tree whose asserts no longer match the text", () => {
    const source = 'import { assert } from "assertsite"; assert(ready);';
    const tree = babel.parseSync(source, { configFile: false });
    tree.program.body[1].expression.arguments[0] = babel.types.identifier("other");
    const transform = () => babel.transformFromAstSync(tree, source, { configFile: false, plugins: [babelPlugin] });
    expect(transform).to.throw("[plugin-order]");
  });

  it("refuses a tree that comes without its source text", () => {
    const tree = babel.parseSync('import { assert } from "assertsite"; assert(1);', { configFile: false });
    expect(() => babel.transformFromAstSync(tree, undefined, { configFile: false, plugins: [babelPlugin] })).to.throw(
      "source text",
    );
  });
});
