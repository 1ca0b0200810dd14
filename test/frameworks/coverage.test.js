// Each coverage tool gives a debug build the figures that it gives the untransformed code.
import path from "node:path";
import { expect } from "chai";
import { install } from "../../scripts/install.js";
import { cli, Project, repository } from "../support/project.js";

const SOURCE = `import nodeAssert from "node:assert";
import { assert, defined, invariant } from "assertsite";

export function total(order, rows) {
  assert(rows.length > 0, "no rows");
  assert(rows.every((row) => row.qty > 0), \`bad row in \${order.id}\`);
  invariant(order.id > 0 && order.buyer);
  nodeAssert.equal(typeof order.id, "number");
  nodeAssert.deepEqual(rows[0], { qty: 2 }, "first row");
  const first = defined(rows[0], \`empty \${order.id}\`);
  return first.qty * defined(order.buyer).rate;
}

export const positive = (n) => assert(n > 0);

export async function load(box) {
  nodeAssert(box.value);
  return await defined(box.value);
}
`;

const UNUSED = `
export function unused(n) {
  assert(n > 0, "never run");
  return n;
}

export function half(n) {
  if (n > 5) {
    assert(n < 9);
    return 1;
  }
  return 0;
}
`;

/** No function here runs, so whatever a tool counts is what it has no hint to ignore. */
const HINTED = `/* HINT */
export const early = () => defined(globalThis.box.value, "first");
import nodeAssert from "node:assert";
import { assert, defined, fail } from "assertsite";

export function first(box) {
  /* HINT */
  assert(box.size > 0);
}

export function later(box) {
  box.open(); // a note
  /* HINT */
  const size = defined(box.size);
  /* HINT */
  nodeAssert.deepEqual(box.rows, [size]);
}

export function unended(box) {
  assert(box.rows.length > 0)
  // a note
  /* HINT */
  assert(box.size > 0)
}

export function around(box) {
  /* HINT */
  if (box.isOpen) assert(box.size > 0);
}

export function inside(box) {
  assert(box.isOpen ? /* HINT */ box.size : box.rows);
  return box.isOpen ? box.size : /* HINT */ fail("shut");
}

/* HINT */
export const size = globalThis.box ? defined(globalThis.box.size) : 0;
`;

const TEST = `// @ts-nocheck
IMPORT
import * as code from "../src/code.js";
test("runs", async () => {
  code.total({ id: 1, buyer: { rate: 2 } }, [{ qty: 2 }]);
  code.positive(1);
  await code.load({ value: 1 });
  if (String(code.total).includes("src/code") !== (process.env.TRANSFORMED === "yes")) throw new Error(String(code.total));
});
`;

let modules;

const vitest = (provider) => ({
  header: 'import { test } from "vitest";',
  files: (isOn) => ({
    "vitest.config.js": `import assertsite from "assertsite/vite";
      export default { plugins: [${isOn ? "assertsite()" : ""}], test: { coverage: { provider: "${provider}", include: ["src/**"], reporter: "json-summary" } } };`,
  }),
  command: () => [path.join(modules, ".bin/vitest"), "run", "--coverage"],
});

const jestConfig = (coverageProvider, more) => ({
  "jest.config.json": {
    coverageProvider,
    collectCoverageFrom: ["src/**"],
    coverageReporters: ["json-summary"],
    transformIgnorePatterns: ["/dist/"],
    ...more,
  },
});

const babelJest = (provider) => ({
  files: (isOn) => ({
    ...jestConfig(provider),
    "babel.config.json": { presets: ["@babel/preset-env"], plugins: isOn ? ["assertsite/babel-plugin"] : [] },
  }),
  command: () => ["jest", "--coverage", "--no-cache"],
});

const tsJest = (provider) => ({
  extension: "ts",
  files: (isOn) => ({
    ...jestConfig(provider, {
      moduleNameMapper: { "(.*/code)\\.js$": "$1" },
      transform: { "\\.ts$": ["ts-jest", { astTransformers: { before: isOn ? ["<rootDir>/assertsite.cjs"] : [] } }] },
    }),
    "tsconfig.json": { compilerOptions: { module: "commonjs", target: "es2019", isolatedModules: true } },
    "assertsite.cjs": `const { createTransformer } = require("assertsite/ts-transformer");
      module.exports = { name: "assertsite", version: 1, factory: () => createTransformer() };`,
  }),
  command: () => ["jest", "--coverage", "--no-cache"],
});

const TOOLS = {
  "Vitest with v8": vitest("v8"),
  "Vitest with istanbul": vitest("istanbul"),
  "Jest with istanbul": babelJest("babel"),
  "Jest with v8": babelJest("v8"),
  "ts-jest with istanbul": tsJest("babel"),
  "ts-jest with v8": tsJest("v8"),
  c8: {
    header: 'import { test } from "node:test";',
    files: () => ({}),
    command: (isOn) => [
      path.join(modules, ".bin/c8"),
      ..."--reporter json-summary --include src node".split(" "),
      ...(isOn ? ["--import", "assertsite/register"] : []),
      "test/code.test.js",
    ],
  },
};

describe("coverage", function () {
  this.timeout(600_000);
  before(() => (modules = install(path.join(repository, "test/frameworks/neighbours"))));

  for (const [name, { header = "", extension = "js", files, command }] of Object.entries(TOOLS)) {
    async function figures(isOn, launcher = []) {
      const project = new Project({
        "package.json": { type: header ? "module" : "commonjs" },
        [`src/code.${extension}`]: SOURCE,
        [`src/partly/code.${extension}`]: SOURCE + UNUSED,
        [`src/hinted/code.${extension}`]: HINTED.replaceAll(
          "HINT",
          `${name.includes("istanbul") ? "istanbul" : "v8"} ignore next`,
        ),
        [`test/code.test.${extension}`]:
          TEST.replace("IMPORT", header) +
          'import "../src/hinted/code.js";\nimport * as partly from "../src/partly/code.js";\ntest("half", () => void partly.half(1));',
        ...files(isOn),
      });
      for (const tool of ["vitest", "@vitest"]) project.link(`node_modules/${tool}`, path.join(modules, tool));
      const [program, ...args] = [...launcher, ...command(isOn)];
      await project.succeed(program, args, { env: { TRANSFORMED: isOn ? "yes" : "no" } });
      const summary = JSON.parse(project.read("coverage/coverage-summary.json"));
      const of = (file) => summary[project.path(`src/${file}.${extension}`)];
      return { whole: of("code"), partly: of("partly/code"), hinted: of("hinted/code") };
    }

    it(`${name} gives what it gives untransformed`, async () => {
      const [plain, debug] = [await figures(false), await figures(true)];
      expect(plain.whole.lines.pct).to.be.above(90);
      expect(plain.partly.lines.pct).to.be.below(90);
      expect(debug).to.deep.equal(plain);
      expect(await figures(true, [process.execPath, cli, "run"]), "under run").to.deep.equal(plain);
    });
  }
});
