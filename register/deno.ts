// Makes the `load` hook work in Deno 2.9. Deno has Node's hooks, but its own `load` at the end of the chain compiles
// TypeScript, and only takes the source from a file. So the transformed text is compiled from a temporary copy.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import type { LoadFnOutput } from "node:module";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { os } from "../core/load.ts";
import { composeMaps, linkedSourceMap, withInlineMap } from "../text/source-maps.ts";

export const isDeno: boolean = "Deno" in globalThis;

/** Compiles `source` as Deno would compile the file at `path`. The resulting source map points to that file. */
export function compileInDeno(path: string, source: string, nextLoad: (url: string) => LoadFnOutput): LoadFnOutput {
  const folder = mkdtempSync(join(os().tmpdir(), "assertsite-"));
  try {
    const copy = join(folder, basename(path));
    writeFileSync(copy, source);
    const loaded = nextLoad(pathToFileURL(copy).href);
    const code = String(loaded.source);
    const denoMap = linkedSourceMap(copy, code);
    if (!denoMap) return loaded;
    return { ...loaded, source: withInlineMap(code, composeMaps(denoMap, linkedSourceMap(path, source))) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
