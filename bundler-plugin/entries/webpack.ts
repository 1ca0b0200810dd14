// `assertsite/webpack`: the entry point for webpack.
import type { WebpackPluginInstance as Plugin } from "webpack";
import type { Options } from "../../core/index.ts";
import { webpackPlugin } from "../webpack.ts";

/** The webpack plugin. */
const assertsite: (options?: Options) => Plugin = webpackPlugin;

export default assertsite;
