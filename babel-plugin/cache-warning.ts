// Warns when a tool that caches Babel's output would not notice a change of the mode or of a config file.
// `cache-key.ts` and `loader-stamp.ts` cover the usual set-ups, and this file reports the others.
import { CONFIG_FILE } from "../config/index.ts";
import { staleCache } from "../core/diagnostics/catalogue/integrations.ts";
import type { DiagnosticMessage } from "../core/diagnostics/define.ts";
import { printWarnings, type Settings } from "../core/index.ts";
import { environment } from "../runtime/platform/node.ts";
import { currentCacheKey, wasCacheKeyRequested } from "./cache-key.ts";
import { stampFileFor } from "./loader-stamp.ts";

/** How the plugin is being run. */
export interface BabelInvocation {
  /** The tool that called Babel, such as "babel-loader". */
  caller?: string;
  envName: string;
  hasModeOption: boolean;
  /** The config files that the plugin has declared to Babel as external dependencies. */
  declaredFiles: string[];
}

/** The changes that invalidate a tool's cache. */
interface CacheInputs {
  tracksMode: boolean;
  trackedFiles: string[];
}

const printedMessages = new Set<string>();

export function warnOfStaleCache(invocation: BabelInvocation, settings: Settings): void {
  const warning = findUntrackedInput(invocation, settings);
  if (!warning || printedMessages.has(warning.message)) return;
  printedMessages.add(warning.message);
  printWarnings([warning]);
}

function findUntrackedInput(invocation: BabelInvocation, { configFiles }: Settings): DiagnosticMessage | undefined {
  const { caller, envName, hasModeOption } = invocation;
  const inputs = cacheInputsOf(invocation);
  if (!caller || !inputs) return undefined;
  if (!inputs.tracksMode && !hasModeOption && !envNameDecidesMode(envName)) {
    return staleCache.missesNodeEnv(caller, envName);
  }
  const untrackedFile = configFiles.find((path) => !inputs.trackedFiles.includes(path));
  return untrackedFile === undefined ? undefined : staleCache.missesFile(caller, untrackedFile, CONFIG_FILE);
}

/** Returns nothing for a tool that is not known to have a cache. */
function cacheInputsOf({ caller, envName, declaredFiles }: BabelInvocation): CacheInputs | undefined {
  switch (caller) {
    case "@babel/register":
      return { tracksMode: true, trackedFiles: declaredFiles };
    case "babel-loader":
      return { tracksMode: stampFileFor(envName) !== undefined, trackedFiles: declaredFiles };
    case "babel-jest":
      return wasCacheKeyRequested()
        ? { tracksMode: true, trackedFiles: currentCacheKey().configFiles }
        : { tracksMode: false, trackedFiles: [] };
    default:
      return undefined;
  }
}

/** Every cache key includes Babel's environment name. That is enough if the name is "production" or follows NODE_ENV. */
function envNameDecidesMode(envName: string): boolean {
  const followsNodeEnv = envName === (environment("NODE_ENV") || "development") && !environment("BABEL_ENV");
  return envName === "production" || followsNodeEnv;
}
