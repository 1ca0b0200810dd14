// What `run` and `audit` share: they launch the user's command so that it makes a debug build with no set-up.
//
//   hooks/          what each of its Node processes loads first, to supply a host
//   environment.ts  NODE_OPTIONS names that
//   children.ts     a process that has loaded it passes it on, whatever environment it gives a child
//   shim.ts         a `node` on PATH puts it back, where a shell or a task runner has dropped it
//   witness.ts      tells of the processes that got past all three
//   roll.ts         tells which are still running, on Windows
//
// The user's own settings must keep their effect:
//
//   option-files.ts  options that Node reads from `--env-file` or node.config.json
//   babel-caches.ts  moves Babel's caches without changing a variable that the program can see
//   turborepo.ts     overrides Turborepo's variables, and restores them for the program
import type { ChildProcess, SpawnOptions } from "node:child_process";
import { once } from "node:events";
import { lstatSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { ownModule } from "../../config/own-files.ts";
import { folderAndAncestors } from "../../config/folders.ts";
import { LAUNCH, type Launch } from "../../config/launch.ts";
import type { TsconfigOptions } from "../../config/tsconfig.ts";
import { InputError, type Options, type Settings } from "../../core/index.ts";
import { attempt } from "../../runtime/platform/attempt.ts";
import { optionsOf, type Flags } from "../flags.ts";
import { isNode, isWindows, keyOf, variablesOf, withHooks, type Reach } from "./environment.ts";
import { respectingOptionFiles } from "./option-files.ts";
import { writeShim } from "./shim.ts";

export { watchForUnhooked } from "./witness.ts";

const PRELOAD = ownModule("cli/launch/hooks/preload.ts", "require");

/** Our own environment, where a command finds the project's tools as under `npx`. */
export function plainEnvironment(): NodeJS.ProcessEnv {
  const key = keyOf(process.env, "PATH");
  const tools = folderAndAncestors(process.cwd()).map((folder) => join(folder, "node_modules", ".bin"));
  return {
    ...process.env,
    [key]: [...tools, dirname(process.execPath), process.env[key] ?? []].flat().join(delimiter),
  };
}

/** What the flags make of the project. */
export interface Request {
  flags: Flags;
  config: TsconfigOptions;
  settings: Settings;
}

/** Gives `use` a launch, whose folder is removed afterwards. */
export async function withLaunch<Result>(
  { flags, config, settings }: Request,
  use: (launch: Launch) => Promise<Result>,
): Promise<Result> {
  // Hosts find the nearest configuration themselves, and not the one that -p names.
  const named: Options = flags.values.project ? { ...config.options, root: settings.root } : {};
  const folder = mkdtempSync(join(tmpdir(), "assertsite-launch-"));
  try {
    return await use({ folder, flags: { ...named, ...optionsOf(flags) }, root: settings.root });
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** Prepares the launch's folder, once. Every process also gets the variables in `more`. */
export function prepareReach(launch: Launch, more: Record<string, string> = {}): Reach {
  const { folder } = launch;
  const variables = { [LAUNCH]: JSON.stringify(launch), ...more };
  const reach = { preload: PRELOAD, folder, variables };
  if (!isWindows) writeShim(reach);
  return reach;
}

export interface Command {
  /** The program and its arguments. */
  words: string[];
  env: NodeJS.ProcessEnv;
}

/** The user's command, with our hooks. */
export function hookedCommand(reach: Reach, [program, ...given]: string[]): Command {
  const hooked = withHooks({ ...plainEnvironment(), ...variablesOf(reach) }, reach, isNode(program!));
  const { args, env } = respectingOptionFiles(program!, { args: given, env: hooked }, reach);
  return { words: [program!, ...args], env };
}

function cannotStart(name: string, code: string | undefined): InputError {
  const advice = /\s/.test(name) ? "Give its words without quotes, as in: -- npm test" : "Check its name and path.";
  return new InputError(`the command ${JSON.stringify(name)} cannot be started (${code}). ${advice}`);
}

/** On Windows an unknown name is left to cmd, whose complaint could not be told from a command that fails. */
function isFoundOnWindows(name: string, env: NodeJS.ProcessEnv): boolean {
  const listed = (variable: string, usual = ""): string[] => (env[keyOf(env, variable)] || usual).split(delimiter);
  const folders = /[\\/]/.test(name) ? ["."] : [".", ...listed("PATH")];
  const names = ["", ...listed("PATHEXT", ".COM;.EXE;.BAT;.CMD")].map((ending) => name + ending);
  // `stat` refuses the links by which the Microsoft Store offers its programs.
  const isProgram = (path: string): boolean => attempt(() => !lstatSync(path).isDirectory()) ?? false;
  return folders.some((folder) => names.some((file) => isProgram(resolve(folder.replaceAll('"', ""), file))));
}

export async function startCommand([name, ...args]: string[], nodeOptions: SpawnOptions): Promise<ChildProcess> {
  if (isWindows && !isFoundOnWindows(name!, nodeOptions.env ?? process.env)) throw cannotStart(name!, "ENOENT");
  // tinyexec 1 is only an ES module, which our CommonJS build cannot require before Node 20.19.
  const { x } = await import("tinyexec");
  const child = x(name!, args, { nodePath: false, nodeOptions }).process!;
  await once(child, "spawn").catch((error: NodeJS.ErrnoException) => Promise.reject(cannotStart(name!, error.code)));
  return child;
}
