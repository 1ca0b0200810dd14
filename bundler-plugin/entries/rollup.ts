import type { Plugin } from "rollup";
import type { Options } from "../../core/index.ts";
import { unplugin } from "../plugin.ts";

/** The Rollup plugin. */
const assertsite: (options?: Options) => Plugin = unplugin.rollup;

export default assertsite;
