// All that one built file shows by itself and through its map.
import { readText } from "../../config/read-text.ts";
import type { DroppedSite } from "../../core/queries/removed-sites.ts";
import { InputError } from "../../core/index.ts";
import { codeOf } from "./outputs.ts";
import { holdsIn, type Hold } from "./own-checks.ts";
import { sitesIn, type BuiltSite } from "./site-strings.ts";
import { DamagedMap, eachMapping, mapOf, type BuiltMap } from "./source-map.ts";
import type { Source, Sources } from "./sources.ts";
import { Lines, Traces, type Verdict } from "./traces.ts";

export interface Examined extends Verdict {
  path: string;
  sites: BuiltSite[];
  holds: Set<Hold>;
  /** Those that its map names. Absent if it has no map that can be used. */
  sources?: Source[];
  /** The names of the sources of which the map, or a site's string, shows what became of their sites. */
  shown?: string[];
  /** Whether its map passes over a whole function. webpack's minifier does that to one which it inlines. */
  hasGaps?: boolean;
  /** What is wrong with it or with its map, to follow its name. */
  damage?: string;
}

type Mapped = Verdict & Pick<Examined, "sources" | "shown" | "hasGaps">;

/** The start of a function, and a call in it. */
const FUNCTION = /(?:\)\s?\{|=>)[^}\n]{0,200}[\w$)]\(/;

function throughMap(path: string, code: string, map: BuiltMap, built: BuiltSite[], sources: Sources): Mapped {
  const lines = new Lines(code);
  const traces = new Map<Source, Traces | undefined>();
  let last: { line: number; offset: number } | undefined;
  let hasGaps = false;
  const isGap = (start: number, end: number): boolean => end - start > 10 && FUNCTION.test(code.slice(start, end));
  for (const section of map.sections) {
    const wanted = section.sources.map((entry) => {
      const source = sources.ofMap(entry, map.folder, path);
      if (!traces.has(source)) traces.set(source, source.sites.length > 0 ? new Traces(source) : undefined);
      return traces.get(source);
    });
    eachMapping(section, (line, column, source, sourceLine, sourceColumn, name) => {
      const offset = lines.offsetOf(line, column);
      if (last?.line === line) hasGaps ||= isGap(last.offset, offset);
      last = { line, offset };
      wanted[source]?.add(code, offset, sourceLine, sourceColumn, name >= 0 && section.names[name]);
    });
  }
  // A site with a string is told by that. Its id may be another, if the build had another root.
  const told = new Set(built.flatMap(({ id, line, column }) => [id, `${line}:${column}`]));
  const isTold = ({ id, line, column }: DroppedSite): boolean => told.has(id) || told.has(`${line}:${column}`);
  const verdicts = [...traces].flatMap(
    ([{ sites }, found]) => found?.judge(sites.filter((site) => !isTold(site))) ?? [],
  );
  const shown = [...traces].filter(([{ sites }, found]) => sites.some(isTold) || found?.covers(sites));
  // A file of types alone has an empty map too, and no call.
  const isUseless = !last && code.replace(/Object\.defineProperty\(exports.*/, "").includes("(");
  return {
    sources: isUseless ? undefined : [...traces.keys()],
    shown: shown.map(([{ name }]) => name),
    hasGaps: hasGaps || (!!last && isGap(last.offset, lines.offsetOf(last.line + 1, 0))),
    present: verdicts.flatMap(({ present }) => present),
    unclear: verdicts.flatMap(({ unclear }) => unclear),
  };
}

/** Nothing for a file with no code. */
export function examine(path: string, sources: Sources): Examined | undefined {
  const examined: Examined = { path, sites: [], holds: new Set(), present: [], unclear: [] };
  try {
    const code = codeOf(path, readText(path));
    if (path.endsWith(".html") && code.trim() === "") return undefined;
    examined.sites = sitesIn(code);
    examined.holds = holdsIn(code);
    const map = mapOf(path, code);
    return { ...examined, ...(map && throughMap(path, code, map, examined.sites, sources)) };
  } catch (error) {
    if (error instanceof DamagedMap) return { ...examined, damage: `has a damaged source map: ${error.message}` };
    const isTooLong = (error as NodeJS.ErrnoException).code === "ERR_STRING_TOO_LONG";
    if (error instanceof InputError || isTooLong) return { ...examined, damage: "cannot be read" };
    throw error;
  }
}
