// The asynchronous hooks. Node loads this module on its thread for hooks, and calls the three exported functions.
import fs from "node:fs";
import { syncBuiltinESMExports, type LoadHook, type ResolveHook } from "node:module";
import { fileURLToPath } from "node:url";
import { loadSettings } from "../config/index.ts";
import type { Options, Settings } from "../core/index.ts";
import { fileLoadOf } from "./file-loads.ts";
import { filePathOf, loadAsync } from "./load-hook.ts";
import { transformingPlaywrightReads } from "./playwright.ts";
import { resolveRuntimeOrThrow } from "./runtime-fallback.ts";
import { transformModule, withRememberedNames } from "./transform-module.ts";
import { delegateToTsNode } from "./ts-node.ts";

/** What this thread needs to load the same settings as the main thread. */
export interface HooksThreadSetup {
  options?: Options;
  root: string;
}

/** Says which registration of the hooks this is. See `playwright.ts` for the second one. */
export type HooksThreadData = ({ kind: "first" } & HooksThreadSetup) | { kind: "after-playwright" };

/** Node calls `initialize` before any hook. */
let settings: Settings;
let hasPlaywrightHook = false;

/** The CommonJS files that `import` has asked for, and that no hook has read yet. */
const unreadCommonJsFiles = new Set<string>();

/**
 * Node gives these hooks no source for a CommonJS file, so a hook that compiles such a file reads it itself. This makes
 * that read return the transformed text.
 */
function transformReadsOfCommonJs(): void {
  const { readFile: originalRead } = fs.promises;
  fs.promises.readFile = (async (...args: Parameters<typeof originalRead>) => {
    const content = await originalRead(...args);
    const [file] = args;
    const path = file instanceof URL ? fileURLToPath(file) : String(file);
    if (typeof content !== "string" || !unreadCommonJsFiles.delete(path)) return content;
    fileLoadOf(path).isTransformed = true;
    return transformModule(path, content, settings) ?? content;
  }) as typeof originalRead;
  syncBuiltinESMExports();
}

export function initialize(data: HooksThreadData): void {
  if (data.kind === "after-playwright") {
    hasPlaywrightHook = true;
    return;
  }
  settings = withRememberedNames(loadSettings(data.options, { root: data.root }));
  transformReadsOfCommonJs();
}

export const resolve: ResolveHook = async (specifier, context, nextResolve) => {
  try {
    return await nextResolve(specifier, context);
  } catch (error) {
    return resolveRuntimeOrThrow(specifier, "mjs", error);
  }
};

export const load: LoadHook = async (url, context, nextLoad) => {
  const path = filePathOf(url);
  if (path === undefined || delegateToTsNode(path, settings)) return nextLoad(url, context);
  if (context.format?.startsWith("commonjs")) unreadCommonJsFiles.add(path);
  const next = hasPlaywrightHook ? transformingPlaywrightReads(nextLoad, settings) : nextLoad;
  return loadAsync(path, context, settings, async (request) => next(url, request));
};
