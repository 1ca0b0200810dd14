import type { ResolveFnOutput, ResolveHook, ResolveHookContext } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { ownFile } from "../../../config/own-files.ts";
import { noteLoaded } from "./context.ts";

/** Vitest has no variable or flag that adds a plugin, so it is handed a Vite whose `createServer` does. */
function viteWithPlugin(vite: string): string {
  const source = `
    import * as vite from ${JSON.stringify(vite)};
    import { withPlugin } from ${JSON.stringify(pathToFileURL(ownFile("cli/launch/hooks/vitest.mjs")))};
    export * from ${JSON.stringify(vite)};
    export const createServer = (config) => vite.createServer(withPlugin(config));`;
  return `data:text/javascript,${encodeURIComponent(source)}`;
}

export function afterResolve(specifier: string, context: ResolveHookContext, found: ResolveFnOutput): ResolveFnOutput {
  if (found.url.startsWith("file:")) noteLoaded(fileURLToPath(found.url));
  const isForVitest = specifier === "vite" && context.parentURL?.includes("/vitest/dist/");
  if (!isForVitest || new Set(context.conditions).has("require")) return found;
  return { url: viteWithPlugin(found.url), format: "module" };
}

/** For the thread that Node 20 has for hooks. */
export const resolve: ResolveHook = async (specifier, context, next) =>
  afterResolve(specifier, context, await next(specifier, context));
