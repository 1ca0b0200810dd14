// Replaces the JavaScript that `tsc` has written with the transformed JavaScript.
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { logFile } from "../../config/log.ts";
import { staleTscOutput } from "../../core/diagnostics/catalogue/commands.ts";
import { InputError } from "../../core/index.ts";
import { printError, printProblems } from "../output.ts";
import type { TscRequest } from "./arguments.ts";
import { BuildRecord } from "./build-record.ts";
import { writesJavaScript, type EmittedFiles, type TscOutputOptions } from "./compiler.ts";
import type { InstalledTsc } from "./installed-tsc.ts";
import type { TscProject } from "./projects.ts";

const BYTE_ORDER_MARK = "\uFEFF";

/** How a run of `tsc` went, or in watch mode, its latest compilation. */
export interface TscOutcome {
  /** When the `tsc` process was started, in milliseconds. */
  startedAt: number;
  hasErrors: boolean;
  /** Whether `--force` asks to redo what is up to date. */
  isForced?: boolean;
}

/** Never creates a file. A file that is correct already is not touched, so that whatever watches it is not woken. */
export function replaceFiles(outputs: EmittedFiles, { emitBOM }: TscOutputOptions): void {
  for (const [path, text] of outputs) {
    const needsMark = emitBOM && !path.endsWith(".map") && !text.startsWith(BYTE_ORDER_MARK);
    const content = needsMark ? BYTE_ORDER_MARK + text : text;
    if (existsSync(path) && readFileSync(path, "utf8") !== content) writeFileSync(path, content);
  }
}

/** For use after `tsc` has finished. Returns false if a project could not be transformed, and prints why. */
export function transformProjects(
  projects: TscProject[],
  request: TscRequest,
  tsc: InstalledTsc,
  outcome: TscOutcome,
): boolean {
  let hasSucceeded = true;
  for (const project of projects.filter(({ emitter }) => writesJavaScript(emitter))) {
    try {
      transformProject(project, request, tsc, outcome);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      printError(error);
      printProblems([staleTscOutput.afterTransformError(project.name, project.settings.mode)]);
      hasSucceeded = false;
    }
  }
  return hasSucceeded;
}

function transformProject(project: TscProject, request: TscRequest, tsc: InstalledTsc, outcome: TscOutcome): void {
  const { name, emitter, settings } = project;
  const { isForced = false } = outcome;
  const record = new BuildRecord(project, request.has("build") || emitter.isIncremental ? "disk" : "memory");
  if (!isForced && record.isUpToDate()) {
    for (const source of emitter.fileNames) logFile(settings, source, "from-cache");
    return;
  }
  const emitted = emitter.emit(settings, (source, text) => {
    if (record.addSource(source, text).isStale || isForced) return true;
    logFile(settings, source, "from-cache");
    return false;
  });

  // If errors made `tsc` skip this project, its new sources must not reach the output through assertsite either.
  if (outcome.hasErrors && errorsPreventOutput(project, request, tsc) && !record.hasSameSources()) {
    const existing = existingOutputs(emitted);
    const hasTscWritten = existing.some(
      ({ source, path }) => statSync(path).mtimeMs >= outcome.startedAt && !record.isFromPreviousBuild(source, path),
    );
    if (!hasTscWritten) {
      const isOldOutputWrong = existing.length > 0 && !record.hasIntactOutput();
      if (isOldOutputWrong) printProblems([staleTscOutput.afterTypeErrors(name, settings.mode)]);
      return;
    }
  }

  for (const [source, outputs] of emitted) {
    replaceFiles(outputs, emitter.options);
    record.addOutputs(source, outputs);
  }
  record.save();
  if (request.has("verbose")) console.log(`assertsite: transformed ${name} for ${settings.mode}.`);
}

function errorsPreventOutput({ emitter }: TscProject, request: TscRequest, { version }: InstalledTsc): boolean {
  if (emitter.options.noEmitOnError || request.has("stopBuildOnErrors")) return true;
  // Before TypeScript 5.6, `--build` never writes a project that has errors.
  return request.has("build") && version.localeCompare("5.6", "en", { numeric: true }) < 0;
}

function existingOutputs(emitted: Map<string, EmittedFiles>): { source: string; path: string }[] {
  return [...emitted]
    .flatMap(([source, outputs]) => [...outputs.keys()].map((path) => ({ source, path })))
    .filter(({ path }) => existsSync(path));
}
