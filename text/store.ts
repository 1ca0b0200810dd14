// Where results are kept between builds. Whatever goes wrong here costs only time.
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { upward } from "../config/folders.ts";
import { ownFile } from "../config/own-files.ts";
import { crypto } from "../core/load.ts";
import { attempt } from "../runtime/platform/attempt.ts";
import { environment } from "../runtime/platform/node.ts";

const DIGEST_LENGTH = 64;

function digestOf(...parts: (string | Buffer)[]): string {
  const hash = crypto().createHash("sha256");
  // As UTF-8, all lone surrogates would be the same.
  for (const part of parts) hash.update(`${part.length}:`).update(part as string, "utf16le");
  return hash.digest("hex");
}

let build: string | undefined;

/** Differs for each version of assertsite, and for one that has been patched or built again. */
function buildStamp(): string {
  const stampOf = (name: string): unknown[] => {
    const { size, mtimeMs } = statSync(ownFile(`chunks/${name}`));
    return [name, size, mtimeMs];
  };
  return (build ??= readdirSync(ownFile("chunks")).map(stampOf).join());
}

const folders = new Map<string, string | undefined>();

/** A project with no `node_modules` is not given one. */
function folderFor(root: string): string | undefined {
  if (!folders.has(root)) {
    const candidates = upward(root).map((folder) => join(folder, "node_modules"));
    const modules = candidates.find((folder) => attempt(() => statSync(folder).isDirectory()));
    folders.set(root, modules && join(modules, ".cache", "assertsite"));
  }
  return folders.get(root);
}

/**
 * The result that was kept under `name` for exactly this `input`, or else that of `make`, which replaces it.
 * An entry starts with a digest of its input and of its own content. So one that is stale, damaged, half written or
 * written by two processes at once does not count, and nothing has to be locked.
 */
export function stored<Result>(root: string, name: string, input: string[], make: () => Result): Result {
  const folder = environment("ASSERTSITE_CACHE") === "0" ? undefined : folderFor(root);
  const stamp = folder && attempt(buildStamp);
  if (!folder || !stamp) return make();
  const path = join(folder, digestOf(name).slice(0, 32));
  const sealOf = (json: Buffer): string => digestOf(stamp, name, ...input, json);

  const entry = attempt(() => readFileSync(path));
  const kept = entry?.subarray(DIGEST_LENGTH);
  if (kept && entry!.toString("latin1", 0, DIGEST_LENGTH) === sealOf(kept)) return JSON.parse(String(kept)) as Result;

  const result = make();
  attempt(() => {
    const json = Buffer.from(JSON.stringify(result));
    mkdirSync(folder, { recursive: true });
    writeFileSync(path, Buffer.concat([Buffer.from(sealOf(json)), json]));
  });
  return result;
}
