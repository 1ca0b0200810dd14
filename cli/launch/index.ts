// A launch runs the user's command so that its code is transformed, even if the project has not set up assertsite.
// `assertsite run` and `assertsite audit` both use it. These files get the hooks into each Node process:
//
//   hooks/               The code that each Node process loads first. It supplies an integration if there is none.
//   environment.ts       Names that code in NODE_OPTIONS.
//   child-processes.ts   Passes the hooks on to a child that is given an environment of its own.
//   node-shim.ts         Restores the hooks where a shell script or a task runner has dropped them.
//   unhooked-scripts.ts  Detects the processes that have no hooks in spite of all that.
//   process-registry.ts  Tracks which processes are still running, on Windows.
//   run-log.ts           Collects what the checks did in all those processes.
//
// These files make sure that the user's own settings keep their effect:
//
//   option-files.ts      Keeps the options that Node reads from `--env-file` or node.config.json.
//   babel-caches.ts      Moves Babel's caches without changing a variable that the program can see.
//   turborepo.ts         Overrides Turborepo's variables, and restores them for the program.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { folderAndAncestors } from "../../config/folders.ts";
import { LAUNCH_VARIABLE, type Launch, type LaunchBuild } from "../../config/launch.ts";
import { ownModule } from "../../config/own-files.ts";
import type { TsconfigOptions } from "../../config/tsconfig.ts";
import type { Options, Settings } from "../../core/index.ts";
import { optionsOf, type Flags } from "../flags.ts";
import { hookVariables, isWindows, recipientOf, variableKey, withHooks, type HookSetup } from "./environment.ts";
import { writeNodeShim } from "./node-shim.ts";
import { respectingOptionFiles } from "./option-files.ts";
import type { CommandToStart } from "./start-command.ts";

/** The project, as the command line describes it. */
export interface LaunchedProject {
  flags: Flags;
  config: TsconfigOptions;
  settings: Settings;
}

/** Calls `use` with a new launch, and removes the launch's temporary folder afterwards. */
export async function withLaunch<Result>(
  { flags, config, settings }: LaunchedProject,
  build: LaunchBuild,
  use: (launch: Launch) => Promise<Result>,
): Promise<Result> {
  // An integration finds the nearest configuration by itself, but it does not know of one that --project names.
  const projectOptions: Options = flags.values.project ? { ...config.options, root: settings.root } : {};
  const folder = mkdtempSync(join(tmpdir(), "assertsite-launch-"));
  try {
    return await use({ folder, build, flags: { ...projectOptions, ...optionsOf(flags) }, root: settings.root });
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** Prepares the launch's folder, so call it only once for a launch. Every process also gets `extraVariables`. */
export function setUpHooks(launch: Launch, extraVariables: Record<string, string> = {}): HookSetup {
  const setup: HookSetup = {
    preload: ownModule("cli/launch/hooks/preload.ts", "require"),
    folder: launch.folder,
    variables: { [LAUNCH_VARIABLE]: JSON.stringify(launch), ...extraVariables },
  };
  if (!isWindows) writeNodeShim(setup);
  return setup;
}

/** The user's command without the hooks. As under `npx`, it finds the project's tools on PATH. */
export function plainCommand([program, ...args]: string[]): CommandToStart {
  const pathKey = variableKey(process.env, "PATH");
  const toolFolders = folderAndAncestors(process.cwd()).map((folder) => join(folder, "node_modules", ".bin"));
  const path = [...toolFolders, dirname(process.execPath), process.env[pathKey] ?? []].flat().join(delimiter);
  return { program: program!, args, env: { ...process.env, [pathKey]: path } };
}

/** The user's command with the hooks. */
export function hookedCommand(commandLine: string[], setup: HookSetup): CommandToStart {
  const { program, args, env } = plainCommand(commandLine);
  const hookedEnv = withHooks({ ...env, ...hookVariables(setup) }, setup, recipientOf(program));
  return { program, ...respectingOptionFiles(program, { args, env: hookedEnv }, setup) };
}
