// A project can only be transformed once those that it refers to have their declarations, so here `tsc` goes first.
import { existsSync, statSync } from "node:fs";
import { InputError } from "../../core/index.ts";
import type { Request } from "./arguments.ts";
import { replaceOutput, writesScripts } from "./emitter.ts";
import { Ledger } from "./ledger.ts";
import { nameOf, say, type Project, type Tsc } from "./projects.ts";

/** How one run of `tsc` went, or the last round of its watcher. */
export interface Round {
  /** When `tsc` was started. */
  startedAt: number;
  hasErrors: boolean;
  isForced?: boolean;
}

const isCurrent = (ledger: Ledger): boolean => ledger.hasSameSources() && ledger.hasIntactOutput();

/** Whether an error keeps `tsc` from writing. Before 5.6, it always does with `--build`. */
function stopsAtErrors({ emitter }: Project, request: Request, { version }: Tsc): boolean {
  const isOld = version.localeCompare("5.6", "en", { numeric: true }) < 0;
  return !!emitter.options.noEmitOnError || request.has("stopBuildOnErrors") || (isOld && request.has("build"));
}

function transformProject(project: Project, request: Request, tsc: Tsc, round: Round): void {
  const { emitter, settings } = project;
  const ledger = new Ledger(project, request.has("build") || emitter.isIncremental);
  if (!round.isForced && isCurrent(ledger)) return;
  const emitted = emitter.emit(settings, (source, text) => ledger.enter(source, text) || !!round.isForced);

  if (round.hasErrors && stopsAtErrors(project, request, tsc) && !ledger.hasSameSources()) {
    const present = [...emitted]
      .flatMap(([source, outputs]) => [...(outputs?.keys() ?? [])].map((path) => ({ source, path })))
      .filter(({ path }) => existsSync(path));
    const isBuilt = present.some(
      ({ source, path }) => statSync(path).mtimeMs >= round.startedAt && !ledger.isOurs(source, path),
    );
    // Code with errors must not reach the output through us.
    if (!isBuilt) {
      if (present.length > 0 && !ledger.hasIntactOutput()) {
        say(
          `${nameOf(project)} was not built, and its old output is not this ${settings.mode} build. Correct the errors.`,
        );
      }
      return;
    }
  }

  for (const [source, outputs] of emitted) {
    if (!outputs) continue;
    for (const [path, text] of outputs) replaceOutput(path, text, emitter.options);
    ledger.enterOutputs(source, outputs);
  }
  ledger.save();
  if (request.has("verbose")) console.log(`assertsite: transformed ${nameOf(project)} for ${settings.mode}.`);
}

/** Brings what `tsc` has written in line with the settings. Returns whether no project was refused. */
export function transformAll(projects: Project[], request: Request, tsc: Tsc, round: Round): boolean {
  let isWhole = true;
  for (const project of projects.filter(({ emitter }) => writesScripts(emitter))) {
    try {
      transformProject(project, request, tsc, round);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      console.error(error.message);
      say(`the output of ${nameOf(project)} is not a ${project.settings.mode} build until that is corrected.`);
      isWhole = false;
    }
  }
  return isWhole;
}

/** `assertsite tsc --build` */
export function build(request: Request, tsc: Tsc): number {
  return tsc.withProjects((projects) => {
    const startedAt = Date.now();
    const status = tsc.run();
    if (!projects) return status || 1;
    if (request.has("clean")) {
      if (status === 0 && !request.has("dry")) for (const project of projects) new Ledger(project, true).remove();
      return status;
    }
    const isForced = request.has("force");
    if (!request.has("dry")) {
      const isWhole = transformAll(projects, request, tsc, { startedAt, hasErrors: status !== 0, isForced });
      return status || (isWhole ? 0 : 2);
    }
    for (const project of projects) {
      if (!writesScripts(project.emitter) || (!isForced && isCurrent(new Ledger(project, true)))) continue;
      console.log(`assertsite: a non-dry build would transform ${nameOf(project)} for ${project.settings.mode}.`);
    }
    return status;
  });
}
