// What the runtime adds to a minified, gzipped bundle.
import { gzipSync } from "node:zlib";
import { bundlers } from "../test/support/bundlers.js";
import { Project } from "../test/support/project.js";
import { row } from "./measure.js";

async function sizeWith(bundle, call, mode) {
  const project = new Project({
    "src/main.ts": `import { assert, invariant } from "assertsite"; ${call}; console.log(globalThis.x);`,
  });
  await bundle(project, { mode: "production", sourcemap: false, options: { mode } });
  return gzipSync(project.read("out/main.js")).length;
}

export async function* sizes() {
  for (const [what, call, mode, atMost] of [
    ["Bytes for a release invariant", 'invariant(globalThis.x, "no x")', "release", 500],
    ["Bytes for a debug assert", "assert(globalThis.x)", "debug", 8000],
  ]) {
    const added = [];
    for (const [name, bundle] of Object.entries(bundlers)) {
      added.push([name, (await sizeWith(bundle, call, mode)) - (await sizeWith(bundle, "assert(1)", "release"))]);
    }
    yield row(
      what,
      Math.max(...added.map(([, size]) => size)),
      { atMost },
      added.map((entry) => entry.join(" ")).join("; "),
    );
  }
}
