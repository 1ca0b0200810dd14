// Makes Jest transform the project's files during a launch.
//
// Jest 26 to 30 load code themselves, and have no variable or flag that adds a transformer. So two of Jest's packages
// are wrapped as they are required: `jest-config`, to change the configuration, and `@jest/transform`, to transform a
// file before Jest's own transformers see it.
import { hash, randomUUID } from "node:crypto";
import { existsSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { loadSettings } from "../../../config/index.ts";
import { recordedIntegrations } from "../../../config/launch.ts";
import { logUnchanged } from "../../../config/log.ts";
import { ownModule } from "../../../config/own-files.ts";
import { readText } from "../../../config/read-text.ts";
import { findTsconfigOptions } from "../../../config/tsconfig.ts";
import { printWarnings, RUNTIME, type Settings } from "../../../core/index.ts";
import { SCRIPT_FILE, TYPESCRIPT_FILE } from "../../../core/settings/file-types.ts";
import { withRealFs } from "../../../runtime/platform/real-fs.ts";
import { transformCached } from "../../../text/cached.ts";
import { runtimePath } from "../../../text/runtime-path.ts";
import { composeMaps, linkedSourceMap, withInlineMap, type SourceMap } from "../../../text/source-maps.ts";
import { launchFolder, observerScript, recordLoadedFile } from "./context.ts";

/** Returns what `require(specifier)` should give in place of the module's real exports. */
export function adaptJestModule(specifier: string, exported: unknown): unknown {
  if (specifier === "jest-config") return { ...adaptConfigModule(exported as JestConfigModule), __esModule: true };
  if (specifier === "@jest/transform")
    return { ...adaptTransformModule(exported as JestTransformModule), __esModule: true };
  return exported;
}

interface TsJestOptions {
  astTransformers?: { before?: unknown[] };
}

type JestTransformEntry = [pattern: string, path: string, options?: TsJestOptions];

interface JestProjectConfig {
  moduleNameMapper: string[][];
  setupFiles: string[];
  transform: JestTransformEntry[];
  globals?: { "ts-jest"?: TsJestOptions };
}

interface JestConfigModule {
  readConfigs(argv: object, ...rest: unknown[]): Promise<{ configs: JestProjectConfig[] }>;
}

function adaptConfigModule(jest: JestConfigModule): JestConfigModule {
  return {
    ...jest,
    async readConfigs(argv, ...rest) {
      // Jest's usual cache would serve untransformed code now, and the launch's code to the user's next test run.
      const result = await jest.readConfigs({ ...argv, cacheDirectory: join(launchFolder, "jest") }, ...rest);
      return { ...result, configs: result.configs.map(adaptProjectConfig) };
    },
  };
}

function adaptProjectConfig(config: JestProjectConfig): JestProjectConfig {
  return {
    ...config,
    // The project may not have installed assertsite.
    moduleNameMapper: [[`^${RUNTIME}$`, runtimePath("cjs")], ...config.moduleNameMapper],
    // Each test file has a global object of its own, so it does not see the observer that preload.ts has attached.
    setupFiles: observerScript ? [observerScript, ...config.setupFiles] : config.setupFiles,
    transform: config.transform.map((entry) => withTsJestTransformer(entry, config)),
  };
}

/**
 * Adds ts-jest.ts after the project's own transformers. Before version 29, ts-jest ignores the options of this entry,
 * and so gets transformed text like any other Jest transformer.
 */
function withTsJestTransformer(entry: JestTransformEntry, { globals }: JestProjectConfig): JestTransformEntry {
  const [pattern, path, options] = entry;
  if (!/[\\/]node_modules[\\/]ts-jest[\\/]/.test(path)) return entry;
  const astTransformers = options?.astTransformers ?? globals?.["ts-jest"]?.astTransformers;
  const before = [...(astTransformers?.before ?? []), ownModule("cli/launch/hooks/ts-jest.ts", "require")];
  return [pattern, path, { ...options, astTransformers: { ...astTransformers, before } }];
}

interface JestScript {
  code: string;
  sourceMapPath?: string | null;
}

/** Without `text`, Jest reads the file. */
type BuildJestScript<Result> = (
  path: string,
  options: { isInternalModule?: boolean },
  transformOptions: unknown,
  text?: string,
) => Result;

interface JestScriptTransformer {
  _transformAndBuildScript: BuildJestScript<JestScript>;
  _transformAndBuildScriptAsync?: BuildJestScript<Promise<JestScript>>;
}

/** Jest 26 exports the class, and later versions export the function. */
interface JestTransformModule {
  ScriptTransformer?: new (...args: unknown[]) => JestScriptTransformer;
  createScriptTransformer?: (...args: unknown[]) => Promise<JestScriptTransformer>;
}

function adaptTransformModule(jest: JestTransformModule): JestTransformModule {
  const { createScriptTransformer, ScriptTransformer } = jest;
  if (createScriptTransformer) {
    return {
      ...jest,
      createScriptTransformer: async (...args) => patchTransformer(await createScriptTransformer(...args)),
    };
  }
  if (!ScriptTransformer) return jest;
  const construct = (target: typeof ScriptTransformer, args: unknown[]): object =>
    patchTransformer(new target(...args));
  return { ...jest, ScriptTransformer: new Proxy(ScriptTransformer, { construct }) };
}

/**
 * Each file is first built as usual, because one of the project's transformers may be an integration. If none has
 * transformed the file, it is built again from transformed text.
 */
function patchTransformer(transformer: JestScriptTransformer): JestScriptTransformer {
  const build = transformer._transformAndBuildScript.bind(transformer);
  transformer._transformAndBuildScript = (path, options, transformOptions, text) => {
    const script = build(path, options, transformOptions, text);
    const source = options.isInternalModule ? undefined : withRealFs(() => transformIfNeeded(path, script));
    return source ? withSourceMap(build(path, options, transformOptions, source.text), source.map) : script;
  };

  const buildAsync = transformer._transformAndBuildScriptAsync?.bind(transformer);
  if (!buildAsync) return transformer;
  transformer._transformAndBuildScriptAsync = async (path, options, transformOptions, text) => {
    const script = await buildAsync(path, options, transformOptions, text);
    const source = options.isInternalModule ? undefined : withRealFs(() => transformIfNeeded(path, script));
    return source ? withSourceMap(await buildAsync(path, options, transformOptions, source.text), source.map) : script;
  };
  return transformer;
}

const settingsByIntegration = new Map<string, Settings>();

/**
 * The settings of the project's own integration, if it has one, so that a file which it leaves alone is left alone here
 * too. That integration has recorded itself by the time that Jest has built a file.
 */
export function jestSettings(): Settings {
  const [integration] = recordedIntegrations(launchFolder);
  const key = JSON.stringify(integration ?? null);
  if (!settingsByIntegration.has(key)) {
    const { options, root } = integration ?? findTsconfigOptions();
    settingsByIntegration.set(key, loadSettings(options, { root }));
  }
  return settingsByIntegration.get(key)!;
}

const tsJestMarker = (path: string): string => join(launchFolder, `${hash("sha256", resolve(path))}.ts-jest`);

/**
 * A release build may not import the runtime, so its code does not show that ts-jest.ts has transformed it. The mark is
 * a file, because another worker may take the result from Jest's cache.
 */
export function markTransformedByTsJest(path: string): void {
  withRealFs(() => writeFileSync(tsJestMarker(path), ""));
}

/** Returns the transformed text of a file. The text ends with an inline copy of `map`, which Babel and swc carry on. */
function transformIfNeeded(path: string, script: JestScript): { text: string; map: SourceMap } | undefined {
  recordLoadedFile(path);
  const isTransformed = script.code.includes(RUNTIME) || existsSync(tsJestMarker(path));
  if (isTransformed || !SCRIPT_FILE.test(path)) return undefined;
  const settings = jestSettings();
  if (!settings.covers(settings.nameOf(path))) {
    // The reason for leaving out such a file does not depend on its text.
    logUnchanged(settings, path, "");
    return undefined;
  }

  const originalText = readText(path);
  const result = transformCached(path, originalText, settings, printWarnings);
  if (!result) return undefined;
  const map = composeMaps(result.map(path), linkedSourceMap(path, originalText));
  if (!TYPESCRIPT_FILE.test(path)) return { text: withInlineMap(result.code, map), map };

  // The first build has checked the file's types. Transformed text has lost its narrowing, and would not pass again.
  const uncheckedCode = `// @ts-nocheck\n${result.code.replace(/^#!.*/, "")}`;
  const shiftedMap = { ...map, mappings: `;${map.mappings}` };
  return { text: withInlineMap(uncheckedCode, shiftedMap), map: shiftedMap };
}

/** Jest reads a map file to locate stack frames and inline snapshots. It writes none if the project has no transformer. */
function withSourceMap(script: JestScript, map: SourceMap): JestScript {
  if (script.sourceMapPath) return script;
  const sourceMapPath = join(launchFolder, `${randomUUID()}.map`);
  withRealFs(() => writeFileSync(sourceMapPath, JSON.stringify(map)));
  return { ...script, sourceMapPath };
}
