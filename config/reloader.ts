// Keeps settings up to date in a process that outlives a change to the configuration, such as a development server.
import { dirname, join, resolve } from "node:path";
import type { BuildEnvironment, Options, Settings } from "../core/index.ts";
import { CONFIG_FILE } from "./config-file.ts";
import { ReadLog } from "./disk-reads.ts";
import { folderAndAncestors } from "./folders.ts";
import { loadSettings } from "./index.ts";
import { PROJECT_FILES } from "./project-files.ts";
import { realPath } from "./real-path.ts";

/** A log of up to this many paths is checked in full at every call. */
const SMALL_LOG = 50;

/**
 * A larger log is checked in full less often. The interval is this many milliseconds for each path, so 2,000 paths are
 * checked five times a second.
 */
const INTERVAL_PER_PATH_MS = 0.1;

/** The paths whose content decides how the imports of `file` are resolved. */
const pathsAbove = (file: string): string[] =>
  folderAndAncestors(dirname(realPath(resolve(file)))).flatMap((folder) => [
    folder,
    ...[CONFIG_FILE, ...PROJECT_FILES].map((name) => join(folder, name)),
  ]);

/** Holds the result of `load`, and calls `load` again when something that it read from the disk has changed. */
export class Reloader<Loaded extends { configFiles: string[] }> {
  /** The files to watch. They stay known while `current` throws, so that fixing one starts the next build. */
  files: string[] = [];
  /** The files that were looked for and absent. Creating one may change the settings. */
  missing: string[] = [];
  private state?: { loaded: Loaded; log: ReadLog; checkedAt: number };

  constructor(private readonly load: () => Loaded) {}

  /**
   * Returns the same object until something that it was derived from changes, and throws while the configuration is
   * broken. It is cheap enough to call for each `file` that is transformed.
   */
  current(file?: string): Loaded {
    if (this.state && !this.hasChanged(this.state, file)) return this.state.loaded;
    this.state = undefined;
    const log = new ReadLog();
    const loaded = log.record(this.load);
    this.state = { loaded, log, checkedAt: -Infinity };
    this.files = loaded.configFiles;
    this.missing = log.missing;
    return loaded;
  }

  /** In a large project, only the missing files and the paths above `file` are checked every time. */
  private hasChanged(state: { log: ReadLog; checkedAt: number }, file: string | undefined): boolean {
    const { log, checkedAt } = state;
    if (log.size > SMALL_LOG && performance.now() - checkedAt < log.size * INTERVAL_PER_PATH_MS) {
      const foldersOfMissingFiles = this.missing.map(dirname);
      return log.hasChanged(new Set([...foldersOfMissingFiles, ...(file === undefined ? [] : pathsAbove(file))]));
    }
    const hasChanged = log.hasChanged();
    state.checkedAt = performance.now();
    return hasChanged;
  }
}

export type LiveSettings = Reloader<Settings>;

export const liveSettings = (options: Options | undefined, build: BuildEnvironment): LiveSettings =>
  new Reloader(() => loadSettings(options, build));
