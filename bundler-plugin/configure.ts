import type { Host, Settings } from "../core/index.ts";

/** How each bundler's hooks pass on its root and mode. */
export type Configure = (host: Host) => Settings;
