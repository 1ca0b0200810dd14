// Bounds the cache. The cache has a folder for each combination of project and settings, which holds an entry for each
// source file:
//
//   node_modules/.cache/assertsite/<project>-<settings>/<file>
//
// Nothing is locked. A process whose entry or folder is deleted by another only has to transform the file again.
import fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { attempt } from "../runtime/platform/attempt.ts";

/** Enough for a project's debug, release and coverage builds on the client and on the server. */
const MAX_FOLDERS_PER_PROJECT = 8;

const DAY_MS = 24 * 60 * 60 * 1000;
const MAX_UNUSED_MS = 30 * DAY_MS;

/** An empty file whose time tells when the cache was last searched for old entries. */
const LAST_SWEEP = "last-sweep";

const FOLDER_NAME = /^[\da-f]{16}-[\da-f]{16}$/;
const ENTRY_NAME = /^[\da-f]{32}$/;

const namesIn = (folder: string): string[] => attempt(() => fs.readdirSync(folder)) ?? [];
const modifiedAt = (path: string): number => attempt(() => fs.statSync(path).mtimeMs) ?? 0;
const remove = (path: string): void => attempt(() => fs.rmSync(path, { recursive: true, force: true }));

/** Marks a folder as recently used. */
export function markUsed(folder: string): void {
  attempt(() => fs.utimesSync(folder, new Date(), new Date()));
}

/** Deletes the least recently used folders of the project that has just been given `newFolder`. */
export function evictOldSettings(newFolder: string): void {
  const cache = dirname(newFolder);
  const [project] = basename(newFolder).split("-");
  const others = namesIn(cache)
    .filter((name) => name.startsWith(`${project}-`) && name !== basename(newFolder))
    .map((name) => ({ path: join(cache, name), usedAt: modifiedAt(join(cache, name)) }))
    .toSorted((a, b) => b.usedAt - a.usedAt);
  for (const { path } of others.slice(MAX_FOLDERS_PER_PROJECT - 1)) remove(path);
}

/** Where the file system does not record reads, an entry that is in use is made again once a month. */
function removeUnusedEntries(folder: string, cutoff: number): void {
  for (const name of namesIn(folder).filter((name) => ENTRY_NAME.test(name))) {
    const stats = attempt(() => fs.statSync(join(folder, name)));
    if (stats && Math.max(stats.atimeMs, stats.mtimeMs) < cutoff) remove(join(folder, name));
  }
}

/** Deletes what has not been used for a month, such as the entries of deleted files. It does so at most once a day. */
export function evictUnused(cache: string): void {
  const marker = join(cache, LAST_SWEEP);
  if (Math.abs(Date.now() - modifiedAt(marker)) < DAY_MS) return;
  fs.writeFileSync(marker, "");
  const cutoff = Date.now() - MAX_UNUSED_MS;
  // Version 0.3 kept its entries at the top level.
  removeUnusedEntries(cache, cutoff);
  for (const name of namesIn(cache).filter((name) => FOLDER_NAME.test(name))) {
    const folder = join(cache, name);
    if (modifiedAt(folder) < cutoff) remove(folder);
    else removeUnusedEntries(folder, cutoff);
  }
}
