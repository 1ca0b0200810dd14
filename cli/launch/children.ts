// A child that is started with an environment of its own would run without our hooks.
// So it is given our variables all the same, as Node does with NODE_V8_COVERAGE.
import processes from "node:child_process";
import { syncBuiltinESMExports } from "node:module";
import threads from "node:worker_threads";
import { isNode, REACH, withHooks, witnessFolder, type Reach } from "./environment.ts";

type Options = { env?: NodeJS.ProcessEnv | symbol; shell?: boolean | string };
type SpawnOptions = { file: string; envPairs?: string[] };

/** Gives the hooks to every process and worker that this thread starts. */
export function passOn(): void {
  if (!process.env[REACH]) return;
  const reach = JSON.parse(process.env[REACH]) as Reach;
  // A coverage tool would take it for the user's.
  if (process.env.NODE_V8_COVERAGE === witnessFolder(reach)) delete process.env.NODE_V8_COVERAGE;

  function withOurs(startsNode: boolean, { env, ...others }: Options = {}): Options {
    const isForNode = startsNode && !others.shell;
    return { ...others, env: typeof env === "symbol" ? env : withHooks(env ?? process.env, reach, isForNode) };
  }

  // All that start a process and do not wait for it end here.
  const prototype = processes.ChildProcess.prototype as unknown as { spawn(options: SpawnOptions): unknown };
  const { spawn } = prototype;
  prototype.spawn = function (options) {
    const given = Object.fromEntries((options.envPairs ?? []).map((pair) => pair.split(/(?<=.)=(.*)/s, 2)));
    const envPairs = Object.entries(withHooks(given, reach, isNode(options.file))).map((entry) => entry.join("="));
    return spawn.call(this, { ...options, envPairs });
  };

  for (const name of ["spawnSync", "execSync", "execFileSync"] as const) {
    const start = processes[name] as (...args: unknown[]) => never;
    processes[name] = (command: string, ...args: unknown[]) => {
      const hasList = name !== "execSync" && (Array.isArray(args[0]) || (args[0] == null && args.length > 1));
      const at = hasList ? 1 : 0;
      args[at] = withOurs(name !== "execSync" && isNode(command), (args[at] ?? undefined) as Options | undefined);
      return start(command, ...args);
    };
  }

  threads.Worker = new Proxy(threads.Worker, {
    construct: (Worker, [script, options], target) =>
      Reflect.construct(
        Worker,
        [script, (options as Options | undefined)?.env ? withOurs(true, options) : options],
        target,
      ),
  });
  syncBuiltinESMExports();
}
