import type * as fs from "node:fs";
import type * as inspector from "node:inspector";
import type * as tty from "node:tty";
import type * as util from "node:util";

interface Builtins {
  fs: typeof fs;
  inspector: typeof inspector;
  tty: typeof tty;
  util: typeof util;
}

/**
 * One of Node's modules, or `undefined` elsewhere. An `import` of it would break browser bundles.
 * Next's Edge runtime has a `process` whose functions throw, and which has no `versions`.
 */
export const builtin = <Name extends keyof Builtins>(name: Name): Builtins[Name] | undefined =>
  (globalThis.process?.versions && globalThis.process.getBuiltinModule?.(name)) as Builtins[Name] | undefined;

const currentEnvironment = (): NodeJS.ProcessEnv | undefined => globalThis.process?.env;

/** An environment variable, or "". It is trimmed, since cmd's `set NAME=value && …` puts the space into the value. */
export const environment = (name: string): string => `${currentEnvironment()?.[name] ?? ""}`.trim();

/** Tests and tools put a copy in its place, and the first may still be held. */
const firstEnvironment = /* @__PURE__ */ currentEnvironment();

export const isEnvironment = (value: unknown): boolean =>
  value !== undefined && (value === firstEnvironment || value === currentEnvironment());
