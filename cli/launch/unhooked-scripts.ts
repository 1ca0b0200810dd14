// Finds the scripts that ran in a Node process without the hooks.
//
// A process has no hooks if a shell script has replaced NODE_OPTIONS and has started Node by its full path. Such a
// process runs none of our code, so it cannot report itself. But when NODE_V8_COVERAGE names a folder, Node writes a
// file there that lists every script that the process has run.
import { mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { isInside } from "../../config/folders.ts";
import { SHARED_CODE_FOLDER } from "../../config/own-files.ts";
import { coverageFolder, type HookSetup } from "./environment.ts";

/** Every hook and integration loads code from this folder, and the runtime does not. */
const isHookCode = (path: string): boolean => isInside(path, SHARED_CODE_FOLDER);

function readScriptPaths(coverageFile: string): string[] {
  try {
    const { result } = JSON.parse(readFileSync(coverageFile, "utf8")) as { result: { url: string }[] };
    return result.filter(({ url }) => url.startsWith("file:")).map(({ url }) => fileURLToPath(url));
  } catch {
    // The process was killed while it was writing the file.
    return [];
  }
}

/** Calls `runCommand`, and also returns the paths of the scripts that ran without the hooks in the meantime. */
export async function detectUnhookedScripts<Result>(
  setup: HookSetup,
  runCommand: () => Promise<Result>,
): Promise<{ result: Result; unhookedScripts: string[] }> {
  const folder = coverageFolder(setup);
  mkdirSync(folder);
  const result = await runCommand();
  const scriptsOfEachThread = readdirSync(folder).map((name) => readScriptPaths(join(folder, name)));
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  const unhookedScripts = scriptsOfEachThread.filter((scripts) => !scripts.some(isHookCode)).flat();
  return { result, unhookedScripts: [...new Set(unhookedScripts)] };
}
