import fs from "node:fs";
import { syncBuiltinESMExports, type LoadHook, type RegisterHooksOptions, type ResolveHook } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { runtimePath } from "../text/runtime-path.ts";
import { loadSettings } from "../config/index.ts";
import { RUNTIME, type Settings } from "../core/index.ts";
import { isBeingRequired } from "./commonjs.ts";
import { compileInDeno, isDeno } from "./deno.ts";
import { loading, runAsync, runSync } from "./loading.ts";
import { throughPlaywright } from "./playwright.ts";
import { seen, transformModule, type Setup } from "./transform.ts";
import { leaveToTsNode } from "./ts-node.ts";

/** What to resolve to when resolving has failed. */
function fallback(specifier: string, isImport: boolean, error: unknown): { url: string; shortCircuit: true } {
  if (specifier !== RUNTIME) throw error;
  return { url: pathToFileURL(runtimePath(isImport ? "mjs" : "cjs")).href, shortCircuit: true };
}

export const syncHooks = (settings: Settings): RegisterHooksOptions => ({
  resolve(specifier, context, next) {
    try {
      return next(specifier, context);
    } catch (error) {
      return fallback(specifier, !new Set(context.conditions).has("require"), error);
    }
  },
  load(url, context, next) {
    const path = url.startsWith("file:") && fileURLToPath(url);
    if (!path || isBeingRequired(path)) return next(url, context);
    return runSync(loading(path, context, settings), (asked) =>
      isDeno && asked.source ? compileInDeno(path, asked.source, (copy) => next(copy, context)) : next(url, asked),
    );
  },
});

// The rest runs on the thread that Node has for hooks.

let settings: Settings;

/** Node hands the hooks no text for a CommonJS file, so a hook that compiles one reads it itself. */
const awaitingRead = new Set<string>();

let hasPlaywright = false;

export function initialize(data: Setup | "playwright"): void {
  if (data === "playwright") {
    hasPlaywright = true;
    return;
  }
  settings = loadSettings(data.options, { root: data.root });
  const { readFile } = fs.promises;
  fs.promises.readFile = (async (...args: Parameters<typeof readFile>) => {
    const content = await readFile(...args);
    const path = args[0] instanceof URL ? fileURLToPath(args[0]) : String(args[0]);
    if (typeof content !== "string" || !awaitingRead.delete(path)) return content;
    seen.add(path);
    return transformModule(path, content, settings) ?? content;
  }) as typeof readFile;
  syncBuiltinESMExports();
}

export const resolve: ResolveHook = async (specifier, context, next) => {
  try {
    return await next(specifier, context);
  } catch (error) {
    return fallback(specifier, true, error);
  }
};

export const load: LoadHook = async (url, context, next) => {
  const path = url.startsWith("file:") && fileURLToPath(url);
  if (!path || leaveToTsNode(path, settings)) return next(url, context);
  if (context.format?.startsWith("commonjs")) awaitingRead.add(path);
  const ask = hasPlaywright ? throughPlaywright(next, settings) : next;
  return runAsync(loading(path, context, settings), async (asked) => ask(url, asked));
};
