// Finds the files that a build wrote, and reads the code in them.
import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { globSync } from "tinyglobby";
import { readText } from "../../config/read-text.ts";
import { nothingToScan } from "../../core/diagnostics/catalogue/scan.ts";
import { InputError } from "../../core/index.ts";

/** Scripts, pages, and the bundles of React Native. */
const BUILT_CODE = "**/*.{js,mjs,cjs,jsx,html,bundle,jsbundle}";

/** Files without code, which a shell passes along with the scripts when it expands `dist/*`. */
const NOT_CODE = /\.(map|json|css|d\.[cm]?ts)$/;

const INLINE_SCRIPT = /<script\b[^<>]*>([^]*?)(?:<\/script|$)/gi;

function builtFilesAt(path: string): string[] {
  if (!existsSync(path)) throw new InputError(nothingToScan.missingPath(path));
  if (!statSync(path).isDirectory()) return NOT_CODE.test(path) ? [] : [resolve(path)];
  const ignore = ["**/node_modules/**", "**/.git/**"];
  return globSync(BUILT_CODE, { cwd: resolve(path), ignore, dot: true, absolute: true });
}

/** The absolute paths of the built files in these files and folders, sorted and without repeats. */
export const findBuiltFiles = (paths: string[]): string[] => [...new Set(paths.flatMap(builtFilesAt))].sort();

/**
 * The code in a built file. For a page, that is only its inline scripts, because the rest may quote an assert as text.
 * Returns `undefined` for a page without any.
 */
export function readBuiltCode(path: string): string | undefined {
  const text = readText(path);
  if (!path.endsWith(".html")) return text;
  const code = Array.from(text.matchAll(INLINE_SCRIPT), ([, script]) => script).join("\n");
  return code.trim() === "" ? undefined : code;
}
