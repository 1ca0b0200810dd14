// node --import assertsite/register app.js
import Module, { createRequire } from "node:module";
import { loadSettings } from "../config/index.ts";
import { findConfig } from "../config/tsconfig.ts";
import { hookRequire } from "./commonjs.ts";
import { correctCoverage } from "./coverage.ts";
import { quoteFailedAsserts, useSourceMaps } from "./crash.ts";
import { syncHooks } from "./hooks.ts";
import { explainRequireProblem } from "./old-node.ts";
import { isHooksThread, registerOnThread } from "./thread.ts";
import { hasTsNodeLoader } from "./ts-node.ts";

/** On `globalThis`, since `--require` and `--import` load different builds of this file. */
const REGISTERED = Symbol.for("assertsite.register");

function register(): void {
  const { options, root } = findConfig();
  const settings = loadSettings(options, { root });

  // The parser is otherwise loaded on first use, which would be from inside a hook.
  createRequire(import.meta.url)("@babel/parser");

  useSourceMaps(settings);
  quoteFailedAsserts(settings);
  correctCoverage();
  hookRequire(settings);
  explainRequireProblem(settings);
  if (!Module.registerHooks || hasTsNodeLoader()) registerOnThread({ options, root }, settings);
  else Module.registerHooks(syncHooks(settings));
}

if (!(REGISTERED in globalThis) && !isHooksThread) {
  Object.defineProperty(globalThis, REGISTERED, { value: true });
  register();
}
