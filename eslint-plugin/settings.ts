// Finds the settings for a linted file. One run of a linter may cover all the packages of a monorepo, and an editor
// keeps the plugin loaded while the configuration changes.
import { dirname, join } from "node:path";
import { folderAndAncestors, isFile } from "../config/folders.ts";
import { CONFIG_FILE, loadLintSettings } from "../config/index.ts";
import { Reloader, type LiveSettings } from "../config/reloader.ts";
import { findRootAndOptions } from "../config/tsconfig.ts";
import type { Settings } from "../core/index.ts";

const settingsByProject = new Map<string, LiveSettings>();

const isProjectFolder = (folder: string): boolean =>
  [CONFIG_FILE, "package.json"].some((name) => isFile(join(folder, name)));

/** The settings that `assertsite check` would use if it were started in the folder of the file's project. */
export function settingsForFile(path: string, workingDirectory: string): Settings {
  const project = folderAndAncestors(dirname(path)).find(isProjectFolder) ?? workingDirectory;
  if (!settingsByProject.has(project)) settingsByProject.set(project, new Reloader(() => loadSettingsOf(project)));
  return settingsByProject.get(project)!.current(path);
}

function loadSettingsOf(project: string): Settings {
  const { root, options } = findRootAndOptions(project);
  return loadLintSettings(options, root);
}
