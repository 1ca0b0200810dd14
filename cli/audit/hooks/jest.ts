// Jest loads code itself, and has no variable or flag that adds a transform. So two of its packages are adapted.
import { join } from "node:path";
import { notedHosts } from "../../../config/audit.ts";
import { loadSettings } from "../../../config/index.ts";
import { readText } from "../../../config/read-text.ts";
import { findConfig } from "../../../config/tsconfig.ts";
import { printWarnings, RUNTIME, type Settings } from "../../../core/index.ts";
import { runtimePath } from "../../../text/runtime-path.ts";
import { transformText } from "../../../text/transform.ts";
import { folder, noteLoaded } from "./context.ts";

interface JestConfig {
  readConfigs(argv: object, ...rest: unknown[]): Promise<{ configs: { moduleNameMapper: string[][] }[] }>;
}

type Built = { code: string };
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

/** babel-jest's cache does not see an audit: it would serve code without switches, and keep code that has them. */
function adaptConfig(jest: JestConfig): JestConfig {
  return {
    ...jest,
    async readConfigs(argv, ...rest) {
      const read = await jest.readConfigs({ ...argv, cacheDirectory: join(folder, "jest") }, ...rest);
      const toRuntime = [`^${RUNTIME}$`, runtimePath("cjs")];
      const configs = read.configs.map((config) => ({
        ...config,
        moduleNameMapper: [toRuntime, ...config.moduleNameMapper],
      }));
      return { ...read, configs };
    },
  };
}

const byOptions = new Map<string, Settings>();

/** The project's own host, if it has one, has seen the file by now. What that leaves alone must stay so. */
function currentSettings(): Settings {
  const host = notedHosts(folder)[0];
  const key = JSON.stringify(host ?? null);
  if (!byOptions.has(key)) {
    const { options, root } = host ?? findConfig();
    byOptions.set(key, loadSettings(options, { root }));
  }
  return byOptions.get(key)!;
}

/** The text to build the file from once more, if the project's transformers have given it no switches. */
function withSwitches(path: string, isInternal: boolean | undefined, built: Built): string | undefined {
  if (isInternal) return undefined;
  noteLoaded(path);
  if (built.code.includes(RUNTIME) || !/\.[cm]?[jt]sx?$/.test(path)) return undefined;
  const settings = currentSettings();
  if (!settings.covers(settings.nameOf(path))) return undefined;
  const code = transformText(path, readText(path), settings, printWarnings)?.code;
  // ts-jest has checked the types of the file as it was written. The edited text has lost its narrowing.
  return code && /\.[cm]?tsx?$/.test(path) ? code.replace(/^(#!.*\n)?/, "$1// @ts-nocheck\n") : code;
}

function addSwitches(transformer: Transformer): Transformer {
  const { _transformAndBuildScript: build, _transformAndBuildScriptAsync: buildAsync } = transformer;
  transformer._transformAndBuildScript = (path, options, more, text) => {
    const built = build.call(transformer, path, options, more, text);
    const edited = withSwitches(path, options.isInternalModule, built);
    return edited ? build.call(transformer, path, options, more, edited) : built;
  };
  if (!buildAsync) return transformer;
  transformer._transformAndBuildScriptAsync = async (path, options, more, text) => {
    const built = await buildAsync.call(transformer, path, options, more, text);
    const edited = withSwitches(path, options.isInternalModule, built);
    return edited ? buildAsync.call(transformer, path, options, more, edited) : built;
  };
  return transformer;
}

function adaptTransform(jest: JestTransform): JestTransform {
  const { createScriptTransformer: create, ScriptTransformer: Class } = jest;
  if (create) return { ...jest, createScriptTransformer: async (...args) => addSwitches(await create(...args)) };
  const construct = (target: TransformerClass, args: unknown[]): Transformer => addSwitches(new target(...args));
  return { ...jest, ScriptTransformer: Class && new Proxy(Class, { construct }) };
}

/** What `require(specifier)` gives in place of `exported`. */
export function adaptJest(specifier: string, exported: unknown): unknown {
  if (specifier !== "jest-config" && specifier !== "@jest/transform") return exported;
  const adapted =
    specifier === "jest-config" ? adaptConfig(exported as JestConfig) : adaptTransform(exported as JestTransform);
  return { ...adapted, __esModule: true };
}
