// `assertsite/esbuild`: the entry point for esbuild.
import type { Plugin } from "esbuild";
import type { Options } from "../../core/index.ts";
import { esbuildPlugin } from "../esbuild.ts";

/** The esbuild plugin. */
const assertsite: (options?: Options) => Plugin = esbuildPlugin;

export default assertsite;
