// `assertsite run` runs a command once as a debug build, in a project that need not have set up assertsite.
import { loadSettings, unmatchedWarnings } from "../config/index.ts";
import { recordedFiles } from "../config/launch.ts";
import { readText } from "../config/read-text.ts";
import { nothingInstrumented, runInReleaseMode } from "../core/diagnostics/catalogue/audit-and-run.ts";
import { InputError, type Settings } from "../core/index.ts";
import { attempt } from "../runtime/platform/attempt.ts";
import { listText } from "../text/transform.ts";
import { configFor, settingsFor, type Flags } from "./flags.ts";
import { hookedCommand, setUpHooks, withLaunch, type LaunchedProject } from "./launch/index.ts";
import { exitLike, runInTerminal } from "./launch/run-in-terminal.ts";
import { printProblems } from "./output.ts";
import { sourcesOf } from "./sources.ts";

/** Returns the exit code. */
export async function run(flags: Flags): Promise<number> {
  if (flags.values.mode === "release") throw new InputError(runInReleaseMode.flag());
  const config = configFor(flags);
  const settings = settingsFor(flags, config);
  for (const warning of unmatchedWarnings(settings, false)) console.error(`assertsite: ${warning}`);

  const project = { flags, config, settings };
  const commandExit = await withLaunch(project, { mode: "debug" }, async (launch) => {
    const exit = await runInTerminal(hookedCommand(flags.rest, setUpHooks(launch)));
    if (exit.kind === "exited" && !wasAnythingInstrumented(launch.folder)) explainNothingInstrumented(project);
    return exit;
  });
  return exitLike(commandExit);
}

function hasCallSites(path: string, settings: Settings): boolean {
  return attempt(() => listText(path, readText(path), settings).length > 0) ?? false;
}

function wasAnythingInstrumented(launchFolder: string): boolean {
  const settingsByIntegration = new Map<string, Settings | undefined>();
  return recordedFiles(launchFolder).some(({ path, options, root }) => {
    const key = JSON.stringify([options, root]);
    if (!settingsByIntegration.has(key)) {
      // Loading can fail, because the command may have changed or removed the configuration since it was used.
      const loaded = attempt(() => loadSettings(options, { root }));
      settingsByIntegration.set(key, loaded);
    }
    const settings = settingsByIntegration.get(key);
    return settings !== undefined && hasCallSites(path, settings);
  });
}

function explainNothingInstrumented({ config, settings }: LaunchedProject): void {
  const missedFile = sourcesOf(settings, config.outDir).find(({ path }) => hasCallSites(path, settings));
  printProblems([missedFile ? nothingInstrumented.notLoaded(missedFile.name) : nothingInstrumented.noneInSources()]);
}
