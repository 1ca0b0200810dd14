// Libraries that are loaded at their first use, because most runs do not need them and start sooner without them.
import { lazy } from "../core/load.ts";

export const globs = lazy<typeof import("tinyglobby")>("tinyglobby");
export const jsonc = lazy<typeof import("jsonc-parser")>("jsonc-parser");
export const getTsconfig = lazy<typeof import("get-tsconfig")>("get-tsconfig");
export const remapping = lazy<typeof import("@jridgewell/remapping").default>("@jridgewell/remapping");
export const tracing = lazy<typeof import("@jridgewell/trace-mapping")>("@jridgewell/trace-mapping");
