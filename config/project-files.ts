// Finds the files that can give a module another name: each package.json, jsconfig.json and tsconfig.json.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { attempt } from "../runtime/platform/attempt.ts";
import { noteRead } from "./disk-reads.ts";
import { isFile, folderAndAncestors } from "./folders.ts";

export const PROJECT_FILES = ["package.json", "jsconfig.json", "tsconfig.json"];

/** The project files in the folders above each of `paths`. */
export function projectFilesAbove(paths: string[]): string[] {
  const folders = new Set(paths.flatMap(folderAndAncestors));
  return [...folders].flatMap((folder) => PROJECT_FILES.map((name) => join(folder, name))).filter(isFile);
}

function listFolder(folder: string): { files: string[]; folders: Set<string> } {
  const entries = attempt(() => readdirSync(folder, { withFileTypes: true })) ?? [];
  const files = entries.filter((entry) => entry.isFile() && PROJECT_FILES.includes(entry.name));
  const folders = entries.filter((entry) => entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name));
  return {
    files: files.map(({ name }) => join(folder, name)).toSorted(),
    folders: new Set(folders.map(({ name }) => join(folder, name))),
  };
}

/** The project files in and under a folder. Links, hidden folders and `node_modules` are not searched. */
export function projectFilesUnder(folder: string): string[] {
  let known = listFolder(folder);
  // A new folder, such as a build's output, is a change only if it holds a project file.
  function isUnchanged(): boolean {
    const current = listFolder(folder);
    const added = [...current.folders].filter((path) => !known.folders.has(path));
    if (current.files.join() !== known.files.join() || added.flatMap(projectFilesUnder).length > 0) return false;
    known = current;
    return true;
  }
  noteRead({ kind: "search", path: folder, isUnchanged });
  return [...known.files, ...[...known.folders].flatMap(projectFilesUnder)];
}
