// Adds assertsite's settings to the cache keys of babel-jest 30 and @babel/register 7.
//
// These tools compute a key from Babel's options, without running any plugin. So they notice neither a change of the
// config file nor, if BABEL_ENV is set, a change of NODE_ENV. They serialize the options with `JSON.stringify`, so a
// `toJSON` method on the plugin can add the settings to the key.
import { readAliasesAbove } from "../config/aliases.ts";
import { loadSettings } from "../config/index.ts";
import { Reloader } from "../config/reloader.ts";

export interface BabelCacheKey {
  fingerprint: string;
  configFiles: string[];
}

const keyReloaders = new Map<string, Reloader<BabelCacheKey>>();

/** What the key depends on, apart from the disk. */
const processState = (): string => JSON.stringify([process.cwd(), process.env.NODE_ENV]);

/**
 * The key for the working directory. The plugin's options and Babel's root are not known yet, but the options are in
 * the tools' keys already.
 */
export function currentCacheKey(): BabelCacheKey {
  const root = process.cwd();
  function load(): BabelCacheKey {
    const parts = [loadSettings({}, { root }), readAliasesAbove(root)];
    return {
      fingerprint: JSON.stringify(parts.map(({ fingerprint }) => fingerprint)),
      configFiles: parts.flatMap(({ configFiles }) => configFiles),
    };
  }
  const state = processState();
  if (!keyReloaders.has(state)) keyReloaders.set(state, new Reloader(load));
  return keyReloaders.get(state)!.current();
}

/** Whether a tool has serialized the plugin. That does not happen if the plugin is inside a preset. */
export const wasCacheKeyRequested = (): boolean => keyReloaders.has(processState());

/** Makes `JSON.stringify(value)` give the key. */
export function withCacheKey<Value extends object>(value: Value, toJSON: () => string): Value {
  return Object.defineProperty(value, "toJSON", { value: toJSON });
}
