import type { Plugin } from "rolldown";
import type { Options } from "../../core/index.ts";
import { unplugin } from "../plugin.ts";

/** The Rolldown plugin. */
const assertsite: (options?: Options) => Plugin = unplugin.rolldown;

export default assertsite;
