import { clip, placeOf, printable } from "../runtime/report/text.ts";
import { printWarnings, type ListedSite } from "../core/index.ts";
import type { Flags } from "./flags.ts";
import { writeList } from "./saved-list.ts";
import { findSites } from "./sources.ts";

function lineOf(site: ListedSite): string {
  const what = clip((site.expression || site.message || "").replace(/\s+/g, " "), 100);
  return printable(
    `${site.id}  ${placeOf(site)}  ${site.kind}${what && `: ${what}`}${site.effects ? "  [effects]" : ""}${site.observed ? "  [observed]" : ""}`,
  );
}

/** `assertsite list` */
export function list(flags: Flags): number {
  const { sites, warnings, isComplete } = findSites(flags.rest, flags);
  printWarnings(warnings);
  if (flags.values.json) console.log(writeList(sites));
  else if (sites.length > 0) console.log(sites.map(lineOf).join("\n"));
  else if (isComplete) console.error("assertsite: no sites found.");
  return isComplete ? 0 : 2;
}
