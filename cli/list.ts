// `assertsite list`: prints every call site with its id, as text or as a list to save.
import type { ListedSite } from "../core/index.ts";
import { clip, placeOf, printable } from "../runtime/report/text.ts";
import { findSites } from "./find-sites.ts";
import type { Flags } from "./flags.ts";
import { printProblems } from "./output.ts";
import { writeList } from "./saved-list.ts";

export function list(flags: Flags): number {
  const { sites, warnings, isComplete } = findSites(flags.rest, flags);
  printProblems(warnings);
  if (flags.values.json) console.log(writeList(sites));
  else if (sites.length > 0) console.log(sites.map(formatSite).join("\n"));
  else if (isComplete) console.error("assertsite: no sites found.");
  return isComplete ? 0 : 2;
}

/** For example: `0a1b2c3d  src/orders.js:5:3 in ship  assert: queue.shift() === order  [effects]` */
function formatSite(site: ListedSite): string {
  const text = clip((site.expression || site.message || "").replace(/\s+/g, " "), 100);
  const columns = [site.id, placeOf(site), text ? `${site.kind}: ${text}` : site.kind];
  if (site.effects) columns.push("[effects]");
  if (site.observed) columns.push("[observed]");
  return printable(columns.join("  "));
}
