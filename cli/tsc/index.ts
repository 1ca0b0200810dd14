// The project's own `tsc` runs on the untouched sources, so its errors, exit code and declarations are the real
// thing. The JavaScript that it wrote is then replaced by the transformed one.
import { writeStamp } from "../../ts-transformer/incremental.ts";
import type { Flags } from "../flags.ts";
import { readRequest } from "./arguments.ts";
import { build } from "./build.ts";
import { replaceOutput, writesScripts } from "./emitter.ts";
import { findTsc, warnOfSolution, type Project, type Tsc } from "./projects.ts";
import { watch } from "./watch.ts";

function compile(project: Project, compiler: Tsc): number {
  const { emitter, settings } = project;
  warnOfSolution(project);
  if (!writesScripts(emitter)) return compiler.run();

  // First, so that nothing is written if a file cannot be transformed. An incremental `tsc` would leave some files
  // as an earlier build with other settings made them, so then all are wanted.
  const emitted = emitter.emit(settings, (_, text) => emitter.isIncremental || settings.modules.mayBeMentionedIn(text));
  const status = compiler.run();
  if (status !== 0 && emitter.options.noEmitOnError) return status;
  for (const outputs of emitted.values()) {
    for (const [path, text] of outputs ?? []) replaceOutput(path, text, emitter.options);
  }
  if (emitter.isIncremental) writeStamp(emitter.buildInfo, settings);
  return status;
}

/** `assertsite tsc` */
export function tsc(flags: Flags): number | Promise<number> {
  const request = readRequest(flags);
  const compiler = findTsc(request);
  if (request.has("watch")) return watch(request, compiler);
  if (request.has("build")) return build(request, compiler);
  return compiler.withProjects((projects) => (projects ? compile(projects[0]!, compiler) : compiler.run() || 1));
}
