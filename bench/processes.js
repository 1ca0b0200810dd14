// Whole processes, as people wait for them, on undici's `lib`.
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
  "vite.config.mjs": `export default { logLevel: "error", plugins: ${PLUGINS("vite")}, build: { ssr: "src/index.js" } };`,
  "esbuild.mjs": `import { build } from "esbuild";
    await build({ entryPoints: ["src/index.js"], bundle: true, platform: "node", outdir: "out", logLevel: "error", plugins: ${PLUGINS("esbuild")} });`,
}).copy(root, "src");

const REGISTER = ["--import", "assertsite/register"];
const VITE = [path.join(repository, "node_modules/vite/bin/vite.js"), "build"];

/** What to run, what that takes with us, and the targets for the second and the first time. */
const CASES = [
  ["An empty program under register", ["empty.cjs"], REGISTER, { second: 1.35 }],
  ["Loading undici under register", ["load.cjs"], REGISTER, { second: 1.35, first: undefined }],
  ["vite build", VITE, [], { second: 1.15, first: 1.6 }],
  ["esbuild", ["esbuild.mjs"], [], { second: undefined, first: undefined }],
];

function timed(node, args, env) {
  const options = { cwd: project.root, env: { ...process.env, ...env }, stdio: "ignore" };
  return { ms: time(() => execFileSync(node, args, options)).ms, result: "ended well" };
}

export async function* processes() {
  const cache = project.path("node_modules/.cache/assertsite");
  for (const [what, args, flags, targets] of CASES) {
    for (const [version, node] of NODES.toReversed()) {
      const second = () => timed(node, [...flags, ...args], { WITH_US: "1" });
      const first = () => (fs.rmSync(cache, { recursive: true, force: true }), second());
      const variants = { alone: () => timed(node, args), second, ...("first" in targets && { first }) };
      const times = await compare(variants, { summary: paired, rounds: 11, warmUps: 1 });
      if ("first" in targets && !fs.existsSync(cache)) throw new Error(`${what} transformed nothing.`);
      for (const [turn, atMost] of Object.entries(targets)) {
        const notes = `${times.alone.toFixed(0)} ms without us, ${times[turn].toFixed(0)} ms with`;
        yield row(
          `${what}, ${turn} time, Node ${version}`,
          times[turn] / times.alone,
          version === 24 ? { atMost } : {},
          notes,
        );
      }
    }
  }
}
