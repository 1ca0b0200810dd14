// Warns when `require` loads an ES module on a version of Node whose hooks cannot handle that. Everything else works on
// those versions, so a warning is printed only when it happens.
import Module from "node:module";
import { isModuleNamespaceObject } from "node:util/types";
import { requireProblem } from "../config/index.ts";
import { requiredEsModule } from "../core/diagnostics/catalogue/node-hook.ts";
import { InputError, type Settings } from "../core/index.ts";
import { filePathOf } from "./load-hook.ts";
import { interceptModuleLoad, modulePrototype, type CommonJsModule } from "./module-load.ts";
import { warnAboutFile } from "./warn-once.ts";

/**
 * The broken `require` is the one that Node makes for a CommonJS file that was imported. Node reports its loads to a
 * hook as if they came from `import`, so only the stack tells them apart.
 */
function isInsideBrokenRequire(): boolean {
  const originalLimit = Error.stackTraceLimit;
  Error.stackTraceLimit = 30;
  const { stack } = new Error();
  Error.stackTraceLimit = originalLimit;
  return String(stack).includes("at require (node:internal/modules/esm/translators");
}

/** Warns about the first ES module that is required. config/versions.ts lists the versions that have the bug. */
export function warnIfRequireOfEsModuleIsBroken(settings: Settings): void {
  const problem = requireProblem();
  if (!problem) return;
  let hasWarned = false;
  const warn = (path: string): void => {
    if (!hasWarned) warnAboutFile(path, problem, settings);
    hasWarned = true;
  };

  if (Module.registerHooks) {
    Module.registerHooks({
      load(url, context, nextLoad) {
        const loaded = nextLoad(url, context);
        const path = filePathOf(url);
        if (loaded.format === "module" && path !== undefined && isInsideBrokenRequire()) warn(path);
        return loaded;
      },
    });
  } else {
    // On these versions the module does load, but no hook sees what it imports.
    interceptModuleLoad((module, path, load) => {
      load();
      if (isModuleNamespaceObject(module.exports) && settings.covers(settings.nameOf(path))) warn(path);
    });
  }
}

/** An import of a file in the same project, such as `from "./cart.js"` or `import "#setup"`. */
const LOCAL_IMPORT = /\b(from|import)\s*["'][.#]/;

const MOCHA_FILE = /[\\/]mocha[\\/]lib[\\/]/;

function checkRequiredEsModule(module: CommonJsModule, path: string, text: string, settings: Settings): void {
  const file = settings.nameOf(path);
  if (!settings.covers(file) || file.startsWith("../") || !LOCAL_IMPORT.test(text)) return;
  // Mocha 12 tries `require` on each test file, and uses `import` if that throws.
  const isRequiredByMocha = MOCHA_FILE.test(module.parent?.filename ?? "");
  if (isRequiredByMocha) throw new InputError({ ...requiredEsModule.importsAreHidden(), file });
  warnAboutFile(path, requiredEsModule.importsAreHidden(), settings);
}

/** For Node 20, where no hook sees the imports of an ES module that `require` loads. */
export function warnOfHiddenImports(settings: Settings): void {
  const { _compile: originalCompile } = modulePrototype;
  modulePrototype._compile = function (text, path, format) {
    if (format === "module") checkRequiredEsModule(this, path, text, settings);
    return originalCompile.call(this, text, path, format);
  };
}
