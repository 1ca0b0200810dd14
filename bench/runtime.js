// What checks cost while a program runs. Each measurement has a process of its own, so none warms up another.
import { createRequire } from "node:module";
import { withBabel } from "../test/support/hosts.js";
import { Project } from "../test/support/project.js";
import { loops } from "./loops.js";
import { beside, compare, fastest, inProcess, row } from "./measure.js";

const { resolve } = createRequire(import.meta.url);
const project = new Project();
let count = 0;

/** The fastest of many calls of `work`, in milliseconds for 100 calls. */
const TIMER = `
  let best = Infinity, result;
  for (const end = performance.now() + 200; performance.now() < end; ) {
    const start = performance.now();
    result = work();
    best = Math.min(best, performance.now() - start);
  }
  console.log(JSON.stringify({ ms: best * 100, result }));`;

function variant(source, options = null, plugins = []) {
  const file = project.path(`variant-${++count}.cjs`);
  project.write({ [`variant-${count}.cjs`]: withBabel(source, file, options, { plugins }).code + TIMER });
  return () => inProcess(file);
}

const NODE = 'const assert = require("node:assert");';
const call = (condition, message) => `assert(${condition}, ${message})`;

async function passing(name, loop) {
  const espower = [resolve("babel-plugin-espower"), { embedAst: true }];
  const times = await compare(
    {
      "if … throw": variant(loop((condition, message) => `if (!(${condition})) throw new Error(${message})`)),
      assertsite: variant(`const { assert } = require("assertsite"); ${loop(call)}`, {}),
      "node:assert": variant(NODE + loop(call)),
      "tiny-invariant": variant(`const assert = require(${JSON.stringify(resolve("tiny-invariant"))}); ${loop(call)}`),
      "power-assert": variant(
        `const assert = require(${JSON.stringify(resolve("power-assert"))}); ${loop(call)}`,
        null,
        [espower],
      ),
    },
    { summary: fastest, rounds: 15 },
  );
  const notes = beside(times, "if … throw", "node:assert", "tiny-invariant", "power-assert");
  return row(`Passing assert: ${name}`, times.assertsite / times["if … throw"], { atMost: 1.15 }, notes);
}

async function adopted(form, name, check) {
  const source = NODE + loops[name](check);
  const times = await compare(
    { untransformed: variant(source), adopted: variant(source, {}) },
    { summary: fastest, rounds: 15 },
  );
  return row(
    `Passing adopted ${form}: ${name}`,
    times.adopted / times.untransformed,
    { atMost: 1.15 },
    beside(times, "untransformed"),
  );
}

async function failing() {
  const work = (body) => `
    let lines = 0;
    function step(n) { ${body} }
    function work() { lines = 0; for (let i = 0; i < 1000; i++) step(i); return lines; }`;
  const listener =
    'const { assert, listeners } = require("assertsite"); listeners.clear(); listeners.add({ fail({ site }) { if (site.line > 0) lines++; } });';
  const times = await compare(
    {
      failure: variant(listener + work("assert(n < 0, `bad ${n}`);"), {}),
      stack: variant(work("if (!(n < 0) && /:(\\d+):\\d+/.exec(new Error(`bad ${n}`).stack)[1] > 0) lines++;")),
    },
    { summary: fastest, rounds: 5 },
  );
  const notes = `a failure ${(times.failure * 10).toFixed(0)} ns; a stack ${(times.stack * 10).toFixed(0)} ns`;
  return row("Reading a stack, against a failure", times.stack / times.failure, { atLeast: 10 }, notes);
}

export async function* runtime() {
  for (const [name, loop] of Object.entries(loops)) yield await passing(name, loop);
  yield await adopted("assert(a, message)", "binary heap", call);
  yield await adopted("assert(a)", "matrix product", (condition) => `assert(${condition})`);
  yield await adopted("strictEqual(a, b)", "map of stock", (condition) => `assert.strictEqual(${condition}, true)`);
  yield await failing();
}
