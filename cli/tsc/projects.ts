// Reads the TypeScript projects that `assertsite tsc` is asked to build, each with its own assertsite settings.
import { relative } from "node:path";
import { readTsconfigOptions } from "../../config/tsconfig.ts";
import { nothingBuilt, unsupportedTscUsage } from "../../core/diagnostics/catalogue/commands.ts";
import { InputError, type Settings } from "../../core/index.ts";
import { settingsFor } from "../flags.ts";
import { printProblems } from "../output.ts";
import type { TscRequest } from "./arguments.ts";
import type { ProjectEmitter, TypeScriptCompiler } from "./compiler.ts";

export interface TscProject {
  /** The tsconfig's absolute path. */
  tsconfig: string;
  /** The tsconfig's path from the working folder, for messages. */
  name: string;
  emitter: ProjectEmitter;
  settings: Settings;
}

/**
 * With `--build`, each project comes after those that it refers to. Returns `undefined` if TypeScript rejects a flag
 * or a tsconfig.
 */
export function readProjects(
  request: TscRequest,
  compiler: TypeScriptCompiler,
  defaultTsconfig: string,
): TscProject[] | undefined {
  const positionals = compiler.positionalsOf(request.compilerArgs);
  if (!positionals) return undefined;
  const isBuild = request.has("build");
  if (positionals[0] && !isBuild) throw new InputError(unsupportedTscUsage.sourceFile(positionals[0]));

  const projects: TscProject[] = [];
  const visited = new Set<string>();

  /** Returns false if TypeScript rejects this tsconfig, or one that it refers to. */
  function addProject(tsconfigOrFolder: string): boolean {
    const config = readTsconfigOptions(tsconfigOrFolder);
    const tsconfig = config.path!;
    if (visited.has(tsconfig)) return true;
    visited.add(tsconfig);

    const settings = settingsFor(request.flags, config);
    const emitter = compiler.openProject(tsconfig, request.compilerArgs);
    if (!emitter) return false;
    if (isBuild && !emitter.references.every(addProject)) return false;
    if (emitter.options.outFile) throw new InputError(unsupportedTscUsage.outFile(tsconfig));
    projects.push({ tsconfig, name: relative(process.cwd(), tsconfig), emitter, settings });
    return true;
  }

  const requested = positionals.length > 0 ? positionals : [defaultTsconfig];
  return requested.every(addProject) ? projects : undefined;
}

/** Without `--build`, `tsc` silently does nothing for such a tsconfig, which looks like success. */
export function warnIfOnlyReferences({ name, emitter }: TscProject): void {
  if (emitter.fileNames.length === 0 && emitter.references.length > 0) {
    printProblems([nothingBuilt.onlyReferences(name)]);
  }
}
