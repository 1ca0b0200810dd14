import type { Plugin } from "esbuild";
import type { Options } from "../../core/index.ts";
import { unplugin } from "../plugin.ts";

/** The esbuild plugin. */
const assertsite: (options?: Options) => Plugin = unplugin.esbuild;

export default assertsite;
