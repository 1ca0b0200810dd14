// node bench/peers.js: what each tool makes of the same small programs. docs/comparison.md reports it.
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { rollup } from "rollup";
import { install } from "../scripts/install.js";
import { execute } from "../test/support/execute.js";
import { withBabel } from "../test/support/hosts.js";
import { Project } from "../test/support/project.js";

install(fileURLToPath(new URL(".", import.meta.url)));
const load = createRequire(import.meta.url);
const project = new Project();
const file = project.path("program.js");
const IMPORT = 'import assert from "node:assert";';

/** Every assert in these passes, so each must print the same after any tool. */
const programs = {
  "a plain call": `${IMPORT} assert(1); print("done");`,
  "work in the condition": `${IMPORT} const queue = [1]; assert(queue.shift()); print(queue.length);`,
  "a parameter called assert": `${IMPORT} function run(assert) { assert("called"); } run(print); assert(1);`,
  "an arrow's body": `${IMPORT} const check = (n) => assert(n); print(check(1));`,
  "after &&": `${IMPORT} const on = 1; on && assert(on); print("done");`,
  "assert.throws": `${IMPORT} assert.throws(() => { print("ran"); throw new Error(); });`,
  "assert.AssertionError": `${IMPORT} assert(1); print(typeof assert.AssertionError);`,
  "a renamed import": 'import { ok as must } from "node:assert"; must(1); print("done");',
};

async function withRollup(source, plugin) {
  project.write({ "program.js": source });
  const bundle = await rollup({
    input: file,
    external: /assert/,
    treeshake: false,
    logLevel: "silent",
    plugins: [plugin],
  });
  return (await bundle.generate({})).output[0];
}

const removers = {
  assertsite: (source) => withBabel(source, file, { mode: "release" }),
  "babel-plugin-unassert": (source) =>
    withBabel(source, file, null, { plugins: [load.resolve("babel-plugin-unassert")] }),
  "rollup-plugin-unassert": (source) => withRollup(source, load("rollup-plugin-unassert")()),
  "@rollup/plugin-strip": (source) =>
    withRollup(source, load("@rollup/plugin-strip")({ functions: ["assert", "assert.*"] })),
};

async function outcome(source, remove) {
  const expected = await execute({ code: source }, file);
  const { code } = await remove(source);
  const printed = await execute({ code }, file).catch((error) => error.name);
  if (typeof printed === "string") return `**${printed}**`;
  if (printed.join() !== expected.join()) return "**changes the result**";
  return /\b(assert|must|ok)\((1|n|on|queue)/.test(code) ? "stays" : "right";
}

console.log(`| Program | ${Object.keys(removers).join(" | ")} |\n${"| --- ".repeat(5)}|`);
for (const [name, source] of Object.entries(programs)) {
  const cells = [];
  for (const remove of Object.values(removers)) cells.push(await outcome(source, remove));
  console.log(`| ${name} | ${cells.join(" | ")} |`);
}

const failing = (from) => `const assert = require(${JSON.stringify(from)});
  const cart = { lines: [1, 2] }, limit = 1;
  print(thrownBy(() => { assert(cart.lines.length <= limit, "too many"); }).stack.split("\\n    at ")[0]);`;
const script = project.path("failing.cjs");
for (const [name, compiled] of Object.entries({
  assertsite: withBabel(failing("node:assert"), script, { root: project.root }),
  "power-assert": withBabel(failing(load.resolve("power-assert")), script, null, {
    plugins: [load.resolve("babel-plugin-espower")],
  }),
  "tiny-invariant": { code: failing(load.resolve("tiny-invariant")) },
})) {
  console.log(`\n${name}:\n${await execute(compiled, script)}`);
}
