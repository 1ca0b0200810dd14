// Other tools keep their options in these places, so ours get put there too. An `adopt: []` that is passed over in
// silence leaves a release build removing what it was meant to keep.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { attempt } from "../runtime/platform/attempt.ts";
import { printable } from "../runtime/report/text.ts";
import { CONFIG_FILE } from "./config-file.ts";
import { isFile, isInside, folderAndAncestors } from "./folders.ts";
import { currentLaunch } from "./launch.ts";
import { isHooksThread } from "./threads.ts";

const ENDINGS = ["js", "mjs", "cjs", "ts", "mts", "cts", "jsonc", "json5", "yaml", "yml"];
const NAMES = [...ENDINGS.map((ending) => `assertsite.config.${ending}`), ".assertsiterc", ".assertsiterc.json"];

const hasOurKey = (manifest: string): boolean =>
  isFile(manifest) && !!attempt(() => "assertsite" in JSON.parse(readFileSync(manifest, "utf8").trimStart()));

function unreadIn(folder: string): string[] {
  const files = NAMES.map((name) => join(folder, name)).filter(isFile);
  const manifest = join(folder, "package.json");
  return hasOurKey(manifest) ? [...files, `the "assertsite" key of ${manifest}`] : files;
}

const searched = new Set<string>();

/** Warns, once, of each such place from `start` up to the config file that is read. */
export function warnOfUnread(start: string, configFile: string | undefined): void {
  // The thread that runs module hooks loads the same settings as the one that started it.
  if (isHooksThread()) return;
  const launch = currentLaunch();
  for (const folder of folderAndAncestors(start)) {
    // The command that launched this process has looked there.
    if (launch && isInside(launch.root, folder)) return;
    for (const place of searched.has(folder) ? [] : unreadIn(folder)) {
      const advice = `Move the options to ${configFile ?? join(folder, CONFIG_FILE)}, which is JSON and may have comments.`;
      console.warn(printable(`assertsite: ${place} is not read. ${advice}`));
    }
    searched.add(folder);
    if (configFile && folder === dirname(configFile)) return;
  }
}
