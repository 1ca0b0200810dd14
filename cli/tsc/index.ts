// `assertsite tsc`. The project's own `tsc` runs on the unchanged sources, so its errors, exit code and declaration
// files are the real ones. The JavaScript that it wrote is then replaced with transformed JavaScript.
//
// `tsc` cannot be given the transformed sources instead: they have lost the narrowing of `asserts` signatures, so it
// would report type errors that the user's code does not have.
import { logUnchanged } from "../../config/log.ts";
import { writeStamp } from "../../ts-transformer/incremental.ts";
import type { Flags } from "../flags.ts";
import { readRequest } from "./arguments.ts";
import { buildWithReferences } from "./build.ts";
import { writesJavaScript } from "./compiler.ts";
import { findTsc, type InstalledTsc } from "./installed-tsc.ts";
import { warnIfOnlyReferences, type TscProject } from "./projects.ts";
import { replaceFiles } from "./replace-output.ts";
import { watch } from "./watch.ts";

export function tsc(flags: Flags): number | Promise<number> {
  const request = readRequest(flags);
  const installed = findTsc(request);
  if (request.has("watch")) return watch(request, installed);
  return installed.withProjects((projects) => {
    if (!projects) return installed.reportRejection();
    if (request.has("build")) return buildWithReferences(projects, request, installed);
    return buildOneProject(projects[0]!, installed);
  });
}

function buildOneProject(project: TscProject, installed: InstalledTsc): number {
  const { emitter, settings } = project;
  warnIfOnlyReferences(project);
  if (!writesJavaScript(emitter)) return installed.run();

  // An incremental `tsc` leaves some files as an earlier build made them, perhaps with other settings. So every file
  // is emitted then, and otherwise only those that may have checks.
  const shouldEmit = (source: string, text: string): boolean => {
    if (emitter.isIncremental || settings.modules.mayBeMentionedIn(text)) return true;
    logUnchanged(settings, source, text);
    return false;
  };
  // This comes before `tsc`, so that nothing is written if a file cannot be transformed.
  const emitted = emitter.emit(settings, shouldEmit);

  const status = installed.run();
  if (status !== 0 && emitter.options.noEmitOnError) return status;
  for (const outputs of emitted.values()) replaceFiles(outputs, emitter.options);
  if (emitter.isIncremental) writeStamp(emitter.buildInfo, settings);
  return status;
}
