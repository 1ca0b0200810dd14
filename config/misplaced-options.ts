// Warns about options in a place that assertsite does not read, such as assertsite.config.js or package.json.
// Other tools accept those places, so users try them. If `adopt: []` were silently ignored there, a release build would
// remove checks that the user meant to keep.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { optionsNotRead } from "../core/diagnostics/catalogue/configuration.ts";
import type { DiagnosticMessage } from "../core/diagnostics/define.ts";
import { printWarnings } from "../core/index.ts";
import { attempt } from "../runtime/platform/attempt.ts";
import { CONFIG_FILE } from "./config-file.ts";
import { folderAndAncestors, isFile, isInside } from "./folders.ts";
import { currentLaunch } from "./launch.ts";
import { isHooksThread } from "./threads.ts";

const UNSUPPORTED_EXTENSIONS = ["js", "mjs", "cjs", "ts", "mts", "cts", "jsonc", "json5", "yaml", "yml"];
const UNSUPPORTED_FILES = [
  ...UNSUPPORTED_EXTENSIONS.map((extension) => `assertsite.config.${extension}`),
  ".assertsiterc",
  ".assertsiterc.json",
];

/** A process may load its settings many times, and warns only once about each folder. */
const searchedFolders = new Set<string>();

/** Searches from the folder `start` up to the folder of the config file that is in use. */
export function warnOfMisplacedOptions(start: string, configFile: string | undefined): void {
  // The thread that runs module hooks loads the same settings as the main thread, which has warned already.
  if (isHooksThread()) return;
  const launch = currentLaunch();
  for (const folder of folderAndAncestors(start)) {
    // `assertsite run` or `assertsite audit` has searched its own root and the folders above it.
    if (launch && isInside(launch.root, folder)) return;
    if (!searchedFolders.has(folder)) printWarnings(misplacedIn(folder, configFile ?? join(folder, CONFIG_FILE)));
    searchedFolders.add(folder);
    if (configFile && folder === dirname(configFile)) return;
  }
}

function misplacedIn(folder: string, configFile: string): DiagnosticMessage[] {
  const files = UNSUPPORTED_FILES.map((name) => join(folder, name)).filter(isFile);
  const warnings = files.map((path) => optionsNotRead.inFile(path, configFile));
  const manifest = join(folder, "package.json");
  if (hasAssertsiteKey(manifest)) warnings.push(optionsNotRead.inPackageJson(manifest, configFile));
  return warnings;
}

function hasAssertsiteKey(manifest: string): boolean {
  if (!isFile(manifest)) return false;
  // `trimStart` removes a byte-order mark.
  return attempt(() => "assertsite" in JSON.parse(readFileSync(manifest, "utf8").trimStart())) === true;
}
