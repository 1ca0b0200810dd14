import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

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

/**
 * `given`, with what makes Node load the hooks. Any program but Node itself may replace NODE_OPTIONS before it starts
 * Node, so it gets the shim and the witness too.
 */
export function withHooks(given: NodeJS.ProcessEnv, reach: Reach, isForNode: boolean): NodeJS.ProcessEnv {
  const env = { ...variablesOf(reach), ...given };
  const [flag, shim, witness] = [preloadFlag(reach), shimFolder(reach), witnessFolder(reach)];
  const options = keyOf(env, "NODE_OPTIONS");
  if (!env[options]?.includes(flag)) env[options] = `${flag} ${env[options] ?? ""}`.trim();
  if (env.PATH && existsSync(shim)) {
    const others = env.PATH.split(delimiter).filter((folder) => folder !== shim);
    env.PATH = (isForNode ? others : [shim, ...others]).join(delimiter);
  }
  if (!isForNode && existsSync(witness)) env.NODE_V8_COVERAGE ??= witness;
  return env;
}
