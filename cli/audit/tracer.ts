import { existsSync, statSync } from "node:fs";
import { originalPositionFor, TraceMap, type EncodedSourceMap } from "@jridgewell/trace-mapping";
import { readText } from "../../config/read-text.ts";
import type { AuditedSite } from "../../core/queries/audit.ts";
import type { Settings } from "../../core/index.ts";
import { linkedSourceMap } from "../../text/source-maps.ts";

/** Finds the site in the sources that a compiler has made a site from, where its output has a source map. */
export function createTracer(
  listed: AuditedSite[],
  { nameOf }: Settings,
): (built: AuditedSite) => AuditedSite | undefined {
  const byPlace = new Map(
    listed.map((site) => [`${nameOf(site.path)}:${site.listed.line}:${site.listed.column}`, site]),
  );
  const maps = new Map<string, TraceMap | undefined>();
  return ({ path, listed: { line, column }, isRemoved }) => {
    if (!maps.has(path)) {
      const map = existsSync(path) ? linkedSourceMap(path, readText(path)) : undefined;
      maps.set(path, map && new TraceMap(map as EncodedSourceMap));
    }
    const map = maps.get(path);
    const place = map && originalPositionFor(map, { line, column: column - 1 });
    const origin = place?.source ? byPlace.get(`${nameOf(place.source)}:${place.line}:${place.column + 1}`) : undefined;
    if (!origin || statSync(origin.path).mtimeMs > statSync(path).mtimeMs) return undefined;
    // A compiler's own `try` can keep a call on in its output, and then the runs say nothing about removing it.
    return isRemoved || !origin.isRemoved ? origin : undefined;
  };
}
