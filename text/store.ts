// Where results are kept between builds. Whatever goes wrong here costs only time.
// Functions are looked up on `fs` at each call, since a named import may have been bound to a test's stub.
import fs from "node:fs";
import { dirname, join } from "node:path";
import { folderAndAncestors } from "../config/folders.ts";
import { sharedBuiltFiles } from "../config/own-files.ts";
import type { Settings } from "../core/index.ts";
import { crypto } from "../core/load.ts";
import { attempt } from "../runtime/platform/attempt.ts";
import { environment } from "../runtime/platform/node.ts";
import { evictOldSettings, evictUnused, markUsed } from "./eviction.ts";

const DIGEST_LENGTH = 64;

function digestOf(...parts: (string | Buffer)[]): string {
  const hash = crypto().createHash("sha256");
  // As UTF-8, all lone surrogates would be the same.
  for (const part of parts) hash.update(`${part.length}:`).update(part as string, "utf16le");
  return hash.digest("hex");
}

let build: string | undefined;

/** Differs for each version of assertsite, and for one that has been patched or built again. */
function buildStamp(): string | undefined {
  const stampOf = (path: string): unknown[] => {
    const { size, mtimeMs } = fs.statSync(path);
    return [path, size, mtimeMs];
  };
  return (build ??= sharedBuiltFiles()?.map(stampOf).join());
}

/** A project with no `node_modules` is not given one. */
function openFolder({ root, fingerprint }: Settings): string | undefined {
  const candidates = folderAndAncestors(root).map((folder) => join(folder, "node_modules"));
  const modules = candidates.find((folder) => attempt(() => fs.statSync(folder).isDirectory()));
  if (!modules) return undefined;
  const name = [root, fingerprint].map((part) => digestOf(part).slice(0, 16)).join("-");
  const folder = join(modules, ".cache", "assertsite", name);
  markUsed(folder);
  return folder;
}

const folders = new WeakMap<Settings, string | undefined>();

function folderFor(settings: Settings): string | undefined {
  if (!folders.has(settings)) folders.set(settings, openFolder(settings));
  return folders.get(settings);
}

/** Only a write makes the cache grow, so only a write pays for eviction. */
function write(path: string, content: Buffer): void {
  const folder = dirname(path);
  const isNewFolder = fs.mkdirSync(folder, { recursive: true }) !== undefined;
  if (isNewFolder) evictOldSettings(folder);
  evictUnused(dirname(folder));
  fs.writeFileSync(path, content);
}

/**
 * The result that was kept under `name` for exactly this `input`, or else that of `make`, which replaces it.
 * An entry starts with a digest of its input and of its own content. So one that is stale, damaged, half written or
 * written by two processes at once does not count, and nothing has to be locked.
 */
export function stored<Result>(settings: Settings, name: string, input: string[], make: () => Result): Result {
  const folder = environment("ASSERTSITE_CACHE") === "0" ? undefined : folderFor(settings);
  const stamp = folder && attempt(buildStamp);
  if (!folder || !stamp) return make();
  const path = join(folder, digestOf(name).slice(0, 32));
  const sealOf = (json: Buffer): string => digestOf(stamp, settings.root, settings.fingerprint, name, ...input, json);

  const entry = attempt(() => fs.readFileSync(path));
  const kept = entry?.subarray(DIGEST_LENGTH);
  if (kept && entry!.toString("latin1", 0, DIGEST_LENGTH) === sealOf(kept)) return JSON.parse(String(kept)) as Result;

  const result = make();
  attempt(() => {
    const json = Buffer.from(JSON.stringify(result));
    write(path, Buffer.concat([Buffer.from(sealOf(json)), json]));
  });
  return result;
}
