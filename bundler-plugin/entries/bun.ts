import type { Options } from "../../core/index.ts";
import { bunPlugin, type BunPlugin } from "../bun.ts";

/** The plugin for `Bun.build`. */
const assertsite = (options?: Options): BunPlugin => bunPlugin(options);

// A name and a `setup` make the function a plugin as it stands, since bunfig.toml can name one but not call it.
Object.assign(assertsite, { setup: bunPlugin().setup });

(globalThis as { Bun?: { plugin(plugin: BunPlugin): void } }).Bun?.plugin(assertsite());

export default assertsite as typeof assertsite & BunPlugin;
