import { existsSync, statSync } from "node:fs";
import { configPathsFrom } from "./config-file.ts";

function stampOf(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return `${stats?.mtimeMs} ${stats?.size}`;
}

/**
 * For a host that outlives a change of the configuration and is not told of builds. The function that is returned is
 * cheap enough to call for each file, and loads again only if the environment or a file that was read has changed.
 */
export function keptCurrent<Loaded extends { configFiles: string[] }>(root: string, load: () => Loaded): () => Loaded {
  const candidates = configPathsFrom(root);
  let last: { loaded: Loaded; state: string } | undefined;
  const stateOf = ({ configFiles }: Loaded): string =>
    [process.env.NODE_ENV, candidates.find(existsSync), ...configFiles.map(stampOf)].join("\n");
  return () => {
    if (!last || last.state !== stateOf(last.loaded)) {
      const loaded = load();
      last = { loaded, state: stateOf(loaded) };
    }
    return last.loaded;
  };
}
