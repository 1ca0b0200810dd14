// Node's resolve hook for a launch. It records the files that are imported, and adapts Vitest's imports of Vite.
import type { ResolveFnOutput, ResolveHook, ResolveHookContext } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { ownModule } from "../../../config/own-files.ts";
import { noteLoaded } from "./context.ts";

/**
 * Vitest has no variable or flag that adds a plugin, so it is given a Vite that adds ours. Vitest 4 passes its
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

export function afterResolve(specifier: string, context: ResolveHookContext, found: ResolveFnOutput): ResolveFnOutput {
  if (found.url.startsWith("file:")) noteLoaded(fileURLToPath(found.url));
  const isForVitest = specifier === "vite" && context.parentURL?.includes("/vitest/dist/");
  if (!isForVitest || new Set(context.conditions).has("require")) return found;
  return { url: viteWithPlugin(found.url, context.parentURL!), format: "module" };
}

/** For the thread that Node 20 has for hooks. */
export const resolve: ResolveHook = async (specifier, context, next) =>
  afterResolve(specifier, context, await next(specifier, context));
