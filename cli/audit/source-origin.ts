// Follows a source map from a site in compiled output, such as dist/cart.js, back to the site in the sources. That is
// needed when the tests run output that was compiled without an integration, as by plain `tsc`.
import { existsSync } from "node:fs";
import { originalPositionFor, TraceMap, type EncodedSourceMap } from "@jridgewell/trace-mapping";
import { readText } from "../../config/read-text.ts";
import type { Settings } from "../../core/index.ts";
import type { AuditedSite } from "../../core/queries/audit.ts";
import { linkedSourceMap } from "../../text/source-maps.ts";
import { modifiedTime } from "./built-files.ts";

function readSourceMap(path: string): TraceMap | undefined {
  const map = existsSync(path) ? linkedSourceMap(path, readText(path)) : undefined;
  return map && new TraceMap(map as EncodedSourceMap);
}

/** Returns a function that finds the site among `sourceSites` from which a compiled site was made, if there is one. */
export function createOriginFinder(
  sourceSites: AuditedSite[],
  { nameOf }: Settings,
): (compiled: AuditedSite) => AuditedSite | undefined {
  const placeKey = (path: string, line: number, column: number): string => `${nameOf(path)}:${line}:${column}`;
  const sitesByPlace = new Map(
    sourceSites.map((site) => [placeKey(site.path, site.listed.line, site.listed.column), site]),
  );
  const mapsByPath = new Map<string, TraceMap | undefined>();

  return (compiled) => {
    if (!mapsByPath.has(compiled.path)) mapsByPath.set(compiled.path, readSourceMap(compiled.path));
    const map = mapsByPath.get(compiled.path);
    // A site's columns count from 1, and a source map's from 0.
    const place = map && originalPositionFor(map, { line: compiled.listed.line, column: compiled.listed.column - 1 });
    if (!place?.source) return undefined;

    const origin = sitesByPlace.get(placeKey(place.source, place.line, place.column + 1));
    // If the source has changed since it was compiled, the map may point at another site.
    if (!origin || modifiedTime(origin.path) > modifiedTime(compiled.path)) return undefined;
    // A compiler may put a call inside a `try` of its own, which keeps the call on. The runs then say nothing about
    // removing it from the source.
    return origin.isRemoved && !compiled.isRemoved ? undefined : origin;
  };
}
