import { CONFIG_FILE } from "../config/index.ts";
import type { Settings } from "../core/index.ts";
import { environment } from "../runtime/platform/node.ts";
import { printable } from "../runtime/report/text.ts";
import { currentKey, isKeyAsked } from "./cache-key.ts";
import { stampFor } from "./loader-stamp.ts";

/** What Babel tells a plugin of the tool that runs it. */
export interface Run {
  caller?: string;
  envName: string;
  /** Whether the mode is in the plugin's options. */
  hasMode: boolean;
  /** The files of the settings for the working directory, which the plugin has told Babel of. */
  declared: string[];
}

/** Whether a tool's cache follows the mode, and the files that it follows. Nothing for a tool that is not known to cache. */
function sightOf({ caller, envName, declared }: Run): [seesMode: boolean, files: string[]] | undefined {
  if (caller === "@babel/register") return [true, declared];
  if (caller === "babel-jest") return isKeyAsked() ? [true, currentKey().configFiles] : [false, []];
  return caller === "babel-loader" ? [stampFor(envName) !== undefined, declared] : undefined;
}

function blindSpot(run: Run, { configFiles }: Settings): string | undefined {
  const [seesMode, files] = sightOf(run) ?? [true, configFiles];
  const followsNodeEnv = run.envName === (environment("NODE_ENV") || "development") && !environment("BABEL_ENV");
  const isFixed = run.envName !== "production" && !followsNodeEnv;
  if (!seesMode && !run.hasMode && isFixed) {
    return `NODE_ENV, since Babel's environment is set to "${run.envName}". Give the plugin the option mode.`;
  }
  const unseen = configFiles.find((path) => !files.includes(path));
  const advice = `or keep the options in one ${CONFIG_FILE} where the tool starts, and the plugin outside any preset.`;
  return unseen && `${unseen}. Clear the cache after changing it, ${advice}`;
}

const told = new Set<string>();

export function warnOfCache(run: Run, settings: Settings): void {
  const spot = blindSpot(run, settings);
  if (!spot || told.has(spot)) return;
  told.add(spot);
  console.warn(printable(`assertsite: a cache of ${run.caller} does not see a change of ${spot}`));
}
