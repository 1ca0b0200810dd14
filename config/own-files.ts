// The build puts this in a file of `dist/chunks`, and most other modules wherever it sees fit. So they ask here.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

/** A file or folder of this very copy of the package, by its path in `dist`. */
export const ownFile = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

const manifest = createRequire(import.meta.url).resolve("assertsite/package.json");

export const { version } = JSON.parse(readFileSync(manifest, "utf8")) as { version: string };
