// Registers the hooks of `hooks-thread.ts`, with `module.register`. They run on a thread of their own, and see only what
// `import` loads. They are used on Node 20, which has no `registerHooks`, and beside ts-node's loader.
import Module from "node:module";
import { pathToFileURL } from "node:url";
import { ownModule } from "../config/own-files.ts";
import type { Settings } from "../core/index.ts";
import type { HooksThreadData, HooksThreadSetup } from "./hooks-thread.ts";
import { afterPlaywrightCalls } from "./playwright.ts";
import { warnOfHiddenImports } from "./require-esm.ts";
import { supplyRuntimeToRequire } from "./runtime-fallback.ts";

function registerWith(data: HooksThreadData): void {
  Module.register(pathToFileURL(ownModule("register/hooks-thread.ts", "import")), { data });
}

export function registerAsyncHooks(setup: HooksThreadSetup, settings: Settings): void {
  registerWith({ kind: "first", ...setup });
  afterPlaywrightCalls("register", () => registerWith({ kind: "after-playwright" }));
  if (!Module.registerHooks) warnOfHiddenImports(settings);
  supplyRuntimeToRequire();
}
