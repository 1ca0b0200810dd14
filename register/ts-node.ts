// ts-node checks the types of the text that it is given, and edited text has lost its `asserts` narrowing.
// So it keeps the source, and gets the transformer.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type TS from "typescript";
import { checkTypeScript } from "../config/index.ts";
import { ownModule } from "../config/own-files.ts";
import type { Settings } from "../core/index.ts";
import { lazy } from "../core/load.ts";
import type { TypeScript } from "../ts-transformer/build.ts";
import { TYPESCRIPT } from "./transform.ts";

interface Options {
  transformers?: TS.CustomTransformers | ((program: TS.Program) => TS.CustomTransformers);
  swc?: boolean;
  transpiler?: unknown;
}

interface Service {
  ts: TypeScript;
  options: Options;
  ignored(path: string): boolean;
  compile(text: string, path: string): string;
}

const transformer = lazy<typeof import("../ts-transformer/transform.ts")>(
  ownModule("ts-transformer/transform.ts", "require"),
);

const joined = new WeakSet<Service>();

/** A service takes its transformers when it is made, so a second one like it does the compiling. */
function join(service: Service, settings: Settings): void {
  const { cache } = createRequire(import.meta.url);
  const main = Object.keys(cache).find((path) => /ts-node[\\/]dist[\\/]index\.js$/.test(path));
  if (!main) return;
  const { create } = cache[main]!.exports as { create(options: Options): Service };
  const { ts, options, compile } = service;
  checkTypeScript(ts);
  const ours: TS.TransformerFactory<TS.SourceFile> = (context) => {
    const transform = transformer().transformerFor(settings, ts)(context);
    return (file) => (TYPESCRIPT.test(file.fileName) ? transform(file) : file);
  };
  const withOurs = (theirs: TS.CustomTransformers = {}): TS.CustomTransformers => ({
    ...theirs,
    before: [ours, ...(theirs.before ?? [])],
  });
  const given = options.transformers;
  const transformers: Options["transformers"] =
    typeof given === "function" ? (program) => withOurs(given(program)) : withOurs(given);
  const second = create({ ...options, transformers });
  // The REPL's input is no file, and only the first service knows which of its errors to ignore.
  service.compile = (text, path) => (existsSync(path) ? second.compile : compile)(text, path);
  joined.add(service);
}

/** Whether ts-node is running on this thread and will transform the file as it compiles it. */
export function leaveToTsNode(path: string, settings: Settings): boolean {
  const service = (process as unknown as Record<symbol, Service | undefined>)[Symbol.for("ts-node.register.instance")];
  if (!service || !TYPESCRIPT.test(path) || service.ignored(path)) return false;
  // Another transpiler runs no transformers, and checks no types either.
  if (service.options.swc || service.options.transpiler) return false;
  if (!joined.has(service)) join(service, settings);
  return joined.has(service);
}

/** ts-node's loader for ES modules lives on the thread for hooks, and can only be reached from there. */
export function hasTsNodeLoader(): boolean {
  const flags = [...process.execArgv, ...(process.env.NODE_OPTIONS ?? "").split(" ")];
  // It is often registered by a small file of the project's, which is named after --import.
  const preloads = flags
    .map((flag) => flag.replace(/^--import=/, ""))
    .filter((flag) => /\.[cm]?js$/.test(flag) && existsSync(flag))
    .map((path) => readFileSync(path, "utf8"));
  return [...flags, ...preloads].some((text) => /ts-node[\\/](esm|child-loader)/.test(text));
}
