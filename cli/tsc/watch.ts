// `assertsite tsc --watch`, with or without `--build`. `tsc` watches the sources, and each time it finishes a
// compilation, its output is transformed. This file watches assertsite's options, which `tsc` does not know about.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { unwatchFile, watchFile } from "node:fs";
import { constants } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { CONFIG_FILE } from "../../config/config-file.ts";
import { folderAndAncestors } from "../../config/folders.ts";
import { readTsconfig } from "../../config/tsconfig.ts";
import { staleTscOutput } from "../../core/diagnostics/catalogue/commands.ts";
import { InputError } from "../../core/index.ts";
import { printError, printProblems } from "../output.ts";
import type { TscRequest } from "./arguments.ts";
import type { InstalledTsc } from "./installed-tsc.ts";
import { warnIfOnlyReferences, type TscProject } from "./projects.ts";
import { transformProjects, type TscOutcome } from "./replace-output.ts";

const COMPILATION_STARTED = /Starting (incremental )?compilation/;
const COMPILATION_FINISHED = /Found (\d+) errors?\b.* Watching for file changes\./;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export async function watch(request: TscRequest, tsc: InstalledTsc): Promise<number> {
  const initialProjects = tsc.withProjects((projects) => projects);
  if (!initialProjects) return tsc.reportRejection();
  if (!request.has("build")) warnIfOnlyReferences(initialProjects[0]!);

  const outcome: TscOutcome = { startedAt: Date.now(), hasErrors: false };
  let isCompiling = true;
  // During a compilation there is nothing to do, because the options are read again when it finishes.
  const optionWatcher = new OptionWatcher(() => {
    if (!isCompiling) transformOutput();
  });

  function transformOutput(): void {
    try {
      tsc.withProjects((projects) => {
        if (!projects) {
          printProblems([staleTscOutput.unreadableTsconfig()]);
          optionWatcher.forgetSettings();
          return;
        }
        const { haveSettingsChanged } = optionWatcher.update(projects);
        const hasSucceeded = transformProjects(projects, request, tsc, outcome);
        if (haveSettingsChanged && hasSucceeded && !isCompiling) {
          console.log("assertsite: the output now follows the changed options.");
        }
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      printError(error);
      printProblems([staleTscOutput.afterOptionError()]);
      optionWatcher.forgetSettings();
    }
  }

  function finishCompilation(hasErrors: boolean): void {
    outcome.hasErrors = hasErrors;
    transformOutput();
    isCompiling = false;
  }

  optionWatcher.update(initialProjects);
  const status = await runWatcher([...tsc.command, ...prettyFlag(initialProjects.at(-1)!)], (line) => {
    if (COMPILATION_STARTED.test(line)) isCompiling = true;
    const errorCount = COMPILATION_FINISHED.exec(line)?.[1];
    // The line is printed only after the transform, because other tools take it to mean that the output is ready.
    if (errorCount !== undefined) finishCompilation(errorCount !== "0");
    console.log(line);
  });
  // If `tsc` was stopped halfway, what it has written must not stay untransformed.
  if (isCompiling) finishCompilation(true);
  optionWatcher.close();
  return status;
}

/** The output of `tsc` goes through a pipe, so it cannot see for itself that there is a terminal. */
function prettyFlag({ emitter }: TscProject): string[] {
  return process.stdout.isTTY && !process.env.NO_COLOR && emitter.options.pretty === undefined ? ["--pretty"] : [];
}

/** Runs `tsc` until it exits or this process gets a signal, and returns the exit code. */
async function runWatcher(command: string[], onLine: (line: string) => void): Promise<number> {
  // TypeScript 7's `tsc` is a script that starts a native program. A process group lets one signal stop both.
  const detached = process.platform !== "win32";
  const child = spawn(process.execPath, command, { stdio: ["ignore", "pipe", "inherit"], detached });
  function stop(): void {
    if (child.exitCode === null && child.signalCode === null) process.kill(detached ? -child.pid! : child.pid!);
  }
  process.on("exit", stop);

  let signalStatus: number | undefined;
  for (const signal of SIGNALS) {
    process.once(signal, () => {
      signalStatus = 128 + constants.signals[signal];
      stop();
    });
  }
  createInterface({ input: child.stdout }).on("line", onLine);
  const [exitCode] = (await once(child, "close")) as [number | null];
  return signalStatus ?? exitCode ?? 1;
}

/** Watches the files that the projects' settings come from. */
class OptionWatcher {
  private readonly watchedFiles = new Set<string>();
  /** The fingerprint of each project's settings, by tsconfig. */
  private readonly fingerprints = new Map<string, string>();

  constructor(private readonly onChange: () => void) {}

  /** Starts to watch any new files, and compares the settings with those of the previous call. */
  update(projects: TscProject[]): { haveSettingsChanged: boolean } {
    for (const path of projects.flatMap(optionFilesOf)) {
      // Polling also notices a file that does not exist yet, or that an editor replaces.
      if (!this.watchedFiles.has(path)) watchFile(path, { interval: 250 }, this.onChange);
      this.watchedFiles.add(path);
    }
    const haveSettingsChanged = projects.some(
      ({ tsconfig, settings }) => this.fingerprints.get(tsconfig) !== settings.fingerprint,
    );
    for (const { tsconfig, settings } of projects) this.fingerprints.set(tsconfig, settings.fingerprint);
    return { haveSettingsChanged };
  }

  /** After an error, any valid settings count as a change, even if they are the same as before. */
  forgetSettings(): void {
    this.fingerprints.clear();
  }

  close(): void {
    for (const path of this.watchedFiles) unwatchFile(path);
  }
}

/** The files that the settings were read from, and each place where a new config file would be found. */
function optionFilesOf({ tsconfig, settings }: TscProject): string[] {
  return [
    ...settings.configFiles,
    ...readTsconfig(tsconfig).texts.keys(),
    ...folderAndAncestors(dirname(tsconfig)).map((folder) => join(folder, CONFIG_FILE)),
  ];
}
