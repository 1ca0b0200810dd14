import { statSync } from "node:fs";
import { join } from "node:path";
import { CONFIG_FILE } from "../config/config-file.ts";
import { loadSettings, unmatchedWarnings } from "../config/index.ts";
import type { Host, Options, Settings } from "../core/index.ts";

/** Settings for a host that outlives a change to the configuration. */
export interface LiveSettings {
  /** The same object until a file that it was read from changes. Throws while that file is broken. */
  current(): Settings;
  /** What to watch. They stay known while `current` throws, so that mending one starts the next build. */
  files: string[];
  /** Where a config file would count first, whether there is one or not. */
  nearest: string;
}

function stampOf({ files, nearest }: LiveSettings): string {
  const stats = [nearest, ...files].map((file) => statSync(file, { throwIfNoEntry: false }));
  return stats.map((stat) => stat && `${stat.ctimeMs} ${stat.size}`).join();
}

export function liveSettings(options: Options, host: Host): LiveSettings {
  let settings: Settings | undefined;
  let stamp: string | undefined;
  const live: LiveSettings = {
    files: [],
    nearest: join(host.root, CONFIG_FILE),
    current() {
      if (settings && stamp === stampOf(live)) return settings;
      settings = loadSettings(options, host);
      live.files = settings.configFiles;
      stamp = stampOf(live);
      return settings;
    },
  };
  return live;
}

/** What to say at the end of a build. `seesAll` is whether all of the project's files went through these settings. */
export const unmatchedIn = (settings: Settings, seesAll: boolean): string[] =>
  unmatchedWarnings(settings, seesAll && !settings.isShared);
