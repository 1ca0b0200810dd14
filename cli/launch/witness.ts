// A process that has neither kept NODE_OPTIONS nor found Node on PATH runs none of our code. But under
// NODE_V8_COVERAGE, Node itself writes down the scripts that it has run.
import { mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { isInside } from "../../config/folders.ts";
import { SHARED_CODE_FOLDER } from "../../config/own-files.ts";
import { witnessFolder, type Reach } from "./environment.ts";

/** Every hook and host loads from there, and the runtime does not. */
const CORE = SHARED_CODE_FOLDER;

function scriptsIn(path: string): string[] {
  try {
    const { result } = JSON.parse(readFileSync(path, "utf8")) as { result: { url: string }[] };
    return result.flatMap(({ url }) => (url.startsWith("file:") ? [fileURLToPath(url)] : []));
  } catch {
    // Its process was killed as it wrote.
    return [];
  }
}

/** Starts to watch. The result stops that, and gives the paths of the scripts that ran without our hooks. */
export function watchForUnhooked(reach: Reach): () => string[] {
  const folder = witnessFolder(reach);
  mkdirSync(folder);
  return () => {
    const threads = readdirSync(folder).map((name) => scriptsIn(join(folder, name)));
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    return [...new Set(threads.filter((scripts) => !scripts.some((path) => isInside(path, CORE))).flat())];
  };
}
