// Loads libraries at their first use. Most runs need few of them, and start sooner without the rest.
//
//   const parser = lazy<typeof import("@babel/parser")>("@babel/parser");
//   parser().parse(text);
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

/** The flag is on `globalThis`, because one copy of the package may load a library under another copy's Node hook. */
const IS_LOADING = Symbol.for("assertsite.loading");
const globals = globalThis as { [IS_LOADING]?: boolean };

/**
 * Whether assertsite itself asked for the file that Node is loading. The Node hook must leave such a file alone,
 * because the transform cannot run until the file has loaded.
 */
export const isLoadingOwnDependency = (): boolean => globals[IS_LOADING] === true;

function requireOwnDependency<Module>(specifier: string): Module {
  const wasLoading = isLoadingOwnDependency();
  // The property is not enumerable, so that a test runner's check for leaked globals does not find it.
  Object.defineProperty(globals, IS_LOADING, { value: true, writable: true });
  try {
    return require(specifier) as Module;
  } finally {
    globals[IS_LOADING] = wasLoading;
  }
}

/** Returns a function that loads the module when it is first called. The module must be CommonJS or built into Node. */
export function lazy<Module>(specifier: string): () => Module {
  let module: Module | undefined;
  return () => (module ??= requireOwnDependency<Module>(specifier));
}

export const os = lazy<typeof import("node:os")>("node:os");
export const v8 = lazy<typeof import("node:v8")>("node:v8");
export const vm = lazy<typeof import("node:vm")>("node:vm");
export const crypto = lazy<typeof import("node:crypto")>("node:crypto");
export const babelParser = lazy<typeof import("@babel/parser")>("@babel/parser");
export const levenshtein = lazy<typeof import("fastest-levenshtein")>("fastest-levenshtein");
export const picomatch = lazy<typeof import("picomatch")>("picomatch");
