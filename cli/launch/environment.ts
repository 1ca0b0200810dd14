// The environment variables that make a process load our hooks.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { withRealFs } from "../../runtime/platform/real-fs.ts";
import { overrideTurboVariables } from "./turborepo.ts";

/** All that it takes to put our hooks into a process, and so into those that it starts. */
export interface Reach {
  /** The CommonJS file that each Node process loads first. It has to call `passOn`. */
  preload: string;
  /** A temporary folder that lasts as long as the command. */
  folder: string;
  /** Given back to each process that has lost them. */
  variables: Record<string, string>;
}

export const isWindows: boolean = process.platform === "win32";

/** The variable that holds the `Reach`, as JSON. */
export const REACH = "ASSERTSITE_REACH";

export const shimFolder = ({ folder }: Reach): string => join(folder, "bin");

/** While this exists, a Node process that slips past the hooks leaves a list of its scripts here. */
export const witnessFolder = ({ folder }: Reach): string => join(folder, "witness");

export const preloadFlag = ({ preload }: Reach): string => `--require ${JSON.stringify(preload)}`;

export const variablesOf = (reach: Reach): Record<string, string> => ({
  ...reach.variables,
  [REACH]: JSON.stringify(reach),
});

/** How `env` spells a variable. Windows takes any letter case, and most often has `Path`. */
export const keyOf = (env: NodeJS.ProcessEnv, name: string): string =>
  (isWindows && Object.keys(env).find((key) => key.toUpperCase() === name)) || name;

export const isNode = (program: string): boolean => program === process.execPath || /^node(\.exe)?$/.test(program);

/** Puts our flag before the user's own NODE_OPTIONS, which stay as they are. */
export function addPreloadFlag(env: NodeJS.ProcessEnv, reach: Reach): void {
  const key = keyOf(env, "NODE_OPTIONS");
  const flag = preloadFlag(reach);
  if (!env[key]?.includes(flag)) env[key] = env[key] === undefined ? flag : `${flag} ${env[key]}`;
}

const exists = (path: string): boolean => withRealFs(() => existsSync(path));

/**
 * `given`, with what makes Node load the hooks. Any program but Node itself may replace NODE_OPTIONS before it starts
 * Node, so it gets the shim and the witness too.
 */
export function withHooks(given: NodeJS.ProcessEnv, reach: Reach, isForNode: boolean): NodeJS.ProcessEnv {
  const env = { ...variablesOf(reach), ...given };
  const [shim, witness] = [shimFolder(reach), witnessFolder(reach)];
  addPreloadFlag(env, reach);
  overrideTurboVariables(env);
  if (env.PATH && exists(shim)) {
    const others = env.PATH.split(delimiter).filter((folder) => folder !== shim);
    env.PATH = (isForNode ? others : [shim, ...others]).join(delimiter);
  }
  if (!isForNode && exists(witness)) env.NODE_V8_COVERAGE ??= witness;
  return env;
}
