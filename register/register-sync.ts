// Registers hooks that run on the program's own thread, with `module.registerHooks` (Node 22.15 and later).
import Module, { type LoadHookSync, type ResolveHookSync } from "node:module";
import type { Settings } from "../core/index.ts";
import { compileInDeno, isDeno } from "./deno.ts";
import { isBeingRequired } from "./file-loads.ts";
import { filePathOf, loadSync } from "./load-hook.ts";
import { afterPlaywrightCalls, transformingPlaywrightReads } from "./playwright.ts";
import { resolveRuntimeOrThrow } from "./runtime-fallback.ts";

const resolve: ResolveHookSync = (specifier, context, nextResolve) => {
  try {
    return nextResolve(specifier, context);
  } catch (error) {
    // On some versions of Node, `conditions` is a set and not an array.
    const isRequire = new Set(context.conditions).has("require");
    return resolveRuntimeOrThrow(specifier, isRequire ? "cjs" : "mjs", error);
  }
};

export function registerSyncHooks(settings: Settings): void {
  const load: LoadHookSync = (url, context, nextLoad) => {
    const path = filePathOf(url);
    // These hooks see `require` too, but the require hook has already taken charge of such a file.
    if (path === undefined || isBeingRequired(path)) return nextLoad(url, context);
    return loadSync(path, context, settings, (request) => {
      if (isDeno && request.source) return compileInDeno(path, request.source, (copy) => nextLoad(copy, context));
      return nextLoad(url, request);
    });
  };

  Module.registerHooks({ resolve, load });
  afterPlaywrightCalls("registerHooks", () => {
    Module.registerHooks({
      load: (url, context, nextLoad) => load(url, context, transformingPlaywrightReads(nextLoad, settings)),
    });
  });
}
