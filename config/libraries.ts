// Loaded at first use: a build with no config file and no adopted file needs none of them, and starts sooner without.
import { createRequire } from "node:module";

const load = createRequire(import.meta.url);

export const globs = (): typeof import("tinyglobby") => load("tinyglobby");
export const jsonc = (): typeof import("jsonc-parser") => load("jsonc-parser");
export const getTsconfig = (): typeof import("get-tsconfig") => load("get-tsconfig");
