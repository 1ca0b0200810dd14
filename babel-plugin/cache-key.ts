// The tools that cache Babel's output make their keys from its options, with no run of any plugin. They see neither
// our config file nor, where BABEL_ENV is set, NODE_ENV. Those that use JSON.stringify are told by a `toJSON`.
import { readAliasesAbove } from "../config/aliases.ts";
import { loadSettings } from "../config/index.ts";
import { Reloader } from "../config/reloader.ts";

export interface Key {
  fingerprint: string;
  configFiles: string[];
}

const keys = new Map<string, Reloader<Key>>();

/** What the key depends on, apart from the disk. */
const circumstances = (): string => JSON.stringify([process.cwd(), process.env.NODE_ENV]);

/** All that can be known without the plugin's options, which are in the tools' keys already, and without Babel's root. */
export function currentKey(): Key {
  const root = process.cwd();
  function load(): Key {
    const parts = [loadSettings({}, { root }), readAliasesAbove(root)];
    return {
      fingerprint: JSON.stringify(parts.map(({ fingerprint }) => fingerprint)),
      configFiles: parts.flatMap(({ configFiles }) => configFiles),
    };
  }
  const name = circumstances();
  if (!keys.has(name)) keys.set(name, new Reloader(load));
  return keys.get(name)!.current();
}

/** Whether a tool has asked for the key. None does for a plugin inside a preset. */
export const isKeyAsked = (): boolean => keys.has(circumstances());

export function withKey<Value extends object>(value: Value, toJSON: () => string): Value {
  return Object.defineProperty(value, "toJSON", { value: toJSON });
}
