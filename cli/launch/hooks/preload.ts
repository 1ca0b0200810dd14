// Every Node process and worker thread of a launch loads this file first, through NODE_OPTIONS. It supplies an
// integration wherever the project has none: `assertsite/register` for Node itself, and an adapter for Jest and for
// Vitest, which load code in their own ways.
import Module, { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { ownModule } from "../../../config/own-files.ts";
import { isHooksThread, isMainThread } from "../../../config/threads.ts";
import { RUNTIME } from "../../../core/index.ts";
import { interceptModuleLoad } from "../../../register/module-load.ts";
import { withRealFs } from "../../../runtime/platform/real-fs.ts";
import { loadWithMovedCache } from "../babel-caches.ts";
import { passHooksToChildren } from "../child-processes.ts";
import { registerThisProcess } from "../process-registry.ts";
import { launch, launchFolder, observerScript, recordLoadedFile } from "./context.ts";
import { adaptJestModule } from "./jest.ts";
import { afterResolve } from "./resolve.ts";

/** A package manager may be installed outside node_modules, where its own asserts would be taken for the project's. */
const PACKAGE_MANAGER = /[\\/](np[mx](-cli)?|pnp[mx]|yarn(pkg|-[\d.]+)?|corepack)(\.[cm]?js)?$/;

const requireFromHere = createRequire(import.meta.url);

function hookImports(): void {
  if (Module.registerHooks) {
    Module.registerHooks({
      resolve: (specifier, context, next) => afterResolve(specifier, context, next(specifier, context)),
    });
  } else {
    Module.register(pathToFileURL(ownModule("cli/launch/hooks/resolve.ts", "import")));
  }
}

function hookRequires(): void {
  const loader = Module as unknown as { _load(specifier: string, ...rest: unknown[]): unknown };
  const originalLoad = loader._load;
  loader._load = function (specifier, ...rest) {
    const loadModule = (): unknown => originalLoad.call(this, specifier, ...rest);
    // The transform added the `require` of the runtime, so the program's stubs of `fs` must not see Node read it.
    return specifier === RUNTIME ? withRealFs(loadModule) : adaptJestModule(specifier, loadModule());
  };

  interceptModuleLoad((module, path, load) => {
    recordLoadedFile(path);
    loadWithMovedCache(module, path, launchFolder, load);
  });
}

function installHooks(): void {
  passHooksToChildren();
  if (!launch) return;
  if (isMainThread) registerThisProcess(launch.folder);
  if (PACKAGE_MANAGER.test(process.argv[1] ?? "")) return;
  if (observerScript) requireFromHere(observerScript);
  requireFromHere("assertsite/register");
  hookImports();
  hookRequires();
}

// Node also loads this file on the thread that it starts for module hooks, which runs none of the user's program.
if (!isHooksThread()) installHooks();
