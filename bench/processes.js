// Times whole processes from start to exit, on undici's `lib`.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { Project, repository } from "../test/support/project.js";
import { compare, paired, row, time } from "./measure.js";
import { NODES } from "./programs.js";
import { root } from "./undici.js";

const PLUGINS = (tool) =>
  `process.env.WITH_US ? [(await import("assertsite/${tool}")).default({ adopt: ["node:assert"] })] : []`;

const project = new Project({
  "package.json": {},
  "empty.cjs": "",
  "load.cjs": 'require("./src");',
  "typical/package.json": { type: "module" },
  "typical/tsconfig.json": { compilerOptions: { strict: true } },
  "typical/assertsite.config.json": { adopt: ["node:assert", "x!"] },
  "typical/main.js": 'import assert from "node:assert"; assert(process.pid > 0);',
  "idle.mjs": "export const load = (what, context, next) => next(what, context), resolve = load;",
  "idle-hook.mjs": `import Module from "node:module"; import * as hooks from "./idle.mjs";
    if (Module.registerHooks) Module.registerHooks(hooks); else Module.register("./idle.mjs", import.meta.url);`,
  "parse-only.config.mjs": `import { createRequire } from "node:module";
    const { parse } = createRequire(${JSON.stringify(import.meta.url)})("@babel/parser");
    const transform = { filter: { code: "node:assert" }, handler: (text) => void parse(text, { attachComment: false }) };
    export default { logLevel: "error", plugins: [{ name: "parse", transform }], build: { ssr: "src/index.js" } };`,
  "vite.config.mjs": `export default { logLevel: "error", plugins: ${PLUGINS("vite")}, build: { ssr: "src/index.js" } };`,
  "esbuild.mjs": `import { build } from "esbuild";
    await build({ entryPoints: ["src/index.js"], bundle: true, platform: "node", outdir: "out", logLevel: "error", plugins: ${PLUGINS("esbuild")} });`,
}).copy(root, "src");

const REGISTER = ["--import", "assertsite/register"];
const VITE = [path.join(repository, "node_modules/vite/bin/vite.js"), "build"];

const IDLE_HOOK = ["--import", "./idle-hook.mjs"];

/**
 * `flags` turn assertsite on, and `targets` are the limits for the second run and the first run. `floor` is a run
 * without assertsite that does only the unavoidable part: a hook that changes nothing, or a parse of the files that
 * have asserts.
 */
const CASES = {
  "An empty program under register": {
    args: ["empty.cjs"],
    flags: REGISTER,
    floor: [...IDLE_HOOK, "empty.cjs"],
    targets: { second: 1.35 },
  },
  "One assert in an ES module, with a tsconfig and a config file": {
    folder: "typical",
    args: ["main.js"],
    flags: REGISTER,
    targets: { second: undefined, first: undefined },
  },
  "Loading undici under register": {
    args: ["load.cjs"],
    flags: REGISTER,
    floor: [...IDLE_HOOK, "load.cjs"],
    targets: { second: 1.35, first: undefined },
  },
  "vite build": { args: VITE, floor: [...VITE, "-c", "parse-only.config.mjs"], targets: { second: 1.15, first: 1.6 } },
  esbuild: { args: ["esbuild.mjs"], targets: { second: undefined, first: undefined } },
};

export async function* processes() {
  const cache = project.path("node_modules/.cache/assertsite");
  for (const [what, { folder = ".", args, flags = [], floor, targets }] of Object.entries(CASES)) {
    for (const [version, node] of NODES.toReversed()) {
      function timed(all, env) {
        const options = { cwd: project.path(folder), env: { ...process.env, ...env }, stdio: "ignore" };
        return { ms: time(() => execFileSync(node, all, options)).ms, result: "ended well" };
      }
      const second = () => timed([...flags, ...args], { WITH_US: "1" });
      const first = () => (fs.rmSync(cache, { recursive: true, force: true }), second());
      const variants = {
        alone: () => timed(args),
        second,
        ...("first" in targets && { first }),
        ...(floor && { floor: () => timed(floor) }),
      };
      const times = await compare(variants, { summary: paired, rounds: 21, warmUps: 1 });
      if ("first" in targets && !fs.existsSync(cache)) throw new Error(`${what} transformed nothing.`);
      for (const turn of Object.keys(variants).slice(1)) {
        const notes = `${times.alone.toFixed(0)} ms without us, ${times[turn].toFixed(0)} ms with`;
        const target = version === 24 ? { atMost: targets[turn] } : {};
        yield row(`${what}, ${turn}, Node ${version}`, times[turn] / times.alone, target, notes);
      }
    }
  }
}
