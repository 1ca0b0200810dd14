import Module from "node:module";
import { loadSettings } from "../config/index.ts";
import { isHooksThread } from "../config/threads.ts";
import { findRootAndOptions } from "../config/tsconfig.ts";
import type { Settings } from "../core/index.ts";
import { babelParser } from "../core/load.ts";
import { skipsDependencies } from "../core/settings/file-choice.ts";
import { hookRequire } from "./commonjs.ts";
import { correctCoverage } from "./coverage.ts";
import { quoteFailedAsserts, useSourceMaps } from "./crash.ts";
import { syncHooks } from "./hooks.ts";
import { explainRequireProblem } from "./old-node.ts";
import { afterPlaywright, throughPlaywright } from "./playwright.ts";
import { registerOnThread } from "./thread.ts";
import { hasTsNodeLoader } from "./ts-node.ts";

/** On `globalThis`, since a process may load two copies of the package. */
const REGISTERED = Symbol.for("assertsite.register");

function registerOnThisThread(settings: Settings): void {
  const hooks = syncHooks(settings);
  Module.registerHooks(hooks);
  afterPlaywright("registerHooks", () =>
    Module.registerHooks({
      load: (url, context, next) => hooks.load!(url, context, throughPlaywright(next, settings)),
    }),
  );
}

function register(): void {
  const { options, root } = findRootAndOptions();
  const settings = loadSettings(options, { root });

  // If the program came to load it first, the hook would need the parser to transform the parser.
  if (!skipsDependencies(settings)) babelParser();

  useSourceMaps(settings);
  quoteFailedAsserts(settings);
  correctCoverage();
  hookRequire(settings);
  explainRequireProblem(settings);
  if (!Module.registerHooks || hasTsNodeLoader()) registerOnThread({ options, root }, settings);
  else registerOnThisThread(settings);
}

if (!(REGISTERED in globalThis) && !isHooksThread()) {
  Object.defineProperty(globalThis, REGISTERED, { value: true });
  register();
}
