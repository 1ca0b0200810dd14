// Tells from their text which files are built output, and who built them. Code that is built during an audit contains
// the name of the audit's temporary folder, because each switch is looked up by that folder.
import { readFileSync, statSync } from "node:fs";
import { basename, relative, resolve } from "node:path";
import { globSync } from "tinyglobby";
import { KEEP } from "../../core/analyse/keep-comment.ts";
import { RUNTIME } from "../../core/index.ts";
import type { AuditedSite } from "../../core/queries/audit.ts";
import { JAVASCRIPT_EXTENSIONS } from "../../core/settings/file-types.ts";
import { attempt } from "../../runtime/platform/attempt.ts";
import { some } from "../words.ts";

/** Only ASCII is searched for, so the encoding does not matter. The text is empty if the file is not on disk. */
const readAsAscii = (path: string): string => attempt(() => readFileSync(path, "latin1")) ?? "";

/** When the file was last written, or 0 if it is not on disk. */
export const modifiedTime = (path: string): number => attempt(() => statSync(path).mtimeMs) ?? 0;

/** Names a few of the files for a message. */
export const namesOfFiles = (paths: string[]): string =>
  some(paths.map((path) => relative(process.cwd(), path)).sort());

export const hasSwitches = (path: string, auditFolder: string): boolean =>
  readAsAscii(path).includes(basename(auditFolder));

/** Whether a compiler has dropped the keep comments of a source file from its output. */
export const hasLostKeepComments = (sourcePath: string, compiledPath: string): boolean =>
  readAsAscii(sourcePath).includes(KEEP) && !readAsAscii(compiledPath).includes(KEEP);

const SITE_ID = /\b[\da-v]{8}\b/g;

/** A bundle has the runtime inside it, and with the runtime the key of the hub. */
const BUNDLED_RUNTIME = /Symbol\.for\(["'`]assertsite["'`]\)/;

/** The paths among `paths` that hold a debug build of removable sites from before this audit, and so have no switches. */
export function findEarlierBuilds(paths: string[], sourceSites: AuditedSite[], auditFolder: string): string[] {
  const removableIds = new Set(sourceSites.filter(({ isRemoved }) => isRemoved).map(({ listed }) => listed.id));
  return paths.filter((path) => {
    const text = readAsAscii(path);
    const usesRuntime = text.includes(RUNTIME) || BUNDLED_RUNTIME.test(text);
    if (!usesRuntime || text.includes(basename(auditFolder))) return false;
    return text.match(SITE_ID)?.some((id) => removableIds.has(id));
  });
}

/** Some file systems store times in steps of two seconds. */
const TIME_TOLERANCE = 2000;

/** The files under `root` that the command has built with switches since `startTime`. */
export function findOutputWithSwitches(root: string, auditFolder: string, startTime: number): string[] {
  const ignore = ["**/node_modules/**", "**/.git/**"];
  const scripts = globSync(`**/*.{${JAVASCRIPT_EXTENSIONS.join(",")}}`, {
    cwd: root,
    ignore,
    dot: true,
    absolute: true,
  });
  return scripts.filter((path) => modifiedTime(path) >= startTime - TIME_TOLERANCE && hasSwitches(path, auditFolder));
}

/** All the files that the command has built with switches. Those outside `root` are known only if a test loaded them. */
export function findBuiltFiles(root: string, loadedFiles: string[], auditFolder: string, startTime: number): string[] {
  const underRoot = findOutputWithSwitches(root, auditFolder, startTime);
  const loaded = loadedFiles.filter((path) => hasSwitches(path, auditFolder));
  return [...new Set([...underRoot, ...loaded].map((path) => resolve(path)))];
}
