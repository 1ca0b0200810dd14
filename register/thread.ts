// Node 20 has no `registerHooks`. Its hooks run on a thread of their own, and see only what `import` loads.
import Module from "node:module";
import { pathToFileURL } from "node:url";
import { ownModule } from "../config/own-files.ts";
import { runtimePath } from "../text/runtime-path.ts";
import { RUNTIME, type Settings } from "../core/index.ts";
import type { CommonJsModule } from "./module-load.ts";
import { afterPlaywright } from "./playwright.ts";
import { warnOnce, type Setup } from "./transform.ts";

/** No hook at all sees the imports of an ES module that `require` loads. */
function checkRequiredModule(module: CommonJsModule, path: string, text: string, settings: Settings): void {
  const file = settings.nameOf(path);
  if (!settings.covers(file) || file.startsWith("../") || !/\b(from|import)\s*["'][.#]/.test(text)) return;
  // Mocha tries `require` on each test file, and `import` if that throws.
  if (/[\\/]mocha[\\/]lib[\\/]/.test(module.parent?.filename ?? ""))
    throw new Error(`assertsite: import ${file} instead.`);
  const message =
    "on Node 20, what a required ES module imports is not transformed. Load it with import, or use Node 22.";
  warnOnce([{ file, line: 1, column: 1, message }]);
}

export function registerOnThread(setup: Setup, settings: Settings): void {
  const hooks = pathToFileURL(ownModule("register/hooks.ts", "import"));
  Module.register(hooks, { data: setup });
  afterPlaywright("register", () => Module.register(hooks, { data: "playwright" }));
  const prototype = Module.prototype as unknown as CommonJsModule;
  const { _compile: compile } = prototype;
  prototype._compile = function (text, path, format) {
    if (format === "module" && !Module.registerHooks) checkRequiredModule(this, path, text, settings);
    return compile.call(this, text, path, format);
  };

  const loader = Module as unknown as { _resolveFilename(specifier: string, ...rest: unknown[]): string };
  const { _resolveFilename: resolve } = loader;
  loader._resolveFilename = function (specifier, ...rest) {
    try {
      return resolve.call(this, specifier, ...rest);
    } catch (error) {
      if (specifier !== RUNTIME) throw error;
      return runtimePath("cjs");
    }
  };
}
