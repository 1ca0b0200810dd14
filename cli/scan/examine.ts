// All that one built file shows by itself and through its map.
import { readText } from "../../config/read-text.ts";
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
  /** What is wrong with it or with its map, to follow its name. */
  damage?: string;
}

type Mapped = Verdict & Pick<Examined, "sources">;

function throughMap(path: string, code: string, map: BuiltMap, built: BuiltSite[], sources: Sources): Mapped {
  const lines = new Lines(code);
  const traces = new Map<Source, Traces | undefined>();
  let isEmpty = true;
  for (const section of map.sections) {
    const wanted = section.sources.map((entry) => {
      const source = sources.ofMap(entry, map.folder, path);
      if (!traces.has(source)) traces.set(source, source.sites.length > 0 ? new Traces(source) : undefined);
      return traces.get(source);
    });
    eachMapping(section, (line, column, source, sourceLine, sourceColumn, name) => {
      isEmpty = false;
      wanted[source]?.add(
        code,
        lines.offsetOf(line, column),
        sourceLine,
        sourceColumn,
        name >= 0 && section.names[name],
      );
    });
  }
  // A site with a string is told by that. Its id may be another, if the build had another root.
  const told = new Set(built.flatMap(({ id, line, column }) => [id, `${line}:${column}`]));
  const verdicts = [...traces].flatMap(
    ([{ sites }, found]) =>
      found?.judge(sites.filter(({ id, line, column }) => !told.has(id) && !told.has(`${line}:${column}`))) ?? [],
  );
  return {
    // A file of types alone has an empty map too, and no call.
    sources:
      isEmpty && code.replace(/Object\.defineProperty\(exports.*/, "").includes("(") ? undefined : [...traces.keys()],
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
