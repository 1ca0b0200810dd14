// Runs the tests on a real release build.
//
// The switches only imitate the removal of checks. A real release build differs in other ways too. For example, with
// `messages: "drop"`, `invariant(paid, new Forbidden())` no longer throws a `Forbidden`.
import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { isInside } from "../../config/folders.ts";
import type { LaunchBuild } from "../../config/launch.ts";
import { ownModule } from "../../config/own-files.ts";
import { auditLeftovers } from "../../core/diagnostics/catalogue/audit-and-run.ts";
import { setUpHooks, withLaunch, type LaunchedProject } from "../launch/index.ts";
import { printProblems } from "../output.ts";
import { hasSwitches, modifiedTime, namesOfFiles } from "./built-files.ts";
import { hasPassed } from "./command.ts";
import type { TestRunner } from "./runner.ts";
import { unstableTestsError } from "./unstable-tests.ts";

export type ReleaseRunResult =
  | { kind: "passed" }
  | { kind: "failed"; output: string }
  // The tests ran these source files from an earlier run's build, which the command did not make again.
  | { kind: "not-rebuilt"; paths: string[] };

interface ReleaseRunNeeds {
  /** Whether any file has observed checks, which run only while an observer is attached. */
  hasObservedChecks: boolean;
  /** The files that the project's own integration has built in the earlier runs. */
  builtFiles: string[];
}

const TITLE = "on a real release build";

export async function runOnReleaseBuild(
  project: LaunchedProject,
  runner: TestRunner,
  { hasObservedChecks, builtFiles }: ReleaseRunNeeds,
): Promise<ReleaseRunResult> {
  const auditFolder = runner.hooks.folder;
  const build: LaunchBuild = {
    mode: "release",
    observerScript: hasObservedChecks ? writeObserverScript(auditFolder) : undefined,
    outputFolders: outermostFolders(builtFiles),
    startTime: Date.now(),
  };
  runner.progress.sitesInQuestion = 0;

  // This is a launch of its own, so that Jest and Babel start with empty caches, and not with the code that has switches.
  const result = await withLaunch(project, build, async (launch): Promise<ReleaseRunResult> => {
    // An audit leaves the project as it was, which includes assertsite's own cache in node_modules.
    const hooks = setUpHooks(launch, { ASSERTSITE_CACHE: "0" });
    const run = await runner.runRelease(hooks, TITLE);
    const pathsWithSwitches = new Set([...run.reachedSites.values()].map(({ path }) => path));
    if (pathsWithSwitches.size > 0) return { kind: "not-rebuilt", paths: [...pathsWithSwitches] };
    if (hasPassed(run)) return { kind: "passed" };

    const repeated = await runner.runRelease(hooks, `${TITLE}, again`);
    if (hasPassed(repeated))
      throw unstableTestsError({ title: TITLE, passed: repeated, failed: run, keepsFailing: false });
    return { kind: "failed", output: run.output };
  });

  const rebuilt = builtFiles.filter((path) => modifiedTime(path) > 0 && !hasSwitches(path, auditFolder));
  if (rebuilt.length > 0) printProblems([auditLeftovers.build("release", namesOfFiles(rebuilt))]);
  return result;
}

/** The script imports this copy of the runtime by its path, because the project may not have installed assertsite. */
function writeObserverScript(folder: string): string {
  const path = join(folder, "attach-observer.cjs");
  writeFileSync(path, `require(${JSON.stringify(ownModule("runtime/index.ts", "require"))}).observe(() => {});\n`);
  return path;
}

/** The folders of these files, without the folders that are inside another one. */
function outermostFolders(paths: string[]): string[] {
  const folders = [...new Set(paths.map((path) => dirname(path)))];
  return folders.filter((folder) => !folders.some((other) => other !== folder && isInside(folder, other)));
}
