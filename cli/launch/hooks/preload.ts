// Every Node process and worker of the command loads this first, through NODE_OPTIONS. It supplies a host
// wherever the project has none: the Node hook, and for the runners that load code themselves, one of their kind.
import Module, { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { ownModule } from "../../../config/own-files.ts";
import { isHooksThread, isMainThread } from "../../../config/threads.ts";
import { RUNTIME } from "../../../core/index.ts";
import { withRealFs } from "../../../runtime/platform/real-fs.ts";
import { loadWithMovedCache } from "../babel-caches.ts";
import { passOn } from "../children.ts";
import { signRoll } from "../roll.ts";
import { folder, log, noteLoaded } from "./context.ts";
import { adaptJest } from "./jest.ts";
import { afterResolve } from "./resolve.ts";

/** Some lie outside node_modules, and their own asserts are none of the project's. */
const PACKAGE_MANAGER = /[\\/](np[mx](-cli)?|pnp[mx]|yarn(pkg|-[\d.]+)?|corepack)(\.[cm]?js)?$/;

const load = createRequire(import.meta.url);

function watchImports(): void {
  if (Module.registerHooks) {
    Module.registerHooks({
      resolve: (specifier, context, next) => afterResolve(specifier, context, next(specifier, context)),
    });
  } else Module.register(pathToFileURL(ownModule("cli/launch/hooks/resolve.ts", "import")));
}

function watchRequires(): void {
  const loader = Module as unknown as { _load(specifier: string, ...rest: unknown[]): unknown };
  const prototype = Module.prototype as unknown as { exports: unknown; load(path: string): void };
  const [loadByName, loadFile] = [loader._load, prototype.load];
  loader._load = function (specifier, ...rest) {
    const loadModule = (): unknown => loadByName.call(this, specifier, ...rest);
    // We added the `require` of the runtime, so the program's stubs must not see Node read those files.
    return specifier === RUNTIME ? withRealFs(loadModule) : adaptJest(specifier, loadModule());
  };
  prototype.load = function (path) {
    noteLoaded(path);
    loadWithMovedCache(this, path, folder, () => loadFile.call(this, path));
  };
}

const runsProgram = !isHooksThread();

if (runsProgram) passOn();
if (log && isMainThread) signRoll(folder);
if (folder && runsProgram && !PACKAGE_MANAGER.test(process.argv[1] ?? "")) {
  if (isMainThread && process.argv[1]) log?.write(["started", process.argv[1]]);
  load("assertsite/register");
  watchImports();
  watchRequires();
}
