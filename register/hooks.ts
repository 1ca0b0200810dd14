import type { LoadFnOutput, LoadHook, ResolveHook } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { runtimePath } from "../text/runtime-path.ts";
import { loadSettings } from "../config/index.ts";
import { RUNTIME, type Settings } from "../core/index.ts";
import { transformModule, type Setup } from "./transform.ts";

/** Node strips the types of a `.ts` file after the hooks, so they see it as it was written. */
export function transformLoaded(url: string, loaded: LoadFnOutput, settings: Settings): LoadFnOutput {
  const { format, source } = loaded;
  if (!url.startsWith("file:") || !source || !/^(module|commonjs|typescript)/.test(format ?? "commonjs")) return loaded;
  const code = transformModule(
    fileURLToPath(url),
    typeof source === "string" ? source : new TextDecoder().decode(source),
    settings,
  );
  return code === undefined ? loaded : { ...loaded, source: code };
}

/** What to resolve to when resolving has failed. */
export function fallback(specifier: string, isImport: boolean, error: unknown): { url: string; shortCircuit: true } {
  if (specifier !== RUNTIME) throw error;
  return { url: pathToFileURL(runtimePath(isImport ? "mjs" : "cjs")).href, shortCircuit: true };
}

// The rest runs on the thread that Node 20 has for hooks.

let settings: Settings;

export function initialize({ options, root }: Setup): void {
  settings = loadSettings(options, { root });
}

export const resolve: ResolveHook = async (specifier, context, next) => {
  try {
    return await next(specifier, context);
  } catch (error) {
    return fallback(specifier, true, error);
  }
};

export const load: LoadHook = async (url, context, next) => transformLoaded(url, await next(url, context), settings);
