// Passes the hooks on to the processes and worker threads that the user's program starts.
//
// A child inherits NODE_OPTIONS unless it is given an environment of its own, as in `fork("a.js", { env: {} })`. So
// Node's functions are patched to add our variables to any environment. Node does the same for NODE_V8_COVERAGE.
import childProcess from "node:child_process";
import { syncBuiltinESMExports } from "node:module";
import workerThreads, { type WorkerOptions } from "node:worker_threads";
import { cacheVariablesFor } from "./babel-caches.ts";
import { coverageFolder, HOOK_SETUP_VARIABLE, recipientOf, withHooks, type HookSetup } from "./environment.ts";
import { movePreloadToEnvironment, respectingOptionFiles } from "./option-files.ts";
import { restoreTurboVariables } from "./turborepo.ts";

/** Hides the launch's changes to the environment from the program, and applies them to its children instead. */
export function passHooksToChildren(): void {
  const json = process.env[HOOK_SETUP_VARIABLE];
  if (!json) return;
  const setup = JSON.parse(json) as HookSetup;

  // A coverage tool would mistake our folder for one that the user has chosen.
  if (process.env.NODE_V8_COVERAGE === coverageFolder(setup)) delete process.env.NODE_V8_COVERAGE;
  movePreloadToEnvironment(setup);
  restoreTurboVariables();

  patchAsynchronousSpawn(setup);
  patchSynchronousSpawns(setup);
  patchWorker(setup);
  syncBuiltinESMExports();
}

/** The argument of Node's undocumented `ChildProcess.prototype.spawn`. Each of `envPairs` is `NAME=value`. */
interface InternalSpawnOptions {
  file: string;
  args?: string[];
  envPairs?: string[];
}

/** Splits at the first `=` that is not the first character, because Windows has variables with names such as `=C:`. */
const splitEnvPair = (pair: string): string[] => pair.split(/(?<=.)=(.*)/s, 2);

/** `spawn`, `exec`, `execFile` and `fork` all end in this one method. */
function patchAsynchronousSpawn(setup: HookSetup): void {
  const prototype = childProcess.ChildProcess.prototype as unknown as { spawn(options: InternalSpawnOptions): unknown };
  const originalSpawn = prototype.spawn;
  prototype.spawn = function (options) {
    const originalEnv = Object.fromEntries((options.envPairs ?? []).map(splitEnvPair));
    const [argv0 = options.file, ...originalArgs] = options.args ?? [];
    const hookedEnv = withHooks(originalEnv, setup, recipientOf(options.file));
    const { args, env } = respectingOptionFiles(options.file, { args: originalArgs, env: hookedEnv }, setup);
    const envPairs = Object.entries(env).map(([name, value]) => `${name}=${value ?? ""}`);
    return originalSpawn.call(this, { ...options, args: [argv0, ...args], envPairs });
  };
}

/** These functions are called as `(command, options)`, or, except for `execSync`, as `(command, args, options)`. */
function patchSynchronousSpawns(setup: HookSetup): void {
  for (const name of ["spawnSync", "execSync", "execFileSync"] as const) {
    const original = childProcess[name] as (...parameters: unknown[]) => never;
    childProcess[name] = (command: string, ...rest: unknown[]) => {
      const hasArgs = name !== "execSync" && (Array.isArray(rest[0]) || (rest[0] == null && rest.length > 1));
      const options = (rest[hasArgs ? 1 : 0] ?? {}) as { env?: NodeJS.ProcessEnv; shell?: boolean | string };
      const usesShell = name === "execSync" || Boolean(options.shell);
      const env = withHooks(options.env ?? process.env, setup, usesShell ? "other-program" : recipientOf(command));
      if (!hasArgs) return original(command, { ...options, env });

      const hooked = { args: (rest[0] ?? []) as string[], env };
      const invocation = usesShell ? hooked : respectingOptionFiles(command, hooked, setup);
      return original(command, invocation.args, { ...options, env: invocation.env });
    };
  }
}

function patchWorker(setup: HookSetup): void {
  workerThreads.Worker = new Proxy(workerThreads.Worker, {
    construct(Worker, [script, options], newTarget) {
      // Without `env`, or with the symbol SHARE_ENV, a worker has this thread's environment.
      const ownEnv = (options as WorkerOptions | undefined)?.env;
      if (!ownEnv || typeof ownEnv === "symbol") return Reflect.construct(Worker, [script, options], newTarget);
      const env = { ...withHooks(ownEnv, setup, "node"), ...cacheVariablesFor(script, setup.folder) };
      return Reflect.construct(Worker, [script, { ...options, env }], newTarget);
    },
  });
}
