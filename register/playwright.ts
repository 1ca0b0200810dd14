// Makes the hooks work under Playwright Test 1.66. Its `load` hook reads each file itself, never calls the next hook,
// and caches its first result. Node runs the hook that was registered last first. So we register assertsite's hook
// again after Playwright's, and make Playwright's read return the transformed text.
import Module from "node:module";
import type { Settings } from "../core/index.ts";
import { isBeingRequired } from "./file-loads.ts";
import { filePathOf } from "./load-hook.ts";
import { transformNextRead } from "./require-hook.ts";

const PLAYWRIGHT_FILE = /[\\/]playwright[\\/]lib[\\/]/;

/** On Node 20, Playwright first imports a test file with this suffix, to compile the file without running it. */
const PREFLIGHT_SUFFIX = /\.esm\.preflight$/;

/** Runs `action` once, right after Playwright has called the given function of `node:module`. */
export function afterPlaywrightCalls(functionName: "register" | "registerHooks", action: () => void): void {
  const functions = Module as unknown as Record<typeof functionName, (...args: unknown[]) => unknown>;
  const original = functions[functionName];
  functions[functionName] = (...args) => {
    const result = original(...args);
    if (PLAYWRIGHT_FILE.test(new Error().stack ?? "")) {
      functions[functionName] = original;
      action();
    }
    return result;
  };
}

/**
 * Wraps the `nextLoad` of a chain that has Playwright's hook in it. Even the asynchronous version of that hook reads the
 * file before its first `await`, so the read is over by the time `nextLoad` returns.
 */
export function transformingPlaywrightReads<Context, Loaded>(
  nextLoad: (url: string, context: Context) => Loaded,
  settings: Settings,
): typeof nextLoad {
  return (url, context) => {
    const path = filePathOf(url)?.replace(PREFLIGHT_SUFFIX, "");
    if (path === undefined || isBeingRequired(path) || !settings.covers(settings.nameOf(path))) {
      return nextLoad(url, context);
    }
    const cancelRead = transformNextRead(path, settings);
    try {
      return nextLoad(url, context);
    } finally {
      cancelRead();
    }
  };
}
