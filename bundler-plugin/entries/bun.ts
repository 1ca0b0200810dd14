// `assertsite/bun`: the entry point for Bun.
import type { Options } from "../../core/index.ts";
import { bunPlugin, type BunPlugin } from "../bun.ts";

/** The plugin for `Bun.build`. */
const assertsite = (options?: Options): BunPlugin => bunPlugin(options);

// bunfig.toml can name a plugin module but cannot call it. With a name and a `setup`, the function is itself a plugin.
Object.assign(assertsite, { setup: bunPlugin().setup });

// Under Bun, importing this module registers the plugin with the runtime, so that `--preload assertsite/bun` is enough.
(globalThis as { Bun?: { plugin(plugin: BunPlugin): void } }).Bun?.plugin(assertsite());

export default assertsite as typeof assertsite & BunPlugin;
