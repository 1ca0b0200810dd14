// `assertsite/ts-transformer`: the TypeScript transformer, in the forms that ts-patch, Nest's CLI and other tools expect.
import { dirname } from "node:path";
import type TS from "typescript";
import { checkTypeScript, loadSettings } from "../config/index.ts";
import { liveSettings, type LiveSettings } from "../config/reloader.ts";
import { unsupportedVersion } from "../core/diagnostics/catalogue/configuration.ts";
import { integrationSetup } from "../core/diagnostics/catalogue/integrations.ts";
import { checkOptions, InputError, type Options, type Settings } from "../core/index.ts";
import type { TypeScript } from "./build.ts";
import { settingsDigest, rebuildIfSettingsChanged, refuseIfSettingsChanged } from "./incremental.ts";
import { hasTransformers, typeScriptLoader } from "./load.ts";
import { transformerFor } from "./transform.ts";

function rootOf({ configFilePath }: TS.CompilerOptions): string {
  return typeof configFilePath === "string" ? dirname(configFilePath) : process.cwd();
}

interface AssertsiteTransformer extends TS.TransformerFactory<TS.SourceFile> {
  /**
   * A key for tools that cache output. It changes with the mode and the options of the project in the working
   * directory.
   */
  readonly cacheKey: string;
}

// The public name. Inside this project it would shadow the `Transformer` type of the Streams API.
export type { AssertsiteTransformer as Transformer };

function loadProjectTypeScript(): TypeScript {
  const ts = typeScriptLoader(process.cwd())("typescript") as TypeScript;
  checkTypeScript(ts);
  if (!hasTransformers(ts)) throw new InputError(unsupportedVersion.typeScriptWithoutTransformers(ts.version));
  return ts;
}

/** A `before` transformer for `transpileModule`, `program.emit`, ts-loader and ts-jest. */
export function createTransformer(options?: Options): AssertsiteTransformer {
  checkOptions(options);
  const ts = loadProjectTypeScript();
  const settingsByRoot = new Map<string, LiveSettings>();
  const factory: TS.TransformerFactory<TS.SourceFile> = (context) => {
    const root = rootOf(context.getCompilerOptions());
    if (!settingsByRoot.has(root)) settingsByRoot.set(root, liveSettings(options, { root }));
    return transformerFor(settingsByRoot.get(root)!.current(), ts)(context);
  };
  const get = (): string => settingsDigest(loadSettings(options, { root: process.cwd() }));
  return Object.defineProperty(factory, "cacheKey", { get }) as AssertsiteTransformer;
}

/** What Nest's CLI calls for `"plugins": ["assertsite/ts-transformer"]`. */
export function before(options: Options | undefined, program: TS.Program): TS.TransformerFactory<TS.SourceFile> {
  const ts = loadProjectTypeScript();
  const settings = loadSettings(options, { root: rootOf(program.getCompilerOptions()) });
  refuseIfSettingsChanged(program, settings, ts);
  return transformerFor(settings, ts);
}

/** ts-patch 4 calls the default export again for each file of an incremental build. */
const settingsByProgram = new WeakMap<TS.Program, Settings>();

/** What ts-patch calls for `{ "transform": "assertsite/ts-transformer" }`. */
export default function assertsite(
  program: TS.Program,
  options: Options | undefined,
  extras: { ts: typeof TS },
): TS.TransformerFactory<TS.SourceFile> {
  if (!extras?.ts) throw new InputError(integrationSetup.notCalledByTsPatch());
  checkTypeScript(extras.ts);
  const settings =
    settingsByProgram.get(program) ?? loadSettings(options, { root: rootOf(program.getCompilerOptions()) });
  settingsByProgram.set(program, settings);
  rebuildIfSettingsChanged(program, settings, extras.ts);
  return transformerFor(settings, extras.ts);
}
