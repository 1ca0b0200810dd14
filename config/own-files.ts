// The build puts this in a file of `dist/chunks`, and most other modules wherever it sees fit. So they ask here.
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

/** A file or folder of this very copy of the package, by its path in `dist`. */
export const ownFile = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

export const { version } = createRequire(import.meta.url)("assertsite/package.json") as { version: string };
