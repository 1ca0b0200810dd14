// The project's own `tsc` runs on the untouched sources, so its errors, exit code and declarations are the real
// thing. The JavaScript that it wrote is then replaced by the transformed one.
import { spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { checkTypeScript } from "../config/index.ts";
import { InputError } from "../core/index.ts";
import { writeStamp } from "../ts-transformer/incremental.ts";
import { hasTransformers, typeScriptLoader } from "../ts-transformer/load.ts";
import { nearestTsconfig, readConfig } from "../config/tsconfig.ts";
import { openClassic } from "./emit-classic.ts";
import { openNative } from "./emit-native.ts";
import { readFlags, settingsFor } from "./flags.ts";

const REFUSED: [flag: RegExp, wayOut: string][] = [
  [/^--?(w|watch)$/i, "Run the command from a file watcher, or use a bundler plugin."],
  [/^--?(b|build)$/i, "Run it with -p for each project, those that are referenced first."],
  [/^--?(init|showConfig|listFilesOnly|all|ignoreConfig|lsp|api|\?)$/i, "Run tsc itself for that."],
  [/^@/, "Give the flags on the command line."],
];

function runTsc(load: NodeJS.Require, args: string[]): number {
  const bin = join(dirname(load.resolve("typescript/package.json")), "bin", "tsc");
  return spawnSync(process.execPath, [bin, ...args], { stdio: "inherit" }).status ?? 1;
}

/** `assertsite tsc` */
export function tsc(args: string[]): number {
  const flags = readFlags(args);
  for (const [pattern, wayOut] of REFUSED) {
    const flag = flags.rest.find((arg) => pattern.test(arg));
    if (flag) throw new InputError(`assertsite tsc cannot honour ${flag}. ${wayOut}`);
  }
  const config = readConfig((flags.values.project as string | undefined) ?? nearestTsconfig() ?? "tsconfig.json");
  const settings = settingsFor(flags, config);
  const load = typeScriptLoader(config.root);
  const tscArgs = ["--project", config.path!, ...flags.rest];

  checkTypeScript(load("typescript") as { version: string });
  const open = hasTransformers(load("typescript") as { version: string }) ? openClassic : openNative;
  const project = open(load, config.path!, flags.rest);
  if (!project) return runTsc(load, tscArgs) || 1;
  const { options, buildInfo, namedFiles } = project;
  if (namedFiles[0])
    throw new InputError(
      `assertsite tsc builds a whole project. List ${namedFiles[0]} in a tsconfig, and name that with -p.`,
    );
  if (options.outFile) throw new InputError("assertsite tsc cannot honour outFile. Use outDir, or a bundler plugin.");
  if (options.noEmit || options.emitDeclarationOnly) return runTsc(load, tscArgs);

  // First, so that nothing is written if a file cannot be transformed.
  const outputs = project.emit(settings);
  const status = runTsc(load, tscArgs);
  if (status !== 0 && options.noEmitOnError) return status;
  for (const [path, text] of outputs) {
    const mark = options.emitBOM && !path.endsWith(".map") && !text.startsWith("\uFEFF") ? "\uFEFF" : "";
    if (existsSync(path)) writeFileSync(path, mark + text);
  }
  if (buildInfo) writeStamp(buildInfo, settings);
  return status;
}
