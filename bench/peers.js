// node bench/peers.js: runs the same small programs through each tool. docs/comparison.md reports the results.
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { rollup } from "rollup";
import { install } from "../scripts/install.js";
import { execute } from "../test/support/execute.js";
import { withBabel } from "../test/support/integrations.js";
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

/** Each entry has the set-up code, and then a check that fails. */
const failures = {
  "A comparison": [
    "const cart = { lines: [1, 2] };\nconst limit = 1;",
    'assert(cart.lines.length <= limit, "too many");',
  ],
  "One element of many": [
    "const rows = Array.from({ length: 9 }, (_, id) => ({ id, qty: id === 7 ? 0 : 1 }));",
    "assert(rows.every((row) => row.qty > 0));",
  ],
  "Two objects": [
    'const order = { id: 7, lines: [{ sku: "A-1", qty: 2 }] };\nconst saved = { id: 7, lines: [{ sku: "A-1", qty: 3 }] };',
    "assert.deepStrictEqual(order, saved);",
  ],
  "A secret": [
    'const user = { name: "ann", password: "opensesame" };\nconst isAdmin = () => false;',
    "assert(isAdmin(user));",
  ],
};

const script = project.path("example.cjs");
const reporters = {
  assertsite: (program) => withBabel(program("node:assert"), script, { root: project.root }),
  "node:assert": (program) => ({ code: program("node:assert") }),
  "power-assert": (program) =>
    withBabel(program(load.resolve("power-assert")), script, null, {
      plugins: [[load.resolve("babel-plugin-espower"), { sourceRoot: project.root }]],
    }),
};

for (const [title, [setUp, check]] of Object.entries(failures)) {
  const program = (from) =>
    [
      `const assert = require(${JSON.stringify(from)}); try {`,
      setUp,
      check,
      '} catch (error) { print(error.stack.split("\\n    at ")[0].replace(/ +$/gm, "").trim()); }',
    ].join("\n");
  console.log(`\n### ${title}\n\n\`\`\`js\n${setUp}\n${check}\n\`\`\``);
  for (const [name, compile] of Object.entries(reporters)) {
    console.log(`\n${name}:\n\n\`\`\`text\n${await execute(compile(program), script)}\n\`\`\``);
  }
}
