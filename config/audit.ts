// During `assertsite audit`, hosts and the command have to agree on what the sites are. The command's flags reach
// every host, and a host's own options, which may stand in a Vite or Babel configuration, reach the command.
import { appendFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { checkOptions, type Options } from "../core/index.ts";

/** A host that was given options of its own. */
export interface NotedHost {
  options: Options;
  root: string;
}

/** The options that decide what the sites are, and what a release build does with them. */
const DECIDING = ["root", "include", "exclude", "adopt", "effects", "pure"] as const;

const flagsPath = (folder: string): string => join(folder, "flags.json");
const hostsPath = (folder: string): string => join(folder, "hosts.jsonl");

export function writeFlags(folder: string, flags: Options): void {
  writeFileSync(flagsPath(folder), JSON.stringify(flags));
  writeFileSync(hostsPath(folder), "");
}

/** The options for a host to use in place of those that it was given. */
export function duringAudit(given: unknown, { root }: { root: string }): unknown {
  const folder = process.env.ASSERTSITE_AUDIT;
  if (!folder || !existsSync(flagsPath(folder))) return given;
  const own = checkOptions(given);
  const options: Options = { ...own, ...(JSON.parse(readFileSync(flagsPath(folder), "utf8")) as Options) };
  if (DECIDING.some((name) => own[name] !== undefined)) {
    appendFileSync(hostsPath(folder), `${JSON.stringify({ options, root } satisfies NotedHost)}\n`);
  }
  // A host that was told to build for release must not act on that, as by leaving out what only a debug build needs.
  return { ...options, mode: "debug" };
}

export function notedHosts(folder: string): NotedHost[] {
  const lines = new Set(readFileSync(hostsPath(folder), "utf8").split("\n").slice(0, -1));
  return [...lines].map((line) => JSON.parse(line) as NotedHost);
}
