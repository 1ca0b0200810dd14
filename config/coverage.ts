// Detects whether a coverage tool may be measuring the code that is being transformed.
//
// Coverage tools count every branch that runs, including those that assertsite adds. So under coverage a check is
// emitted without branches. That form cannot pause in the user's own stack frame, so it is avoided while debugging.
import { environment } from "../runtime/platform/node.ts";
import { hasLoadedModule } from "./loaded-modules.ts";

const JEST_TRANSFORM = /[\\/]@jest[\\/+]transform\b/;

export function mayBeCovered(): boolean {
  const { NODE_V8_COVERAGE, NYC_CONFIG } = process.env;
  if (NODE_V8_COVERAGE || NYC_CONFIG || process.execArgv.includes("--experimental-test-coverage")) return true;
  return isJestOrVitest() && !isDebugging();
}

/** Jest 30 and Vitest 4 do not tell a transform whether V8's coverage is on, so any of their runs may have it. */
function isJestOrVitest(): boolean {
  return Boolean(process.env.VITEST) || hasLoadedModule(JEST_TRANSFORM);
}

function isDebugging(): boolean {
  const onFailure = environment("ASSERTSITE_ON_FAILURE");
  if (onFailure === "break" || onFailure === "prompt") return true;
  if (process.argv.some((argument) => argument.startsWith("--inspect"))) return true;
  return process.features.inspector && process.getBuiltinModule?.("node:inspector")?.url() !== undefined;
}
