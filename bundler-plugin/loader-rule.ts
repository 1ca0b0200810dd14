// How our plugins put the loader to work.
import { ownModule } from "../config/own-files.ts";
import type { LiveSettings } from "../config/reloader.ts";
import { COMPONENT_FILE, type BuildEnvironment, type Options } from "../core/index.ts";
import { SCRIPT_FILE } from "./sources.ts";

/** What a plugin tells the loader, beside the user's options. */
export interface Setup {
  /** By default the loader goes by its own context. */
  host?: BuildEnvironment;
  /** Set where the loader runs after vue-loader, only to mend its source map. */
  isAfterVue?: boolean;
  /** For caches that are keyed by a loader's options. */
  fingerprint: string;
  /** Gives the plugin's own settings. Options reach another process as JSON, so there it is missing. */
  visit?: (path: string) => LiveSettings;
}

/** Scripts, components, and files with no extension. */
export const SOURCE_FILE = new RegExp(`${SCRIPT_FILE.source}|${COMPONENT_FILE.source}|[\\\\/][^.\\\\/]+$`);

/** The CommonJS build, since thread-loader and Turbopack load it with `require`. */
export const loaderWith = (options: Options, setup: Setup): { loader: string; options: object } => ({
  loader: ownModule("bundler-plugin/entries/loader.ts", "require"),
  options: { ...options, setup },
});
