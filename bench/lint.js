// What `assertsite check` costs beside `assertsite list`, and what the plugin adds to a run of ESLint.
import { spawnSync } from "node:child_process";
import path from "node:path";
import { install } from "../scripts/install.js";
import { cli, Project, repository } from "../test/support/project.js";
import { compare, paired, row } from "./measure.js";
import { root, undici } from "./undici.js";

const PRINT_PROCESSOR_TIME = `data:text/javascript,process.on("exit", () => {
  const { user, system } = process.cpuUsage();
  console.error((user + system) / 1000);
})`;

/** undici has nothing to report, so this file shows that the analysis ran. */
const MISTAKE = 'const assert = require("node:assert");\nassert(process.argv.pop());';

const ROUNDS = { rounds: 5, warmUps: 1, summary: paired };

/** Runs Node, and returns its processor time. Other programs on the machine change that less than the time it takes. */
function runNode(project, args) {
  const options = { cwd: project.root, encoding: "utf8", maxBuffer: Infinity };
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--import", PRINT_PROCESSOR_TIME, ...args], options);
  if (status !== 0 && status !== 1) throw new Error(stdout + stderr);
  return { ms: Number(stderr.trim().split("\n").at(-1)), stdout };
}

/** Copies of undici's files, and the mistake: 100 files that use node:assert, and 900 that do not. */
function thousandFiles() {
  const usesAssert = ({ source }) => source.includes("node:assert");
  const copies = (files, count, folder) =>
    Array.from({ length: count }, (_, index) => [`${folder}/${index}.js`, files[index % files.length].source]);
  const withAsserts = copies(undici.filter(usesAssert), 99, "checked");
  const others = copies(
    undici.filter((file) => !usesAssert(file)),
    900,
    "plain",
  );
  return Object.fromEntries([...withAsserts, ["mistake.js", MISTAKE], ...others]);
}

export async function* check() {
  const project = new Project({ "assertsite.config.json": { adopt: ["node:assert"] }, ...thousandFiles() });
  const variant = (command) => () => {
    const { ms, stdout } = runNode(project, [cli, command]);
    if (!stdout.includes("mistake.js:2:1")) throw new Error(`${command} found nothing.`);
    return { ms, result: true };
  };
  const times = await compare({ list: variant("list"), check: variant("check") }, ROUNDS);
  const what = "check on 1,000 files, as a multiple of list's processor time";
  yield row(what, times.check / times.list, { atMost: 1.5 }, `list ${times.list.toFixed(0)} ms`);
}

export async function* eslint() {
  const modules = install(path.join(repository, "test/frameworks/lint"));
  const project = new Project({
    "package.json": {},
    "lib/mistake.js": MISTAKE,
    "assertsite.config.json": { adopt: ["node:assert"] },
    "without.config.mjs": `import js from "@eslint/js";
      export default [js.configs.recommended, { languageOptions: { sourceType: "commonjs" } }];`,
    "with.config.mjs": `import assertsite from "assertsite/eslint";
      import others from "./without.config.mjs";
      export default [...others, assertsite.configs.recommended];`,
  })
    .copy(path.join(root, "lib"), "lib")
    .link("node_modules/@eslint", path.join(modules, "@eslint"));

  const variant = (name) => () => {
    const args = [path.join(modules, "eslint/bin/eslint.js"), "-c", `${name}.config.mjs`, "--format", "json", "lib"];
    const { ms, stdout } = runNode(project, args);
    const rules = JSON.parse(stdout).flatMap(({ messages }) => messages.map(({ ruleId }) => String(ruleId)));
    const otherRules = rules.filter((rule) => !rule.startsWith("assertsite/"));
    if (name === "with" && otherRules.length === rules.length) throw new Error("The plugin found nothing.");
    return { ms, result: otherRules };
  };
  const times = await compare({ without: variant("without"), with: variant("with") }, ROUNDS);
  const what = "ESLint with the plugin on undici, as a multiple of its processor time without";
  yield row(what, times.with / times.without, { atMost: 1.1 }, `ESLint alone ${times.without.toFixed(0)} ms`);
}
