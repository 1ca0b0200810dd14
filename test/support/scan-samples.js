// Sample programs for the tests of `assertsite scan`. `REMOVED` has each kind of call that a release build removes,
// and `KEPT` has each kind that a release build keeps.
import esbuildPlugin from "assertsite/esbuild";
import esbuild from "esbuild";
import { Project } from "./project.js";

export const ADOPT = {
  adopt: [
    "node:assert",
    { module: "./src/helper.ts", names: ["check"] },
    { module: "./src/helper.ts", names: ["demand"], release: "keep" },
  ],
  exclude: ["**/node_modules/**", "src/vendor.ts"],
};

export const REMOVED = {
  "src/main.ts": `import nodeAssert from "node:assert";
import { assert, defined, verify } from "assertsite";
import { check } from "./helper.ts";
import { kept } from "./kept.ts";
import { single } from "./single.ts";
export function take(queue: number[], n: number) {
  assert(n > 1, "too small");
  nodeAssert.equal(queue.length, n);
  check(queue.shift(), "empty");
  nodeAssert(queue.pop());
  verify(queue.pop(), "none");
  return defined(queue[n]);
}
Object.assign(globalThis, { take, kept, single }, [take, kept, single]);`,
  "src/single.ts": `import assert from "node:assert";
export function single(n: number) {
  assert(n);
  return n;
}`,
};

/** Where the calls in `REMOVED` are. */
export const REMOVED_AT = [...[7, 8, 9, 10, 11, 12].map((line) => `src/main.ts:${line}`), "src/single.ts:3"];

export const KEPT = {
  "assertsite.config.json": ADOPT,
  "src/kept.ts": `import nodeAssert from "node:assert";
import { assert, invariant, unreachable } from "assertsite";
import { demand } from "./helper.ts";
import { inTest } from "./some.test.ts";
import { vendor } from "./vendor.ts";
export function kept(n: number) {
  invariant(n > 2, "kept");
  // assertsite-keep
  assert(n > 3);
  /* assertsite-keep */ nodeAssert(n > 4);
  demand(n > 5);
  if (n === 7) nodeAssert.fail("never");
  if (n === 8) unreachable();
  return [inTest, vendor];
}`,
  "src/helper.ts": `import { assert } from "assertsite";
export function check(ok: unknown, message: string) { assert(ok, message); }
export function demand(ok: unknown) { if (!ok) throw new Error("no"); }`,
  "src/some.test.ts": 'import assert from "node:assert";\nexport function inTest(n: number) { assert(n > 9); }',
  "src/vendor.ts": 'import { assert } from "assertsite";\nexport function vendor(n: number) { assert(n > 10); }',
};

/** The file and line of each finding in scan's output. */
export const placesIn = (output) => Array.from(output.matchAll(/^(\S+:\d+):\d+: /gm), ([, place]) => place);

/** Bundles a project with esbuild. `kind` is "debug", "release", or "untransformed" to leave the plugin out. */
export async function build(project, kind, { options, ...more } = {}) {
  await esbuild.build({
    absWorkingDir: project.root,
    entryPoints: ["src/main.ts"],
    outdir: "dist",
    bundle: true,
    minify: true,
    format: "esm",
    platform: "node",
    sourcemap: true,
    logLevel: "silent",
    plugins: kind === "untransformed" ? [] : [esbuildPlugin({ mode: kind, ...options })],
    ...more,
  });
  return project;
}

/** A project whose entry point, src/main.ts, has this text. */
export const projectWith = (text, more) => new Project({ "src/main.ts": text, ...more });

export const BUILT_IN =
  'import { assert } from "assertsite";\nexport function f(n: number) {\n  assert(n > 1);\n  return n;\n}\n';
export const ADOPTED = BUILT_IN.replace('{ assert } from "assertsite"', 'assert from "node:assert"');

const usingDebug = (body) => `import { DEBUG } from "assertsite";\nexport function f(n: number) {\n  ${body}\n}\n`;

/** Programs that read `DEBUG` on line 3, and have no check. */
export const DEBUG_USES = {
  block: usingDebug('if (DEBUG) { var tag = "block"; console.log(tag, n); } return n + 1;'),
  operand: usingDebug('n > 1 && DEBUG && console.log("operand"); return n + 2;'),
  earlyReturn: usingDebug('console.log(n); if (!DEBUG) return; console.log("early");'),
  choice: usingDebug('return n + (DEBUG ? "verbose" : "quiet");'),
  property: usingDebug("return { n, DEBUG };"),
  negated: usingDebug("return [n, !DEBUG];"),
};
