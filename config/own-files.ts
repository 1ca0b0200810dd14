// The build puts this in a file of `dist/chunks`, and most other modules wherever it sees fit. So they ask here.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** A file or folder of this very copy of the package, by its path in `dist`. */
export const ownFile = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

export const version = (JSON.parse(readFileSync(ownFile("../package.json"), "utf8")) as { version: string }).version;
