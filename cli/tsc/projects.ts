import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { checkTypeScript } from "../../config/index.ts";
import { nearestTsconfig, readTsconfigOptions } from "../../config/tsconfig.ts";
import { InputError, type Settings } from "../../core/index.ts";
import { printable } from "../../runtime/report/text.ts";
import { findTscScript, hasTransformers, typeScriptLoader } from "../../ts-transformer/load.ts";
import { settingsFor } from "../flags.ts";
import type { Request } from "./arguments.ts";
import { classicCompiler } from "./emit-classic.ts";
import { nativeCompiler } from "./emit-native.ts";
import type { Compiler, Emitter } from "./emitter.ts";

export interface Project {
  tsconfig: string;
  emitter: Emitter;
  settings: Settings;
}

/** The user's TypeScript, ready to do what was asked. */
export interface Tsc {
  version: string;
  /** Node's arguments for running it. */
  command: string[];
  /** Waits for its exit code. */
  run(): number;
  /**
   * Reads the projects as they are at this moment. With `--build`, each comes after those that it refers to.
   * `use` gets nothing if TypeScript rejects the flags or a tsconfig, which `tsc` is left to report.
   */
  withProjects<Result>(use: (projects: Project[] | undefined) => Result): Result;
}

export const say = (message: string): void => console.warn(printable(`assertsite: ${message}`));

export const nameOf = ({ tsconfig }: Project): string => relative(process.cwd(), tsconfig);

function readProjects(request: Request, compiler: Compiler, tsconfig: string): Project[] | undefined {
  const names = compiler.namesIn(request.compilerArgs);
  if (!names) return undefined;
  const isBuild = request.has("build");
  if (names[0] && !isBuild) {
    throw new InputError(
      `assertsite tsc builds a whole project. List ${names[0]} in a tsconfig, and name that with -p.`,
    );
  }
  const projects: Project[] = [];
  const visited = new Set<string>();
  function visit(named: string): boolean {
    const config = readTsconfigOptions(named);
    if (visited.has(config.path!)) return true;
    visited.add(config.path!);
    const settings = settingsFor(request.flags, config);
    const emitter = compiler.open(config.path!, request.compilerArgs);
    if (!emitter || (isBuild && !emitter.references.every(visit))) return false;
    if (emitter.options.outFile) {
      throw new InputError(`${config.path}: assertsite tsc cannot honour outFile. Use outDir, or a bundler plugin.`);
    }
    projects.push({ tsconfig: config.path!, emitter, settings });
    return true;
  }
  return (names.length > 0 ? names : [tsconfig]).every(visit) ? projects : undefined;
}

/** A Ctrl-C stops `tsc` alone, so that what it has written by then is still transformed. */
function runToItsEnd(command: string[]): number {
  process.once("SIGINT", () => {});
  return spawnSync(process.execPath, command, { stdio: "inherit" }).status ?? 1;
}

export function findTsc(request: Request): Tsc {
  const isBuild = request.has("build");
  const given = request.flags.values.project as string | undefined;
  const config = isBuild ? undefined : readTsconfigOptions(given ?? nearestTsconfig() ?? "tsconfig.json");
  // Which arguments name projects is for TypeScript to say, so here it has to be found without knowing them.
  const named = request.compilerArgs.find((arg) => existsSync(arg)) ?? ".";
  const load = typeScriptLoader(config?.root ?? resolve(named.endsWith(".json") ? dirname(named) : named));
  const { version } = load("typescript") as { version: string };
  checkTypeScript({ version });

  const command = [findTscScript(load), ...(config ? ["--project", config.path!] : ["--build"]), ...request.args];
  return {
    version,
    command,
    run: () => runToItsEnd(command),
    withProjects(use) {
      const compiler = (hasTransformers({ version }) ? classicCompiler : nativeCompiler)(load);
      try {
        return use(readProjects(request, compiler, config?.path ?? "."));
      } finally {
        compiler.close();
      }
    },
  };
}

/** `tsc` ends without a word here, and it looks like success. */
export function warnOfSolution(project: Project): void {
  const { fileNames, references } = project.emitter;
  if (fileNames.length > 0 || references.length === 0) return;
  say(`nothing was built: ${nameOf(project)} only refers to other projects. Add --build to build those.`);
}
