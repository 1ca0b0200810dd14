// Makes the hooks work with ts-node 10.9, which checks the types of the text that it is given. Transformed text has lost
// the narrowing of its `asserts` functions, and would give false type errors. So ts-node keeps the source, and runs
// assertsite's TypeScript transformer as it compiles.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type TS from "typescript";
import { checkTypeScript } from "../config/index.ts";
import { ownModule } from "../config/own-files.ts";
import type { Settings } from "../core/index.ts";
import { lazy } from "../core/load.ts";
import { JAVASCRIPT_FILE, TYPESCRIPT_FILE } from "../core/settings/file-types.ts";
import type { TypeScript } from "../ts-transformer/build.ts";
import { nodeFlags } from "./node-flags.ts";

type TsNodeTransformers = TS.CustomTransformers | ((program: TS.Program) => TS.CustomTransformers);

interface TsNodeOptions {
  transformers?: TsNodeTransformers;
  swc?: boolean;
  transpiler?: unknown;
}

/** ts-node's name for a configured compiler. */
interface TsNodeService {
  ts: TypeScript;
  options: TsNodeOptions;
  ignored(path: string): boolean;
  compile(text: string, path: string): string;
}

interface TsNodeApi {
  create(options: TsNodeOptions): TsNodeService;
}

/** ts-node stores its registered service on `process` under this key. */
const REGISTERED_SERVICE = Symbol.for("ts-node.register.instance");

const loadTransformer = lazy<typeof import("../ts-transformer/transform.ts")>(
  ownModule("ts-transformer/transform.ts", "require"),
);

/** The copy of ts-node that this thread has loaded. */
function loadedTsNode(): TsNodeApi | undefined {
  const { cache } = createRequire(import.meta.url);
  const mainFile = Object.keys(cache).find((path) => /ts-node[\\/]dist[\\/]index\.js$/.test(path));
  return mainFile === undefined ? undefined : (cache[mainFile]!.exports as TsNodeApi);
}

/** The user's transformers, with assertsite's before them. */
function withAssertsiteTransformer({ ts, options }: TsNodeService, settings: Settings): TsNodeTransformers {
  const assertsiteTransformer: TS.TransformerFactory<TS.SourceFile> = (context) => {
    const transform = loadTransformer().transformerFor(settings, ts)(context);
    return (file) => (TYPESCRIPT_FILE.test(file.fileName) ? transform(file) : file);
  };
  const addAssertsite = (others: TS.CustomTransformers = {}): TS.CustomTransformers => ({
    ...others,
    before: [assertsiteTransformer, ...(others.before ?? [])],
  });
  const { transformers } = options;
  return typeof transformers === "function"
    ? (program) => addAssertsite(transformers(program))
    : addAssertsite(transformers);
}

const patchedServices = new WeakSet<TsNodeService>();

/**
 * A service takes its transformers only when it is created, so this delegates to a second service that has
 * assertsite's.
 */
function patchService(service: TsNodeService, tsNode: TsNodeApi, settings: Settings): void {
  checkTypeScript(service.ts);
  const { compile: originalCompile } = service;
  const { compile } = tsNode.create({ ...service.options, transformers: withAssertsiteTransformer(service, settings) });
  // The REPL's input is not a file, and only the first service knows which type errors to ignore in it.
  service.compile = (text, path) => (existsSync(path) ? compile(text, path) : originalCompile(text, path));
  patchedServices.add(service);
}

/** If ts-node is going to compile the file on this thread, makes it run assertsite's transformer, and returns true. */
export function delegateToTsNode(path: string, settings: Settings): boolean {
  const service = (process as unknown as Record<symbol, TsNodeService | undefined>)[REGISTERED_SERVICE];
  if (!service || !TYPESCRIPT_FILE.test(path) || service.ignored(path)) return false;
  // With another transpiler, ts-node runs no transformers. It checks no types either, so it can take transformed text.
  if (service.options.swc || service.options.transpiler) return false;
  if (patchedServices.has(service)) return true;
  const tsNode = loadedTsNode();
  if (tsNode) patchService(service, tsNode, settings);
  return tsNode !== undefined;
}

/** Whether Node was started with ts-node's loader for ES modules. Its service can only be reached on the hooks thread. */
export function hasTsNodeLoader(): boolean {
  const flags = nodeFlags();
  // The loader is often registered by a small file in the project, as in `node --import ./register-ts-node.js`.
  const preloadedTexts = flags
    .map((flag) => flag.replace(/^--import=/, ""))
    .filter((flag) => JAVASCRIPT_FILE.test(flag) && existsSync(flag))
    .map((path) => readFileSync(path, "utf8"));
  return [...flags, ...preloadedTexts].some((text) => /ts-node[\\/](esm|child-loader)/.test(text));
}
