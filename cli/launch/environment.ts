// Builds the environment that makes a Node process, and every process that it starts, load assertsite's hooks.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { withRealFs } from "../../runtime/platform/real-fs.ts";
import { overrideTurboVariables } from "./turborepo.ts";

/** Everything that is needed to put the hooks into a process. */
export interface HookSetup {
  /** The path of the CommonJS file that each Node process loads first (hooks/preload.ts). */
  preload: string;
  /** The temporary folder of the launch. */
  folder: string;
  /** The environment variables that the hooks read. They are given back to each process that has lost them. */
  variables: Record<string, string>;
}

export const isWindows: boolean = process.platform === "win32";

/** The environment variable that holds the `HookSetup`, as JSON. */
export const HOOK_SETUP_VARIABLE = "ASSERTSITE_HOOKS";

/** The folder that goes first on PATH. See node-shim.ts. */
export const shimFolder = ({ folder }: HookSetup): string => join(folder, "bin");

/** While this folder exists, a Node process that has no hooks lists its scripts in it. See unhooked-scripts.ts. */
export const coverageFolder = ({ folder }: HookSetup): string => join(folder, "v8-coverage");

/** The flag that loads the hooks, as it is written in NODE_OPTIONS. */
export const preloadFlag = ({ preload }: HookSetup): string => `--require ${JSON.stringify(preload)}`;

export const hookVariables = (setup: HookSetup): Record<string, string> => ({
  ...setup.variables,
  [HOOK_SETUP_VARIABLE]: JSON.stringify(setup),
});

/** The key under which `env` has the variable `name`. Windows accepts any letter case, and usually has `Path`. */
export function variableKey(env: NodeJS.ProcessEnv, name: string): string {
  if (!isWindows) return name;
  return Object.keys(env).find((key) => key.toUpperCase() === name) ?? name;
}

/** Puts the preload flag before the user's own NODE_OPTIONS, which stay as they are. */
export function addPreloadFlag(env: NodeJS.ProcessEnv, setup: HookSetup): void {
  const key = variableKey(env, "NODE_OPTIONS");
  const flag = preloadFlag(setup);
  if (env[key]?.includes(flag)) return;
  env[key] = env[key] === undefined ? flag : `${flag} ${env[key]}`;
}

/** Whether an environment is for Node itself, or for another program (such as a shell) that may start Node. */
export type Recipient = "node" | "other-program";

export const recipientOf = (program: string): Recipient =>
  program === process.execPath || /^node(\.exe)?$/.test(program) ? "node" : "other-program";

const exists = (path: string): boolean => withRealFs(() => existsSync(path));

/**
 * Returns a copy of `original` that makes Node load the hooks. Another program may replace NODE_OPTIONS before it
 * starts Node, so such a program also gets the shim and the coverage folder.
 */
export function withHooks(original: NodeJS.ProcessEnv, setup: HookSetup, recipient: Recipient): NodeJS.ProcessEnv {
  const env = { ...hookVariables(setup), ...original };
  addPreloadFlag(env, setup);
  overrideTurboVariables(env);

  const shim = shimFolder(setup);
  if (env.PATH && exists(shim)) {
    const otherFolders = env.PATH.split(delimiter).filter((folder) => folder !== shim);
    env.PATH = (recipient === "node" ? otherFolders : [shim, ...otherFolders]).join(delimiter);
  }
  if (recipient === "other-program" && exists(coverageFolder(setup))) env.NODE_V8_COVERAGE ??= coverageFolder(setup);
  return env;
}
