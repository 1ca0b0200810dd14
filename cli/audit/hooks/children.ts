// A child that is started with an environment of its own would run with every check on, and unseen.
// So it is given our variables all the same, as Node does with NODE_V8_COVERAGE.
import processes from "node:child_process";
import { syncBuiltinESMExports } from "node:module";
import threads from "node:worker_threads";
import { auditEnvironment } from "../environment.ts";
import { folder } from "./context.ts";

type Options = { env?: NodeJS.ProcessEnv | symbol };

export function passOnEnvironment(preload: string): void {
  function withOurs({ env = process.env, ...others }: Options = {}): Options {
    return { ...others, env: typeof env === "symbol" ? env : auditEnvironment(env ?? process.env, folder, preload) };
  }

  // All that start a process and do not wait for it end here.
  const prototype = processes.ChildProcess.prototype as unknown as { spawn(options: { envPairs?: string[] }): unknown };
  const { spawn } = prototype;
  prototype.spawn = function (options) {
    const given = Object.fromEntries((options.envPairs ?? []).map((pair) => pair.split(/(?<=.)=(.*)/s, 2)));
    const envPairs = Object.entries(auditEnvironment(given, folder, preload)).map((entry) => entry.join("="));
    return spawn.call(this, { ...options, envPairs });
  };

  for (const name of ["spawnSync", "execSync", "execFileSync"] as const) {
    const start = processes[name] as (...args: unknown[]) => never;
    processes[name] = (command: string, ...args: unknown[]) => {
      const hasList = name !== "execSync" && (Array.isArray(args[0]) || (args[0] == null && args.length > 1));
      const at = hasList ? 1 : 0;
      args[at] = withOurs((args[at] ?? undefined) as Options | undefined);
      return start(command, ...args);
    };
  }

  threads.Worker = new Proxy(threads.Worker, {
    construct: (Worker, [script, options], target) =>
      Reflect.construct(Worker, [script, (options as Options | undefined)?.env ? withOurs(options) : options], target),
  });
  syncBuiltinESMExports();
}
