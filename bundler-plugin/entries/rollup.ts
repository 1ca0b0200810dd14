// `assertsite/rollup`: the entry point for Rollup.
import type { Plugin } from "rollup";
import type { Options } from "../../core/index.ts";
import { rollupPlugin } from "../rollup.ts";

/** The Rollup plugin. */
const assertsite = (options?: Options): Plugin => rollupPlugin(options, "rollup");

export default assertsite;
