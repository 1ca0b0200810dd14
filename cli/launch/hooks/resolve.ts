// Node's resolve hook for a launch. It records the files that are imported, and adapts Vitest's imports of Vite.
import type { ResolveFnOutput, ResolveHook, ResolveHookContext } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { ownModule } from "../../../config/own-files.ts";
import { recordLoadedFile } from "./context.ts";

/**
 * Vitest has no variable or flag that adds a plugin, so it gets a wrapper around Vite that adds ours. Vitest 4 passes its
 * configuration straight to `createServer`. Vitest 5 calls `resolveConfig` first, and passes the result on.
 */
function viteWithPlugin(vite: string, importer: string): string {
  const manifest = fileURLToPath(`${importer.slice(0, importer.lastIndexOf("/vitest/dist/"))}/vitest/package.json`);
  const source = `
    import * as vite from ${JSON.stringify(vite)};
    import { withPlugin } from ${JSON.stringify(pathToFileURL(ownModule("cli/launch/hooks/vitest.ts", "import")))};
    export * from ${JSON.stringify(vite)};
    const manifest = ${JSON.stringify(manifest)};
    export const createServer = (config) => vite.createServer(withPlugin(config, manifest));
    export const resolveConfig = (config, ...rest) => vite.resolveConfig(withPlugin(config, manifest), ...rest);`;
  return `data:text/javascript,${encodeURIComponent(source)}`;
}

export function afterResolve(
  specifier: string,
  context: ResolveHookContext,
  resolved: ResolveFnOutput,
): ResolveFnOutput {
  if (resolved.url.startsWith("file:")) recordLoadedFile(fileURLToPath(resolved.url));
  const isForVitest = specifier === "vite" && context.parentURL?.includes("/vitest/dist/");
  if (!isForVitest || new Set(context.conditions).has("require")) return resolved;
  return { url: viteWithPlugin(resolved.url, context.parentURL!), format: "module" };
}

/** Node 20 has no `Module.registerHooks`. It loads this file on a separate thread, and calls this export. */
export const resolve: ResolveHook = async (specifier, context, next) =>
  afterResolve(specifier, context, await next(specifier, context));
