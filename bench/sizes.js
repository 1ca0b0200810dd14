// What the runtime adds to a minified, gzipped bundle.
import { gzipSync } from "node:zlib";
import { bundlers } from "../test/support/bundlers.js";
import { Project } from "../test/support/project.js";
import { row } from "./measure.js";

async function sizeWith(bundle, call, options) {
  const project = new Project({
    "src/main.ts": `import { assert, invariant, observe } from "assertsite"; ${call}; console.log(globalThis.x);`,
  });
  await bundle(project, { mode: "production", sourcemap: false, options });
  return gzipSync(project.read("out/main.js")).length;
}

export async function* sizes() {
  for (const [what, call, options, atMost] of [
    ["Bytes for a release invariant", 'invariant(globalThis.x, "no x")', { mode: "release" }, 500],
    ["Bytes for a debug assert", "assert(globalThis.x)", { mode: "debug" }, 12_000],
    ["Bytes for observe", "observe(console.error); assert(globalThis.x)", { mode: "release", observe: true }, 4500],
  ]) {
    const added = [];
    for (const [name, bundle] of Object.entries(bundlers)) {
      added.push([
        name,
        (await sizeWith(bundle, call, options)) - (await sizeWith(bundle, "assert(1)", { mode: "release" })),
      ]);
    }
    yield row(
      what,
      Math.max(...added.map(([, size]) => size)),
      { atMost },
      added.map((entry) => entry.join(" ")).join("; "),
    );
  }
}
