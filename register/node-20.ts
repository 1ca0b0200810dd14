// Node 20 has no `registerHooks`. Its hooks run on a thread of their own, and see only what `import` loads.
import Module from "node:module";
import { runtimePath } from "../text/runtime-path.ts";
import { printWarnings, RUNTIME, type Settings } from "../core/index.ts";
import { transformModule, type Setup } from "./transform.ts";

interface CommonJsModule {
  parent?: { filename?: string };
  _compile(text: string, path: string, format?: string): unknown;
  require(specifier: string): unknown;
}

/** No hook at all sees the imports of an ES module that `require` loads. */
function checkRequiredModule(module: CommonJsModule, path: string, text: string, settings: Settings): void {
  const file = settings.nameOf(path);
  if (!settings.covers(file) || file.startsWith("../") || !/\b(from|import)\s*["'][.#]/.test(text)) return;
  // Mocha tries `require` on each test file, and `import` if that throws.
  if (/[\\/]mocha[\\/]lib[\\/]/.test(module.parent?.filename ?? ""))
    throw new Error(`assertsite: import ${file} instead.`);
  const message =
    "on Node 20, what a required ES module imports is not transformed. Load it with import, or use Node 22.";
  printWarnings([{ file, line: 1, column: 1, message }]);
}

export function registerOnNode20(setup: Setup, settings: Settings): void {
  Module.register(new URL("hooks.mjs", import.meta.url), { data: setup });
  const prototype = Module.prototype as unknown as CommonJsModule;
  const { _compile: compile, require: load } = prototype;
  prototype._compile = function (text, path, format) {
    if (format === "module") checkRequiredModule(this, path, text, settings);
    const code = transformModule(path, text, settings);
    if (code !== undefined) {
      this.require = (specifier) => load.call(this, specifier === RUNTIME ? runtimePath("cjs") : specifier);
    }
    return compile.call(this, code ?? text, path, format);
  };
}
