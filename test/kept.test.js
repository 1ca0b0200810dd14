// A check that a release build keeps must still check.
import { expect } from "chai";
import { execute } from "./support/execute.js";
import { mainIntegrations } from "./support/integrations.js";
import { cli, production, Project } from "./support/project.js";

const HEAD = `import ok from "node:assert"; import { assert, defined, verify } from "assertsite";
function one(n) { ok(n > 0); }
`;

/** Each defines `check`, which must refuse -1. */
const HELPERS = [
  "export function check(n) { ok(n > 0); }",
  "export function check(n) { assert(n > 0); }",
  "export function check(n) { verify(n > 0); }",
  "export function check(n) { defined([][n]); }",
  "export function check(n) { one(n); }",
  "export const check = (n) => { [n].forEach(one); };",
  "const two = (n) => three(n), three = (n) => { if (n) one(n); else two(1); }; export function check(n) { two(n); }",
  "const rules = { amount(n) { ok(n > 0); } }; export function check(n) { rules.amount(n); }",
  'const rules = { amount: one }; export function check(n, kind = "amount") { rules[kind](n); }',
  "const rules = []; rules.push(one); export function check(n) { for (const rule of rules) rule(n); }",
  'const rules = new Map(); rules.set("a", one); export function check(n) { rules.get("a")(n); }',
  "const rules = { amount: one }, { amount } = rules; export function check(n) { amount(n); }",
  "class Amount { constructor(n) { this.#test(n); } #test(n) { ok(n > 0); } } export function check(n) { new Amount(n); }",
  "class Amount { n = -1; get valid() { ok(this.n > 0); } } export function check() { new Amount().valid; }",
  'class A { run(n) { this["te" + "st"](n); } test(n) { ok(n > 0); } } export function check(n) { new A().run(n); }',
  "function A() {} A.prototype.test = function (n) { ok(n > 0); }; export function check(n) { new A().test(n); }",
  "namespace Rules { export function amount(n: number) { ok(n > 0); } } export function check(n) { Rules.amount(n); }",
  "const make = (rule) => (n) => { rule(n); }; export const check = make(one);",
  "let rule; rule = one; export function check(n) { rule.call(null, n); }",
];

describe("a kept call of an adopted helper", () => {
  const project = new Project({ "package.json": { type: "module" } });
  const file = project.path("checks.ts");
  const unrelated = "class Order { pay(n) { ok(n > 0); } } print(!!thrownBy(() => new Order().pay(-1)));";

  for (const [integration, compile] of Object.entries(mainIntegrations)) {
    const run = async (source, entry) => {
      const adopt = ["node:assert", ...(entry ? [{ module: "./checks.ts", names: ["check"], ...entry }] : [])];
      return execute(await compile(HEAD + source, file, { mode: "release", root: project.root, adopt }), file);
    };

    it(`still makes all its checks, in ${integration}`, async () => {
      for (const helper of HELPERS) {
        const kept = `${helper}\nprint(!!thrownBy(() => { check(-1); })); ${unrelated}`;
        expect(await run(kept, { release: "keep" }), helper).to.deep.equal(["true", "false"]);
        const marked = `${helper}\nprint(!!thrownBy(() => {\n// assertsite-keep\ncheck(-1);\n}));\n${unrelated}`;
        expect(await run(marked, {}), helper).to.deep.equal(["true", "false"]);
        expect(await run(marked), helper).to.deep.equal(["true", "false"]);
      }
    });

    it(`still makes all its checks with the keep comment on the function, in ${integration}`, async () => {
      const source =
        "// assertsite-keep\nexport function check(n) {\n  one(n);\n}\nprint(!!thrownBy(() => check(-1)));";
      expect(await run(`${source}\n${unrelated}`)).to.deep.equal(["true", "false"]);
    });

    it(`keeps only the checks that it can reach, in ${integration}`, async () => {
      const source = `export function check(x) { ok(x instanceof Order && Order.isOpen()); } ${unrelated}`;
      expect(await run(source, { release: "keep" })).to.deep.equal(["false"]);
    });
  }

  it("refuses bad input with the config that init writes", async () => {
    const app = new Project({
      "package.json": { type: "module" },
      "src/checks.ts": `${HEAD}export function assertAmounts(list: number[]): asserts list { list.forEach(one); }`,
      "src/main.ts": 'import { assertAmounts } from "./checks.js"; assertAmounts([-1]);',
      "tsconfig.json": { compilerOptions: { module: "nodenext", noCheck: true, outDir: "out", rootDir: "src" } },
    });
    expect((await app.node([cli, "init"])).stdout).to.include("assertAmounts, kept in a release build");
    await app.succeed(process.execPath, [cli, "tsc"], production);
    expect((await app.node(["out/main.js"])).stderr).to.include("ERR_ASSERTION");
  });
});

describe("a helper that reaches removed checks in another file", () => {
  const RULES =
    'import ok from "node:assert";\nexport function amount(n) { ok(n > 0); }\nexport function other() { ok(1); }';
  const warningsFor = async (files) => {
    const adopt = ["node:assert", { module: "./checks.js", names: ["check*"], release: "keep" }];
    const all = {
      "rules.js": RULES,
      "assertsite.config.json": { adopt },
      "tsconfig.json": { compilerOptions: { paths: { "@/*": ["./*"] } } },
    };
    const { stderr, status } = await new Project({ ...all, ...files }).node([cli, "list"]);
    expect(status).to.equal(0);
    return stderr.split("\n").filter((line) => line.includes("[helper-loses-check]"));
  };

  for (const source of [
    'import { amount } from "./rules.js"; export function check(n) { amount(n); }',
    'import * as rules from "@/rules"; export const checkAll = (list) => list.forEach(rules.amount);',
    'const { amount } = require("./rules"); exports.check = function (n) { amount(n); };',
    'export { amount as check } from "./rules.js";',
    'import both from "./between.js"; export function check(n) { both(n); }',
    'export * from "./between.js";',
  ]) {
    it(`is named by list: ${source}`, async () => {
      const between =
        'import { amount } from "./rules.js"; import "./checks.js"; export const check = (n) => amount(n); export default check;';
      const lines = await warningsFor({ "checks.js": source, "between.js": between });
      expect(lines).to.have.length(1);
      expect(lines[0]).to.match(
        /checks.js:1:\d+: The helper "check.*" relies on the check at rules.js:2:29, which a release/,
      );
    });
  }

  it("is named where a keep comment marks its call", async () => {
    const lines = await warningsFor({ "a.js": 'import { amount } from "./rules.js";\n// assertsite-keep\namount(1);' });
    expect(lines.join()).to.include("a.js:3:1: The code under this keep comment relies on the check at rules.js:2:29");
  });

  it("is named by audit", async () => {
    const project = new Project({
      "package.json": { type: "module" },
      "assertsite.config.json": {
        adopt: ["node:assert", { module: "./src/checks.js", names: ["check"], release: "keep" }],
      },
      "src/rules.js": RULES,
      "src/checks.js": 'import { amount } from "./rules.js"; export function check(n) { amount(n); }',
      "test/a.js": 'import { check } from "../src/checks.js"; check(1);',
    });
    const { stderr } = await project.succeed(process.execPath, [cli, "audit", "--", "node", "test/a.js"]);
    expect(stderr).to.include('The helper "check" relies on the check at src/rules.js:2:29');
  });

  it("is not named once those checks are kept", async () => {
    const files = {
      "checks.js": 'import { amount } from "./rules.js"; export function check(n) { amount(n); }',
      "rules.js": RULES.replace("\nexport function amount", "\n// assertsite-keep\nexport function amount"),
    };
    expect(await warningsFor(files)).to.deep.equal([]);
  });
});
