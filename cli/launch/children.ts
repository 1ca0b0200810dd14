// A child that is started with an environment of its own would run without our hooks.
// So it is given our variables all the same, as Node does with NODE_V8_COVERAGE.
import processes from "node:child_process";
import { syncBuiltinESMExports } from "node:module";
import threads, { type WorkerOptions } from "node:worker_threads";
import { cacheVariablesFor } from "./babel-caches.ts";
import { isNode, REACH, withHooks, witnessFolder, type Reach } from "./environment.ts";
import { movePreloadToEnvironment, respectingOptionFiles } from "./option-files.ts";
import { restoreTurboVariables } from "./turborepo.ts";

type Options = { env?: NodeJS.ProcessEnv; shell?: boolean | string };
type SpawnOptions = { file: string; args?: string[]; envPairs?: string[] };

/** Gives the hooks to every process and worker that this thread starts. */
export function passOn(): void {
  if (!process.env[REACH]) return;
  const reach = JSON.parse(process.env[REACH]) as Reach;
  // A coverage tool would take it for the user's.
  if (process.env.NODE_V8_COVERAGE === witnessFolder(reach)) delete process.env.NODE_V8_COVERAGE;
  movePreloadToEnvironment(reach);
  restoreTurboVariables();

  // All that start a process and do not wait for it end here.
  const prototype = processes.ChildProcess.prototype as unknown as { spawn(options: SpawnOptions): unknown };
  const { spawn } = prototype;
  prototype.spawn = function (options) {
    const given = Object.fromEntries((options.envPairs ?? []).map((pair) => pair.split(/(?<=.)=(.*)/s, 2)));
    const [argv0 = options.file, ...givenArgs] = options.args ?? [];
    const hooked = { args: givenArgs, env: withHooks(given, reach, isNode(options.file)) };
    const { args, env } = respectingOptionFiles(options.file, hooked, reach);
    const envPairs = Object.entries(env).map((entry) => entry.join("="));
    return spawn.call(this, { ...options, args: [argv0, ...args], envPairs });
  };

  for (const name of ["spawnSync", "execSync", "execFileSync"] as const) {
    const start = processes[name] as (...args: unknown[]) => never;
    processes[name] = (command: string, ...rest: unknown[]) => {
      const hasList = name !== "execSync" && (Array.isArray(rest[0]) || (rest[0] == null && rest.length > 1));
      const options = (rest[hasList ? 1 : 0] ?? {}) as Options;
      const usesShell = name === "execSync" || !!options.shell;
      const env = withHooks(options.env ?? process.env, reach, !usesShell && isNode(command));
      if (!hasList) return start(command, { ...options, env });
      const hooked = { args: (rest[0] ?? []) as string[], env };
      const call = usesShell ? hooked : respectingOptionFiles(command, hooked, reach);
      return start(command, call.args, { ...options, env: call.env });
    };
  }

  threads.Worker = new Proxy(threads.Worker, {
    construct(Worker, [script, options], target) {
      // Without `env`, or with the symbol SHARE_ENV, a worker has this thread's environment.
      const given = (options as WorkerOptions | undefined)?.env;
      if (!given || typeof given === "symbol") return Reflect.construct(Worker, [script, options], target);
      const env = { ...withHooks(given, reach, true), ...cacheVariablesFor(script, reach.folder) };
      return Reflect.construct(Worker, [script, { ...options, env }], target);
    },
  });
  syncBuiltinESMExports();
}
