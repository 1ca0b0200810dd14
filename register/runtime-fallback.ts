// Transformed code imports `assertsite/internal`. Where Node cannot resolve that, as in a package of a monorepo that
// only uses `node:assert`, the hooks supply the runtime of this copy of the package.
import Module, { type ResolveFnOutput } from "node:module";
import { pathToFileURL } from "node:url";
import { RUNTIME } from "../core/index.ts";
import { runtimePath } from "../text/runtime-path.ts";

/** For a `resolve` hook whose next hook has thrown `error`. It throws that error again for any other specifier. */
export function resolveRuntimeOrThrow(specifier: string, format: "mjs" | "cjs", error: unknown): ResolveFnOutput {
  if (specifier !== RUNTIME) throw error;
  return { url: pathToFileURL(runtimePath(format)).href, shortCircuit: true };
}

/** Asynchronous hooks do not see `require`, so this patches Node's undocumented `Module._resolveFilename`. */
export function supplyRuntimeToRequire(): void {
  const loader = Module as unknown as { _resolveFilename(specifier: string, ...rest: unknown[]): string };
  const { _resolveFilename: originalResolve } = loader;
  loader._resolveFilename = function (specifier, ...rest) {
    try {
      return originalResolve.call(this, specifier, ...rest);
    } catch (error) {
      if (specifier !== RUNTIME) throw error;
      return runtimePath("cjs");
    }
  };
}
