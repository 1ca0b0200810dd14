// `tsc` does the watching, and each time it has finished, what it wrote is transformed.
import { spawn } from "node:child_process";
import { unwatchFile, watchFile } from "node:fs";
import { constants } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { CONFIG_FILE } from "../../config/config-file.ts";
import { folderAndAncestors } from "../../config/folders.ts";
import { readTsconfig } from "../../config/tsconfig.ts";
import { InputError } from "../../core/index.ts";
import type { Request } from "./arguments.ts";
import { transformAll, type Round } from "./build.ts";
import { say, warnOfSolution, type Project, type Tsc } from "./projects.ts";

const STARTED = /Starting (incremental )?compilation/;
const FINISHED = /Found (\d+) errors?\b.* Watching for file changes\./;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** What the settings were read from, and where a config file would be found if someone wrote one. */
const optionFilesOf = ({ tsconfig, settings }: Project): string[] => [
  ...settings.configFiles,
  ...readTsconfig(tsconfig).texts.keys(),
  ...folderAndAncestors(dirname(tsconfig)).map((folder) => join(folder, CONFIG_FILE)),
];

/** TypeScript 7's `tsc` is a script that starts a program, so the two get a group in which both can be stopped. */
function start(command: string[]): { child: ReturnType<typeof spawn>; stop(): void } {
  const detached = process.platform !== "win32";
  const child = spawn(process.execPath, command, { stdio: ["ignore", "pipe", "inherit"], detached });
  function stop(): void {
    if (child.exitCode === null && child.signalCode === null) process.kill(detached ? -child.pid! : child.pid!);
  }
  process.on("exit", stop);
  return { child, stop };
}

/** `assertsite tsc --watch`, with or without `--build`. */
export async function watch(request: Request, tsc: Tsc): Promise<number> {
  const first = tsc.withProjects((projects) => projects);
  if (!first) return tsc.run() || 1;
  if (!request.has("build")) warnOfSolution(first[0]!);

  const round: Round = { startedAt: Date.now(), hasErrors: false };
  let isCompiling = true;
  const watched = new Set<string>();
  const fingerprints = new Map<string, string>();

  /** Returns whether any project's settings are not what they were. */
  function follow(projects: Project[]): boolean {
    for (const path of projects.flatMap(optionFilesOf)) {
      // By polling, which also sees a file that is not there yet, or that an editor replaces.
      if (!watched.has(path)) watchFile(path, { interval: 250 }, () => isCompiling || transform());
      watched.add(path);
    }
    const changed = projects.filter(({ tsconfig, settings }) => fingerprints.get(tsconfig) !== settings.fingerprint);
    for (const { tsconfig, settings } of changed) fingerprints.set(tsconfig, settings.fingerprint);
    return changed.length > 0;
  }

  function transform(): void {
    try {
      tsc.withProjects((projects) => {
        if (!projects) throw new InputError("TypeScript cannot read a tsconfig.");
        const hasNewSettings = follow(projects);
        const isWhole = transformAll(projects, request, tsc, round);
        if (hasNewSettings && isWhole && !isCompiling)
          console.log("assertsite: the output follows the changed options.");
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      console.error(error.message);
      say("what tsc writes is not transformed until that is corrected.");
      fingerprints.clear();
    }
  }

  follow(first);
  // Through a pipe, tsc cannot see that there is a terminal.
  const isPretty = process.stdout.isTTY && !process.env.NO_COLOR && first.at(-1)!.emitter.options.pretty === undefined;
  const { child, stop } = start([...tsc.command, ...(isPretty ? ["--pretty"] : [])]);
  createInterface({ input: child.stdout! }).on("line", (line) => {
    if (STARTED.test(line)) isCompiling = true;
    const errors = FINISHED.exec(line)?.[1];
    // The line is held back, since other tools take it to mean that the output is ready.
    if (errors !== undefined) {
      round.hasErrors = errors !== "0";
      transform();
      isCompiling = false;
    }
    console.log(line);
  });

  let status: number | undefined;
  for (const signal of SIGNALS) {
    process.once(signal, () => {
      status = 128 + constants.signals[signal];
      stop();
    });
  }
  const code = await new Promise<number | null>((resolve, reject) => child.on("close", resolve).on("error", reject));
  if (isCompiling) {
    round.hasErrors = true;
    transform();
  }
  for (const path of watched) unwatchFile(path);
  return status ?? code ?? 1;
}
