// Turns the URL of a source in a source map into a path on this machine.
import { resolve } from "node:path";
import { isFile } from "../../config/folders.ts";
import { decodeUrl } from "../../text/source-map-comment.ts";

/** The start of `webpack://app/./src/a.ts`, `webpack://@scope/app/./src/a.ts` or `turbopack:///[project]/src/a.ts`. */
const SCHEME_AND_PROJECT = /^[\w-]+:\/\/(@[^/]+\/)?[^/]*\/(\[project\]\/)?/;

/** Reads a URL literally: a `file:` URL is absolute, a bundler's URL starts at the root, and a path starts at the map. */
function literalPath(url: string, mapFolder: string, root: string): string {
  const path = url.replace(SCHEME_AND_PROJECT, "");
  if (url.startsWith("file:")) return resolve(/^\w:/.test(path) ? path : `/${path}`);
  return resolve(path === url ? mapFolder : root, path);
}

/** The result need not exist. */
export function locateSource(urlInMap: string, mapFolder: string, root: string): string {
  const url = decodeUrl(urlInMap.replace(/\?.*/s, "")).replaceAll("\\", "/");
  const literal = literalPath(url, mapFolder, root);
  if (isFile(literal) || url.includes("node_modules/")) return literal;

  // The build may have run on another machine. For `/ci/app/src/a.ts`, try `ci/app/src/a.ts` under the root, then
  // `app/src/a.ts`, and so on.
  const segments = url.replace(SCHEME_AND_PROJECT, "").split("/");
  return segments.map((_, index) => resolve(root, ...segments.slice(index))).find(isFile) ?? literal;
}
