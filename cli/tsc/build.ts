// `assertsite tsc --build`. A project can only be compiled once the projects that it refers to have their declaration
// files, so `tsc` builds everything first, and the output is transformed afterwards.
import type { TscRequest } from "./arguments.ts";
import { BuildRecord } from "./build-record.ts";
import { writesJavaScript } from "./compiler.ts";
import type { InstalledTsc } from "./installed-tsc.ts";
import type { TscProject } from "./projects.ts";
import { transformProjects } from "./replace-output.ts";

/** Returns the exit code. */
export function buildWithReferences(projects: TscProject[], request: TscRequest, tsc: InstalledTsc): number {
  const startedAt = Date.now();
  const status = tsc.run();
  const isForced = request.has("force");

  if (request.has("clean")) {
    if (status === 0 && !request.has("dry")) for (const project of projects) new BuildRecord(project, "disk").remove();
    return status;
  }
  if (request.has("dry")) {
    printDryRun(projects, isForced);
    return status;
  }
  const hasSucceeded = transformProjects(projects, request, tsc, { startedAt, hasErrors: status !== 0, isForced });
  if (status !== 0) return status;
  return hasSucceeded ? 0 : 2;
}

function printDryRun(projects: TscProject[], isForced: boolean): void {
  for (const project of projects.filter(({ emitter }) => writesJavaScript(emitter))) {
    if (!isForced && new BuildRecord(project, "disk").isUpToDate()) continue;
    console.log(`assertsite: a non-dry build would transform ${project.name} for ${project.settings.mode}.`);
  }
}
