// What checks cost while a program runs.
import { createRequire } from "node:module";
import { accessor, doubles, expressions, nonNulls, searches } from "./hot.js";
import { loops } from "./loops.js";
import { row } from "./measure.js";
import { against, NODES, program, project } from "./programs.js";

const { resolve } = createRequire(import.meta.url);
project.write({
  "check.cjs": "exports.check = exports.ensure = (ok, message) => { if (!ok) throw new Error(message); };",
});
const OPTIONS = {
  root: project.root,
  adopt: [
    "node:assert",
    { module: "./check.cjs", names: ["check"] },
    { module: "./check.cjs", names: ["ensure"], condition: 0 },
    "x!",
  ],
};

async function onEachNode(what, base, checked) {
  const results = [];
  for (const [version, node] of NODES)
    results.push({ version, ...(await against({ base, checked }, node))("checked") });
  const notes = results.map(({ version, ratio, bytes }) => `Node ${version} ${ratio.toFixed(2)}, ${bytes} B`);
  return row(what, Math.max(...results.map(({ ratio }) => ratio)), { atMost: 1.1 }, notes.join("; "));
}

const OWN = 'const { assert, defined, invariant } = require("assertsite");';
const NODE = 'const assert = require("node:assert");';
const HELPER = 'const { check: assert } = require("./check.cjs");';
const byHand = (condition, message) => `if (!(${condition})) throw new Error(${message})`;
const call = (condition, message) => `assert(${condition}, ${message})`;
const equal = (condition, message) => `assert.strictEqual(${condition}, true, ${message})`;

const own = (what, loop) => onEachNode(`assert: ${what}`, program(loop(byHand)), program(OWN + loop(call), OPTIONS));
const adopted = (what, source) => onEachNode(what, program(source), program(source, OPTIONS));

const COUNTS = [1, 2, 4, 8];
const PLAIN = '"no such cell"';
const TEMPLATE = "`no cell ${row},${column}`";
const isWanted = (what) => what.includes(process.env.BENCH_ONLY ?? "");

export async function* runtime() {
  const cases = [
    ...COUNTS.map((n) => [`${n} in an accessor`, accessor(n, PLAIN)]),
    ...COUNTS.map((n) => [`${n} in an accessor, with a template`, accessor(n, TEMPLATE)]),
    ...Object.entries({ ...doubles, ...searches, ...loops }),
  ];
  for (const [what, loop] of cases) if (isWanted(`assert: ${what}`)) yield await own(what, loop);
  for (const [what, [hand, checked]] of Object.entries(expressions)) {
    if (isWanted(what)) yield await onEachNode(what, program(hand), program(OWN + checked, OPTIONS));
  }
  for (const [what, [hand, checked]] of Object.entries(nonNulls)) {
    if (isWanted(what)) yield await onEachNode(what, program(hand), program(checked, OPTIONS, [], "cts"));
  }
  const forms = [
    ["node:assert", NODE, call],
    ["strictEqual", NODE, equal],
    ["a helper", HELPER, call],
    ["a helper with condition", HELPER.replace("check:", "ensure:"), call],
  ];
  for (const [form, head, check] of forms) {
    for (const [what, loop] of [...cases.slice(0, COUNTS.length), ...Object.entries(doubles)]) {
      if (isWanted(`${form}: ${what}`)) yield await adopted(`${form}: ${what}`, head + loop(check));
    }
  }
}

/**
 * The fewest checks at which an accessor is no longer inlined with assertsite's checks, although it still is with
 * hand-written checks.
 */
export async function* cliff() {
  for (const [what, message] of Object.entries({ plain: PLAIN, template: TEMPLATE })) {
    for (const [version, node] of NODES) {
      const ratios = [];
      for (let n = 6; n <= 20; n += 1) {
        const loop = accessor(n, message);
        const result = await against(
          { base: program(loop(byHand)), checked: program(OWN + loop(call), OPTIONS) },
          node,
          1,
        );
        ratios.push([n, result("checked").ratio]);
      }
      const notes = ratios.map(([n, ratio]) => `${n}: ${ratio.toFixed(1)}`).join("; ");
      yield row(
        `6 to 20 asserts, ${what} messages, Node ${version}`,
        Math.max(...ratios.map(([, ratio]) => ratio)),
        { atMost: 1.1 },
        notes,
      );
    }
  }
}

export async function* beside() {
  const espower = [resolve("babel-plugin-espower"), { embedAst: true }];
  const using = (name) => `const assert = require(${JSON.stringify(resolve(name))});`;
  for (const [what, loop] of Object.entries(loops)) {
    const programs = {
      "if … throw": program(loop(byHand)),
      assertsite: program(OWN + loop(call), OPTIONS),
      "node:assert": program(NODE + loop(call)),
      "tiny-invariant": program(using("tiny-invariant") + loop(call)),
      "power-assert": program(using("power-assert") + loop(call), null, [espower]),
    };
    const result = await against(programs, process.execPath, 3);
    const notes = Object.keys(programs)
      .slice(2)
      .map((name) => `${name} ${result(name).ratio.toFixed(2)}`);
    yield row(`Beside others: ${what}`, result("assertsite").ratio, { atMost: 1.1 }, notes.join("; "));
  }

  const work = (body) => `
    let lines = 0;
    function step(n) { ${body} }
    function work() { lines = 0; for (let i = 0; i < 1000; i++) step(i); return lines; }`;
  const listener =
    'const { assert, listeners } = require("assertsite"); listeners.clear(); listeners.add({ fail({ site }) { if (site.line > 0) lines++; } });';
  const programs = {
    failure: program(listener + work("assert(n < 0, `bad ${n}`);"), OPTIONS),
    stack: program(work("if (!(n < 0) && /:(\\d+):\\d+/.exec(new Error(`bad ${n}`).stack)[1] > 0) lines++;")),
  };
  const result = await against(programs, process.execPath, 3);
  const notes = ["failure", "stack"].map((name) => `a ${name} ${(result(name).ms * 10).toFixed(0)} ns`);
  yield row("Reading a stack, against a failure", result("stack").ratio, { atLeast: 10 }, notes.join("; "));
}
