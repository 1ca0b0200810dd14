// Coverage tools count every branch that runs, ours too, so while one may be watching we emit none. That costs the
// pause in the user's own frame, so it is not done when someone is debugging.
import { createRequire } from "node:module";
import { environment } from "../runtime/platform/node.ts";

const JEST_TRANSFORM = /[\\/]@jest[\\/+]transform\b/;

/** Neither runner tells a transform whether V8's coverage is on, so any run of theirs may have it. */
function isTestRun(): boolean {
  return (
    !!process.env.VITEST ||
    Object.keys(createRequire(import.meta.url).cache ?? {}).some((path) => JEST_TRANSFORM.test(path))
  );
}

function isDebugging(): boolean {
  const listener = environment("ASSERTSITE_ON_FAILURE");
  if (listener === "break" || listener === "prompt" || process.argv.some((arg) => arg.startsWith("--inspect")))
    return true;
  return process.features.inspector && process.getBuiltinModule?.("node:inspector")?.url() !== undefined;
}

export function mayBeCovered(): boolean {
  const { NODE_V8_COVERAGE, NYC_CONFIG } = process.env;
  if (NODE_V8_COVERAGE || NYC_CONFIG || process.execArgv.includes("--experimental-test-coverage")) return true;
  return isTestRun() && !isDebugging();
}
