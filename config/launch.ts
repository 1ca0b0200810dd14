// `assertsite run` and `assertsite audit` launch the user's command, and have to agree with its hosts on what the sites
// are. Their flags reach every host, and a host's own options, which may stand in a Vite or Babel configuration, reach them.
import { appendFileSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Options, Settings } from "../core/index.ts";
import { attempt } from "../runtime/platform/attempt.ts";
import { withRealFs } from "../runtime/platform/real-fs.ts";

export interface Launch {
  /** A temporary folder that lasts as long as the command. */
  folder: string;
  flags: Options;
  /** What the paths and globs in the flags count from. */
  root: string;
}

/** The variable that holds the `Launch`, as JSON. */
export const LAUNCH = "ASSERTSITE_LAUNCH";

/** The launch that this process belongs to, if any. */
export const currentLaunch = (): Launch | undefined =>
  process.env[LAUNCH] ? (JSON.parse(process.env[LAUNCH]) as Launch) : undefined;

/** All that it takes to load a host's settings again. */
export interface NotedHost {
  options: Options;
  root: string;
}

/** A file that a host has taken up. */
export interface NotedFile extends NotedHost {
  path: string;
}

/** The options that decide what the sites are, and what a release build does with them. */
const DECIDING = ["root", "prefix", "include", "exclude", "adopt", "effects", "pure"] as const;

/** A process may outlive the folder. */
const append = (path: string, note: NotedHost): void =>
  attempt(() => withRealFs(() => appendFileSync(path, `${JSON.stringify(note)}\n`)));

function notesIn<Note>(path: string): Note[] {
  const lines = attempt(() => withRealFs(() => readFileSync(path, "utf8")).split("\n")) ?? [];
  return [...new Set(lines)].flatMap((line) => attempt(() => JSON.parse(line) as Note) ?? []);
}

/** Notes a host, if it was `given` options of its own. */
export function noteHost({ folder }: Launch, given: Options, host: NotedHost): void {
  if (DECIDING.some((name) => given[name] !== undefined)) append(join(folder, "hosts.jsonl"), host);
}

/** The same settings, which note each file that they cover. No host gives a file sites without asking that. */
export function notingFiles({ folder }: Launch, settings: Settings, host: NotedHost): Settings {
  const noted = new Set<string>();
  function covers(file: string): boolean {
    if (!withRealFs(() => settings.covers(file))) return false;
    const note: NotedFile = { ...host, path: resolve(settings.root, file) };
    if (!noted.has(file)) append(join(folder, "files.jsonl"), note);
    noted.add(file);
    return true;
  }
  // `nameOf` resolves symbolic links, and is called for each file that the program loads.
  return { ...settings, covers, nameOf: (path) => withRealFs(() => settings.nameOf(path)) };
}

export const notedHosts = (folder: string): NotedHost[] => notesIn(join(folder, "hosts.jsonl"));
export const notedFiles = (folder: string): NotedFile[] => notesIn(join(folder, "files.jsonl"));
