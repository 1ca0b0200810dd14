// Measures the heap that transforming a file needs for each million characters, for several shapes of code.
// Run it with `node bench/memory.js` after a build. It prints the largest heap that survived a full garbage collection.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { transform } from "../dist/text/index.mjs";

const SIZE = 200_000;
const HEAD = 'import { assert } from "assertsite"; import ok from "node:assert"; assert(a);\n';
const repeated = (code, size = SIZE) => code.repeat(size / code.length);

const SHAPES = {
  "the import alone": () => "",
  "ordinary code (@babel/parser)": () => readFileSync(new URL(import.meta.resolve("@babel/parser")), "utf8"),
  "a; repeated": () => repeated("a;"),
  "a=>a; repeated": () => repeated("a=>a;"),
  "assert(a<b); repeated": () => repeated("assert(a<b);"),
  "ok(a); repeated": () => repeated("ok(a);"),
  "assert(a()+b()+…); repeated": () => repeated(`assert(${"a()+".repeat(20)}b);`),
  "a!; repeated": () => repeated("a!;", SIZE / 2),
};

function transformShape(shape) {
  const code = HEAD + SHAPES[shape]();
  const filename = shape.includes("!") ? "a.ts" : "a.js";
  transform(code, { filename, adopt: ["node:assert", "x!"] });
}

/** In megabytes. Every collection is made a full one, so the size after it is what is really in use. */
function peakHeap(shape) {
  const flags = ["--trace-gc", "--gc-global", "--min-semi-space-size=8", "--max-semi-space-size=8"];
  const trace = execFileSync(process.execPath, [...flags, fileURLToPath(import.meta.url), shape], { encoding: "utf8" });
  return Math.max(0, ...[...trace.matchAll(/-> ([\d.]+) \(/g)].map(([, size]) => Number(size)));
}

if (process.argv[2]) transformShape(process.argv[2]);
else {
  const [empty, ...shapes] = Object.keys(SHAPES);
  const base = peakHeap(empty);
  for (const shape of shapes) {
    const perMillion = ((peakHeap(shape) - base) * 1e6) / SHAPES[shape]().length;
    console.log(`${shape}: ${Math.round(perMillion)} MB`);
  }
}
