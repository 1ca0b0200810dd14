import type { RspackPluginInstance as Plugin } from "@rspack/core";
import type { Options } from "../../core/index.ts";
import { unplugin } from "../plugin.ts";

/** The Rspack plugin. */
const assertsite: (options?: Options) => Plugin = unplugin.rspack;

export default assertsite;
