// node cold-run.js <release | debug | strip>: loads a plugin and gives it undici's files once, as a real build does.
import { parseAst } from "rollup/parseAst";
import { root, transformAll } from "./undici.js";

const [variant] = process.argv.slice(2);
// Rollup has loaded its own parser before any plugin runs.
parseAst("0");

const start = performance.now();
const plugin =
  variant === "strip"
    ? (await import("@rollup/plugin-strip")).default({ functions: ["assert", "assert.*"], debugger: false })
    : (await import("../dist/bundler-plugin/entries/rollup.mjs")).default({ mode: variant, root });
const loading = performance.now() - start;
console.log(JSON.stringify({ loading, ...(await transformAll(plugin)) }));
