// Playwright's `load` hook reads each file itself, passes none on, and keeps what it first made of it. So ours are
// registered again after it, which puts them ahead of it, and its read is given our text.
import Module from "node:module";
import { fileURLToPath } from "node:url";
import type { Settings } from "../core/index.ts";
import { isBeingRequired, transformNextRead } from "./commonjs.ts";

const IN_PLAYWRIGHT = /[\\/]playwright[\\/]lib[\\/]/;

/** On Node 20 it first imports a test file under this name, which compiles it and does not run it. */
const PREFLIGHT = /\.esm\.preflight$/;

/** Calls `again` once Playwright has called this function of Node's. */
export function afterPlaywright(name: "register" | "registerHooks", again: () => void): void {
  const loader = Module as unknown as Record<typeof name, (...args: unknown[]) => unknown>;
  const register = loader[name];
  loader[name] = (...args) => {
    const result = register(...args);
    if (IN_PLAYWRIGHT.test(new Error().stack ?? "")) {
      loader[name] = register;
      again();
    }
    return result;
  };
}

/** `next`, for a chain that has Playwright's hook in it. That reads the file before it waits for anything. */
export function throughPlaywright<Context, Result>(
  next: (url: string, context: Context) => Result,
  settings: Settings,
): typeof next {
  return (url, context) => {
    const path = url.startsWith("file:") && fileURLToPath(url).replace(PREFLIGHT, "");
    const isOurs = path && !isBeingRequired(path) && settings.covers(settings.nameOf(path));
    const stop = isOurs ? transformNextRead(path, settings) : undefined;
    try {
      return next(url, context);
    } finally {
      stop?.();
    }
  };
}
