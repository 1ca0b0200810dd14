// `assertsite/rolldown`: the entry point for Rolldown.
import type { Plugin } from "rolldown";
import type { Options } from "../../core/index.ts";
import { rollupPlugin } from "../rollup.ts";

/** The Rolldown plugin. */
const assertsite = (options?: Options): Plugin => rollupPlugin(options, "rolldown") as Plugin;

export default assertsite;
