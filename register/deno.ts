// Deno has Node's hooks, but its own `load` compiles TypeScript, and only from a file.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import type { LoadFnOutput } from "node:module";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { os } from "../core/load.ts";
import { composeMaps, ownMap, withInlineMap } from "../text/source-maps.ts";

export const isDeno: boolean = "Deno" in globalThis;

/** Has Deno compile `source` as it would the file at `path`. */
export function compileInDeno(path: string, source: string, load: (url: string) => LoadFnOutput): LoadFnOutput {
  const folder = mkdtempSync(join(os().tmpdir(), "assertsite-"));
  try {
    const copy = join(folder, basename(path));
    writeFileSync(copy, source);
    const loaded = load(pathToFileURL(copy).href);
    const code = String(loaded.source);
    const map = ownMap(copy, code);
    return map ? { ...loaded, source: withInlineMap(code, composeMaps(map, ownMap(path, source))) } : loaded;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
