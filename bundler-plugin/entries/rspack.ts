// `assertsite/rspack`: the entry point for Rspack.
import type { RspackPluginInstance as Plugin } from "@rspack/core";
import type { Options } from "../../core/index.ts";
import { webpackPlugin } from "../webpack.ts";

/** The Rspack plugin. */
const assertsite: (options?: Options) => Plugin = webpackPlugin;

export default assertsite;
