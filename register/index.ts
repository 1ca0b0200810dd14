// `assertsite/register`, the integration that transforms each file as Node loads it:
//
//   node --import assertsite/register app.js
//
// Node has no single hook that sees every file, so there are two. `require-hook.ts` handles what `require` loads.
// `load-hook.ts` handles what `import` loads, either on the program's own thread (`register-sync.ts`) or on the thread
// that Node has for hooks (`register-async.ts`). `file-loads.ts` keeps the two from transforming a file twice.
import Module from "node:module";
import { loadSettings } from "../config/index.ts";
import { isHooksThread } from "../config/threads.ts";
import { findRootAndOptions } from "../config/tsconfig.ts";
import { babelParser } from "../core/load.ts";
import { skipsDependencies } from "../core/settings/file-choice.ts";
import { correctCoverageReports } from "./coverage.ts";
import { registerAsyncHooks } from "./register-async.ts";
import { registerSyncHooks } from "./register-sync.ts";
import { warnIfRequireOfEsModuleIsBroken } from "./require-esm.ts";
import { installRequireHook } from "./require-hook.ts";
import { withRememberedNames } from "./transform-module.ts";
import { hasTsNodeLoader } from "./ts-node.ts";
import { enableSourceMaps, quoteFailedAssertOnCrash } from "./uncaught-errors.ts";

/** The flag is on `globalThis`, because a process may load two copies of the package. */
const IS_REGISTERED = Symbol.for("assertsite.register");

function register(): void {
  const { options, root } = findRootAndOptions();
  const settings = withRememberedNames(loadSettings(options, { root }));

  // If the program loaded the parser first, the hook would need the parser in order to transform the parser.
  if (!skipsDependencies(settings)) babelParser();

  enableSourceMaps(settings);
  quoteFailedAssertOnCrash(settings);
  correctCoverageReports();
  installRequireHook(settings);
  warnIfRequireOfEsModuleIsBroken(settings);
  if (!Module.registerHooks || hasTsNodeLoader()) registerAsyncHooks({ options, root }, settings);
  else registerSyncHooks(settings);
}

if (!(IS_REGISTERED in globalThis) && !isHooksThread()) {
  Object.defineProperty(globalThis, IS_REGISTERED, { value: true });
  register();
}
