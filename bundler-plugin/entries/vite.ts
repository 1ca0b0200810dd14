// `assertsite/vite`: the entry point for Vite.
import type { Plugin } from "vite";
import type { Options } from "../../core/index.ts";
import { vitePlugin } from "../vite.ts";

/** The Vite plugin. */
const assertsite: (options?: Options) => Plugin = vitePlugin;

export default assertsite;
