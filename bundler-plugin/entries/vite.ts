import type { Plugin } from "vite";
import type { Options } from "../../core/index.ts";
import { unplugin } from "../plugin.ts";

/** The Vite plugin. */
const assertsite: (options?: Options) => Plugin = unplugin.vite;

export default assertsite;
