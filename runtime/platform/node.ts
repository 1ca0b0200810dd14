// Access to Node's built-in modules and environment variables that is also safe where there is no Node.
import type * as fs from "node:fs";
import type * as inspector from "node:inspector";
import type * as tty from "node:tty";
import type * as util from "node:util";
import { attempt } from "./attempt.ts";

interface NodeBuiltinModules {
  fs: typeof fs;
  inspector: typeof inspector;
  tty: typeof tty;
  util: typeof util;
}

/**
 * Returns one of Node's built-in modules, or `undefined` outside Node. An `import` would break browser bundles.
 * The test of `versions` excludes the Edge runtime of Next.js, whose `process` has functions that throw when called.
 */
export const builtin = <Name extends keyof NodeBuiltinModules>(name: Name): NodeBuiltinModules[Name] | undefined =>
  (globalThis.process?.versions && globalThis.process.getBuiltinModule?.(name)) as NodeBuiltinModules[Name] | undefined;

const currentEnvironment = (): NodeJS.ProcessEnv | undefined => globalThis.process?.env;

/**
 * Returns the value of an environment variable, or `""` if it is not set. The value is trimmed, because in Windows'
 * cmd, `set NAME=value && command` makes the space before `&&` part of the value.
 */
export const environment = (name: string): string => `${currentEnvironment()?.[name] ?? ""}`.trim();

/** Tests and tools often replace `process.env` with a copy, while the program may still refer to the original. */
const initialEnvironment = /* @__PURE__ */ currentEnvironment();

/** Returns the name and value of each environment variable. There are none if Deno denies access to them. */
export function environmentVariables(): [name: string, value: string][] {
  const environments = new Set([initialEnvironment, currentEnvironment()]);
  const variables = [...environments].flatMap((object) => attempt(() => Object.entries(object ?? {})) ?? []);
  return variables.filter((variable): variable is [string, string] => typeof variable[1] === "string");
}

/** Whether `value` is the `process.env` object. */
export const isEnvironment = (value: unknown): boolean =>
  value !== undefined && (value === initialEnvironment || value === currentEnvironment());
