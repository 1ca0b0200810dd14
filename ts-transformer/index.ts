import { dirname } from "node:path";
import type TS from "typescript";
import { checkTypeScript, loadSettings } from "../config/index.ts";
import { liveSettings, type LiveSettings } from "../config/reloader.ts";
import { checkOptions, InputError, type Options, type Settings } from "../core/index.ts";
import type { TypeScript } from "./build.ts";
import { settingsDigest, rebuildIfSettingsChanged, refuseIfSettingsChanged } from "./incremental.ts";
import { hasTransformers, typeScriptLoader } from "./load.ts";
import { transformerFor } from "./transform.ts";

function rootOf({ configFilePath }: TS.CompilerOptions): string {
  return typeof configFilePath === "string" ? dirname(configFilePath) : process.cwd();
}

export interface Transformer extends TS.TransformerFactory<TS.SourceFile> {
  /** Changes with the mode and the options of the project in the working folder, for a tool that caches output. */
  readonly cacheKey: string;
}

function projectTypeScript(): TypeScript {
  const ts = typeScriptLoader(process.cwd())("typescript") as TypeScript;
  checkTypeScript(ts);
  if (!hasTransformers(ts)) {
    throw new InputError(
      `TypeScript ${ts.version} cannot run transformers. Build with \`assertsite tsc\` or a bundler plugin.`,
    );
  }
  return ts;
}

/** A `before` transformer for `transpileModule`, `program.emit`, ts-loader and ts-jest. */
export function createTransformer(options?: Options): Transformer {
  checkOptions(options);
  const ts = projectTypeScript();
  const byRoot = new Map<string, LiveSettings>();
  const factory: TS.TransformerFactory<TS.SourceFile> = (context) => {
    const root = rootOf(context.getCompilerOptions());
    if (!byRoot.has(root)) byRoot.set(root, liveSettings(options, { root }));
    return transformerFor(byRoot.get(root)!.current(), ts)(context);
  };
  const get = (): string => settingsDigest(loadSettings(options, { root: process.cwd() }));
  return Object.defineProperty(factory, "cacheKey", { get }) as Transformer;
}

/** What Nest's CLI calls for `"plugins": ["assertsite/ts-transformer"]`. */
export function before(options: Options | undefined, program: TS.Program): TS.TransformerFactory<TS.SourceFile> {
  const ts = projectTypeScript();
  const settings = loadSettings(options, { root: rootOf(program.getCompilerOptions()) });
  refuseIfSettingsChanged(program, settings, ts);
  return transformerFor(settings, ts);
}

/** ts-patch asks again for each file of an incremental build. */
const byProgram = new WeakMap<TS.Program, Settings>();

/** What ts-patch calls for `{ "transform": "assertsite/ts-transformer" }`. */
export default function assertsite(
  program: TS.Program,
  options: Options | undefined,
  extras: { ts: typeof TS },
): TS.TransformerFactory<TS.SourceFile> {
  if (!extras?.ts) {
    throw new InputError(
      "the default export of ts-transformer is for ts-patch. Elsewhere use createTransformer(options).",
    );
  }
  checkTypeScript(extras.ts);
  const settings = byProgram.get(program) ?? loadSettings(options, { root: rootOf(program.getCompilerOptions()) });
  byProgram.set(program, settings);
  rebuildIfSettingsChanged(program, settings, extras.ts);
  return transformerFor(settings, extras.ts);
}
