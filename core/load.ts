// Libraries are loaded at their first use, since most runs need few of them and start sooner without.
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

/** On `globalThis`, since one build of this file may load while the other's hook is listening. */
const LOADING = Symbol.for("assertsite.loading");
const shared = globalThis as { [LOADING]?: boolean };

/** Whether what Node loads now is for us. Our own hook has to let that pass: it is needed to transform anything. */
export const isLoading = (): boolean => shared[LOADING] === true;

function load<Module>(specifier: string): Module {
  const before = isLoading();
  Object.defineProperty(shared, LOADING, { value: true, writable: true });
  try {
    return require(specifier) as Module;
  } finally {
    shared[LOADING] = before;
  }
}

export function lazy<Module>(specifier: string): () => Module {
  let module: Module | undefined;
  return () => (module ??= load<Module>(specifier));
}

export const os = lazy<typeof import("node:os")>("node:os");
export const v8 = lazy<typeof import("node:v8")>("node:v8");
export const vm = lazy<typeof import("node:vm")>("node:vm");
export const crypto = lazy<typeof import("node:crypto")>("node:crypto");
export const babelParser = lazy<typeof import("@babel/parser")>("@babel/parser");
export const levenshtein = lazy<typeof import("fastest-levenshtein")>("fastest-levenshtein");
export const picomatch = lazy<typeof import("picomatch")>("picomatch");
