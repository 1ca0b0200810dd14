import type { WebpackPluginInstance as Plugin } from "webpack";
import type { Options } from "../../core/index.ts";
import { unplugin } from "../plugin.ts";

/** The webpack plugin. */
const assertsite: (options?: Options) => Plugin = unplugin.webpack;

export default assertsite;
