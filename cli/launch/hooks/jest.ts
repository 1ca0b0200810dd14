// Jest loads code itself, and has no variable or flag that adds a transform. So two of its packages are adapted.
import { randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadSettings } from "../../../config/index.ts";
import { notedHosts } from "../../../config/launch.ts";
import { ownModule } from "../../../config/own-files.ts";
import { readText } from "../../../config/read-text.ts";
import { findTsconfigOptions } from "../../../config/tsconfig.ts";
import { printWarnings, RUNTIME, type Settings } from "../../../core/index.ts";
import { withRealFs } from "../../../runtime/platform/real-fs.ts";
import { runtimePath } from "../../../text/runtime-path.ts";
import { composeMaps, ownMap, withInlineMap, type SourceMap } from "../../../text/source-maps.ts";
import { transformCached } from "../../../text/cached.ts";
import { folder, noteLoaded } from "./context.ts";

interface TsJestOptions {
  astTransformers?: { before?: unknown[] };
}

type Transform = [pattern: string, path: string, options?: TsJestOptions];

interface ProjectConfig {
  moduleNameMapper: string[][];
  transform: Transform[];
  globals?: { "ts-jest"?: TsJestOptions };
}

interface JestConfig {
  readConfigs(argv: object, ...rest: unknown[]): Promise<{ configs: ProjectConfig[] }>;
}

type Built = { code: string; sourceMapPath?: string | null };
type Build<Result> = (path: string, options: { isInternalModule?: boolean }, more: unknown, text?: string) => Result;

interface Transformer {
  _transformAndBuildScript: Build<Built>;
  _transformAndBuildScriptAsync?: Build<Promise<Built>>;
}

type TransformerClass = new (...args: unknown[]) => Transformer;

/** Jest 26 has the class, and later versions the function. */
interface JestTransform {
  ScriptTransformer?: TransformerClass;
  createScriptTransformer?: (...args: unknown[]) => Promise<Transformer>;
}

/** Ours comes last, after the project's own host. Before version 29 ts-jest takes no options here, and gets edited text. */
function withTsJestHost(entry: Transform, { globals }: ProjectConfig): Transform {
  const [pattern, path, options] = entry;
  if (!/[\\/]node_modules[\\/]ts-jest[\\/]/.test(path)) return entry;
  const given = options?.astTransformers ?? globals?.["ts-jest"]?.astTransformers;
  const before = [...(given?.before ?? []), ownModule("cli/launch/hooks/ts-jest.ts", "require")];
  return [pattern, path, { ...options, astTransformers: { ...given, before } }];
}

/** Jest's cache does not see a launch: it would serve code without our sites, and keep code that has them. */
function adaptConfig(jest: JestConfig): JestConfig {
  return {
    ...jest,
    async readConfigs(argv, ...rest) {
      const read = await jest.readConfigs({ ...argv, cacheDirectory: join(folder, "jest") }, ...rest);
      const toRuntime = [`^${RUNTIME}$`, runtimePath("cjs")];
      const configs = read.configs.map((config) => ({
        ...config,
        moduleNameMapper: [toRuntime, ...config.moduleNameMapper],
        transform: config.transform.map((entry) => withTsJestHost(entry, config)),
      }));
      return { ...read, configs };
    },
  };
}

const byOptions = new Map<string, Settings>();

/** The project's own host, if it has one, has seen the file by now. What that leaves alone must stay so. */
export function currentSettings(): Settings {
  const host = notedHosts(folder)[0];
  const key = JSON.stringify(host ?? null);
  if (!byOptions.has(key)) {
    const { options, root } = host ?? findTsconfigOptions();
    byOptions.set(key, loadSettings(options, { root }));
  }
  return byOptions.get(key)!;
}

interface Edited {
  /** It ends in the map, which Babel and swc carry on. */
  text: string;
  map: SourceMap;
}

/** What to build the file from once more, if the project's transformers have given it no sites. */
function edit(path: string, isInternal: boolean | undefined, built: Built): Edited | undefined {
  if (isInternal) return undefined;
  noteLoaded(path);
  if (built.code.includes(RUNTIME) || !/\.[cm]?[jt]sx?$/.test(path)) return undefined;
  const settings = currentSettings();
  if (!settings.covers(settings.nameOf(path))) return undefined;
  const written = readText(path);
  const result = transformCached(path, written, settings, printWarnings);
  if (!result) return undefined;
  const map = composeMaps(result.map(path), ownMap(path, written));
  if (!/\.[cm]?tsx?$/.test(path)) return { text: withInlineMap(result.code, map), map };
  // The types of the file have been checked as it was written. The edited text has lost its narrowing.
  const lowered = { ...map, mappings: `;${map.mappings}` };
  return { text: withInlineMap(`// @ts-nocheck\n${result.code.replace(/^#!.*/, "")}`, lowered), map: lowered };
}

/** Jest finds the places of stack frames and inline snapshots by a map in a file. With no transformer, it has none. */
function withMap(built: Built, { map }: Edited): Built {
  if (built.sourceMapPath) return built;
  const sourceMapPath = join(folder, `${randomUUID()}.map`);
  withRealFs(() => writeFileSync(sourceMapPath, JSON.stringify(map)));
  return { ...built, sourceMapPath };
}

function addSites(transformer: Transformer): Transformer {
  const { _transformAndBuildScript: build, _transformAndBuildScriptAsync: buildAsync } = transformer;
  transformer._transformAndBuildScript = (path, options, more, text) => {
    const built = build.call(transformer, path, options, more, text);
    const edited = withRealFs(() => edit(path, options.isInternalModule, built));
    return edited ? withMap(build.call(transformer, path, options, more, edited.text), edited) : built;
  };
  if (!buildAsync) return transformer;
  transformer._transformAndBuildScriptAsync = async (path, options, more, text) => {
    const built = await buildAsync.call(transformer, path, options, more, text);
    const edited = withRealFs(() => edit(path, options.isInternalModule, built));
    return edited ? withMap(await buildAsync.call(transformer, path, options, more, edited.text), edited) : built;
  };
  return transformer;
}

function adaptTransform(jest: JestTransform): JestTransform {
  const { createScriptTransformer: create, ScriptTransformer: Class } = jest;
  if (create) return { ...jest, createScriptTransformer: async (...args) => addSites(await create(...args)) };
  const construct = (target: TransformerClass, args: unknown[]): Transformer => addSites(new target(...args));
  return { ...jest, ScriptTransformer: Class && new Proxy(Class, { construct }) };
}

/** What `require(specifier)` gives in place of `exported`. */
export function adaptJest(specifier: string, exported: unknown): unknown {
  if (specifier !== "jest-config" && specifier !== "@jest/transform") return exported;
  const adapted =
    specifier === "jest-config" ? adaptConfig(exported as JestConfig) : adaptTransform(exported as JestTransform);
  return { ...adapted, __esModule: true };
}
