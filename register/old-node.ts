// On some releases of Node, `require` of an ES module does not work under any hook.
import Module from "node:module";
import { fileURLToPath } from "node:url";
import { isModuleNamespaceObject } from "node:util/types";
import { requireProblem } from "../config/index.ts";
import type { Settings } from "../core/index.ts";
import { interceptModuleLoad } from "./module-load.ts";
import { warnOnce } from "./transform.ts";

/** The faulty `require` is the one that Node makes for an imported CommonJS file. A hook is told that it is `import`. */
function isInFaultyRequire(): boolean {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 30;
  const { stack } = new Error();
  Error.stackTraceLimit = limit;
  return String(stack).includes("at require (node:internal/modules/esm/translators");
}

/** Says so when it happens, since all else works there. */
export function explainRequireProblem(settings: Settings): void {
  let message = requireProblem();
  if (!message) return;
  function say(path: string): void {
    if (message) warnOnce([{ file: settings.nameOf(path), line: 1, column: 1, message }]);
    message = undefined;
  }

  if (Module.registerHooks) {
    Module.registerHooks({
      load(url, context, next) {
        const loaded = next(url, context);
        if (loaded.format === "module" && url.startsWith("file:") && isInFaultyRequire()) say(fileURLToPath(url));
        return loaded;
      },
    });
    return;
  }

  // Here the module loads, and nothing sees what it imports.
  interceptModuleLoad((module, path, load) => {
    load();
    if (isModuleNamespaceObject(module.exports) && settings.covers(settings.nameOf(path))) say(path);
  });
}
