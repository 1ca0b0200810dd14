// Reads and writes the entries of the cache on disk. `eviction.ts` describes the folders, and limits their size.
//
// An entry is a checksum followed by JSON. The checksum covers both the JSON and everything that it was computed from.
// So an entry that is stale, damaged, half written or written by two processes at once is simply a miss, and nothing has
// to be locked. Errors are ignored, since the worst outcome is that a file is transformed again.
//
// Functions are looked up on `fs` at each call, because a named import may have been bound to a test's stub.
import fs from "node:fs";
import { dirname, join } from "node:path";
import { folderAndAncestors } from "../config/folders.ts";
import { sharedBuiltFiles } from "../config/own-files.ts";
import type { Settings } from "../core/index.ts";
import { crypto } from "../core/load.ts";
import { attempt } from "../runtime/platform/attempt.ts";
import { environment } from "../runtime/platform/node.ts";
import { evictOldSettings, evictUnused, markUsed } from "./eviction.ts";

export interface CacheKey {
  /** Identifies the entry. A new result replaces the old one of the same name. */
  name: string;
  /** Everything besides the settings that the result depends on. */
  inputs: string[];
}

interface CacheFolder {
  path: string;
  /** A digest of what all the folder's entries depend on: the settings, and the build of assertsite. */
  sharedInputs: string;
}

const DIGEST_LENGTH = 64;

function digestOf(...parts: (string | Buffer)[]): string {
  const hash = crypto().createHash("sha256");
  // Strings are hashed as UTF-16, because UTF-8 encodes all lone surrogates alike. A buffer ignores the encoding.
  for (const part of parts) hash.update(`${part.length}:`).update(part as string, "utf16le");
  return hash.digest("hex");
}

/**
 * Differs for each version of assertsite, and for a copy that was patched or built again. It is `undefined` when the
 * sources run without a build, and then nothing is cached.
 */
function readBuildStamp(): string | undefined {
  const stampOf = (path: string): string => {
    const { size, mtimeMs } = fs.statSync(path);
    return `${path} ${size} ${mtimeMs}`;
  };
  return sharedBuiltFiles()?.map(stampOf).join();
}

/** It is read once, so that a long-lived process does not store its results under the stamp of a later build. */
let buildStamp: string | undefined;

/** A project that has no `node_modules` gets no cache, so that we do not create that folder. */
function openFolder({ root, fingerprint }: Settings): CacheFolder | undefined {
  buildStamp ??= attempt(readBuildStamp);
  const nodeModules = folderAndAncestors(root)
    .map((folder) => join(folder, "node_modules"))
    .find((folder) => attempt(() => fs.statSync(folder).isDirectory()));
  if (!nodeModules || !buildStamp) return undefined;
  const name = [root, fingerprint].map((part) => digestOf(part).slice(0, 16)).join("-");
  const path = join(nodeModules, ".cache", "assertsite", name);
  markUsed(path);
  return { path, sharedInputs: digestOf(buildStamp, root, fingerprint) };
}

const foldersBySettings = new WeakMap<Settings, CacheFolder | undefined>();

function folderFor(settings: Settings): CacheFolder | undefined {
  if (environment("ASSERTSITE_CACHE") === "0") return undefined;
  if (!foldersBySettings.has(settings)) foldersBySettings.set(settings, openFolder(settings));
  return foldersBySettings.get(settings);
}

/** Only a write makes the cache grow, so only a write pays for eviction. */
function writeEntry(path: string, content: Buffer): void {
  const folder = dirname(path);
  const isNewFolder = fs.mkdirSync(folder, { recursive: true }) !== undefined;
  if (isNewFolder) evictOldSettings(folder);
  evictUnused(dirname(folder));
  fs.writeFileSync(path, content);
}

/** Returns the stored result for `key` if it is valid. Otherwise calls `compute`, and stores its result as JSON. */
export function readOrCompute<Value>(settings: Settings, { name, inputs }: CacheKey, compute: () => Value): Value {
  const folder = folderFor(settings);
  if (!folder) return compute();
  const path = join(folder.path, digestOf(name).slice(0, 32));
  const checksumOf = (json: Buffer): string => digestOf(folder.sharedInputs, name, ...inputs, json);

  const entry = attempt(() => fs.readFileSync(path));
  if (entry) {
    const json = entry.subarray(DIGEST_LENGTH);
    if (entry.toString("latin1", 0, DIGEST_LENGTH) === checksumOf(json)) return JSON.parse(json.toString()) as Value;
  }

  const value = compute();
  attempt(() => {
    const json = Buffer.from(JSON.stringify(value));
    writeEntry(path, Buffer.concat([Buffer.from(checksumOf(json)), json]));
  });
  return value;
}
