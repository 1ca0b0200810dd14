import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { globSync } from "tinyglobby";
import { InputError } from "../../core/index.ts";

function filesAt(path: string): string[] {
  if (!existsSync(path)) throw new InputError(`${path} does not exist. Build first, and name the output's folder.`);
  // A shell's `dist/*` names these too.
  if (!statSync(path).isDirectory()) return /\.(map|json|css|d\.[cm]?ts)$/.test(path) ? [] : [resolve(path)];
  const ignore = ["**/node_modules/**", "**/.git/**"];
  return globSync("**/*.{js,mjs,cjs,jsx,html,bundle,jsbundle}", {
    cwd: resolve(path),
    ignore,
    dot: true,
    absolute: true,
  });
}

/** The built files that `paths` name. */
export const outputsAt = (paths: string[]): string[] => [...new Set(paths.flatMap(filesAt))].sort();

/** The code in a file. Of a page that is its inline scripts: the rest may well quote an assert. */
export function codeOf(path: string, text: string): string {
  if (!path.endsWith(".html")) return text;
  return Array.from(text.matchAll(/<script\b[^<>]*>([^]*?)(?:<\/script|$)/gi), ([, code]) => code).join("\n");
}
