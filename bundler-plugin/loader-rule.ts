// Describes the loader for the rules that the webpack, Rspack and Next plugins add.
import { ownModule } from "../config/own-files.ts";
import type { LiveSettings } from "../config/reloader.ts";
import { COMPONENT_FILE, type BuildEnvironment, type Options } from "../core/index.ts";
import { SCRIPT_FILE } from "../core/settings/file-types.ts";

/** What a plugin passes to the loader in addition to the user's options. */
export interface LoaderSetup {
  /** If this is absent, the loader takes the root and the mode from its context. */
  build?: BuildEnvironment;
  /** Set for the rule that runs after vue-loader. There the loader only corrects the source map. */
  isAfterVue?: boolean;
  /** Makes the loader's options differ whenever the settings do, for caches whose key includes those options. */
  fingerprint: string;
  /**
   * Returns the plugin's own settings. It is absent if the loader runs in another process, which gets its options as
   * JSON.
   */
  settingsForFile?: (path: string) => LiveSettings;
}

/** The files that the loader is given: scripts, components, and files with no extension. */
export const LOADER_TEST = new RegExp(`${SCRIPT_FILE.source}|${COMPONENT_FILE.source}|[\\\\/][^.\\\\/]+$`);

/**
 * An item for a rule's `use`. It names the CommonJS file, because thread-loader and Turbopack load it with `require`.
 */
export const loaderEntry = (options: Options, setup: LoaderSetup): { loader: string; options: object } => ({
  loader: ownModule("bundler-plugin/entries/loader.ts", "require"),
  options: { ...options, setup },
});
