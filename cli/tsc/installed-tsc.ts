// Finds the user's TypeScript, and gives access to both its `tsc` command and its API.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { checkTypeScript } from "../../config/index.ts";
import { nearestTsconfig, readTsconfigOptions } from "../../config/tsconfig.ts";
import { findTscScript, hasTransformers, typeScriptLoader } from "../../ts-transformer/load.ts";
import type { TscRequest } from "./arguments.ts";
import { classicCompiler } from "./classic-compiler.ts";
import { nativeCompiler } from "./native-compiler.ts";
import { readProjects, type TscProject } from "./projects.ts";

export interface InstalledTsc {
  version: string;
  /** The arguments with which Node runs `tsc` for this request. */
  command: string[];
  /** Runs `tsc` to its end, and returns its exit code. */
  run(): number;
  /** Runs `tsc` only so that it prints why it rejects a flag or a tsconfig. The exit code is never 0. */
  reportRejection(): number;
  /**
   * Reads the projects as they are now. Their emitters work only until `use` returns. `use` gets `undefined` if
   * TypeScript rejects a flag or a tsconfig.
   */
  withProjects<Result>(use: (projects: TscProject[] | undefined) => Result): Result;
}

export function findTsc(request: TscRequest): InstalledTsc {
  const givenProject = request.flags.values.project as string | undefined;
  // With `--build`, the projects are among the arguments instead.
  const config = request.has("build")
    ? undefined
    : readTsconfigOptions(givenProject ?? nearestTsconfig() ?? "tsconfig.json");
  const load = typeScriptLoader(config?.root ?? likelyProjectFolder(request.compilerArgs));
  const { version } = load("typescript") as { version: string };
  checkTypeScript({ version });

  const command = [findTscScript(load), ...(config ? ["--project", config.path!] : ["--build"]), ...request.args];
  return {
    version,
    command,
    run: () => runToCompletion(command),
    reportRejection: () => runToCompletion(command) || 1,
    withProjects(use) {
      const compiler = hasTransformers({ version }) ? classicCompiler(load) : nativeCompiler(load);
      try {
        return use(readProjects(request, compiler, config?.path ?? "."));
      } finally {
        compiler.close();
      }
    },
  };
}

/** Only TypeScript can say which arguments are projects, and it has yet to be found. So this takes the first that exists. */
function likelyProjectFolder(args: string[]): string {
  const path = args.find((arg) => existsSync(arg)) ?? ".";
  return resolve(path.endsWith(".json") ? dirname(path) : path);
}

function runToCompletion(command: string[]): number {
  // Ctrl-C must stop only `tsc`, so that the files it has written by then are still transformed.
  process.once("SIGINT", () => {});
  return spawnSync(process.execPath, command, { stdio: "inherit" }).status ?? 1;
}
