import { createInterface } from "node:readline";
import { InputError, type ListedSite } from "../core/index.ts";
import { clip, placeOf, printable } from "../runtime/report/text.ts";
import type { Flags } from "./flags.ts";
import { readList } from "./saved-list.ts";
import { findSites } from "./sources.ts";

/** The ids in a log: all that an error's message marks as one, and any known id that stands as a word. */
async function idsInLog(isKnown: (id: string) => boolean): Promise<string[]> {
  const ids = new Set<string>();
  // Ids are ASCII, so dropping zero bytes is all it takes to read UTF-16 too.
  for await (const line of createInterface({ input: process.stdin.setEncoding("latin1") })) {
    for (const [, mark, id] of line.replaceAll("\0", "").matchAll(/(assertsite:)?\b([0-9a-v]{8})\b/g)) {
      if (mark || isKnown(id!)) ids.add(id!);
    }
  }
  return [...ids];
}

function explanationOf(site: ListedSite): string {
  const lines = [
    `${site.id}  ${placeOf(site)}`,
    site.expression,
    site.message !== undefined && `message: ${site.message}`,
  ];
  return printable(lines.filter(Boolean).join("\n").replaceAll("\n", "\n  "));
}

/** `assertsite explain` */
export async function explain(flags: Flags): Promise<number> {
  const given = flags.rest.filter((arg) => arg !== "-").map((arg) => arg.replace(/^\[?assertsite:|\]$/g, ""));
  if (given.length === 0 && process.stdin.isTTY)
    throw new InputError("explain needs an id, or a log on standard input.");

  const saved = flags.values.list as string[] | undefined;
  const { sites, isComplete } =
    saved === undefined ? findSites([], flags) : { sites: saved.flatMap(readList), isComplete: true };
  // The lists of two releases have most of their sites in common, and each is told once.
  const byId = new Map<string, Set<string>>();
  for (const site of sites) byId.set(site.id, (byId.get(site.id) ?? new Set<string>()).add(explanationOf(site)));

  const ids = given.length > 0 ? given : await idsInLog((id) => byId.has(id));
  if (ids.length === 0)
    console.error("assertsite: the log holds no site id. In an error's message one looks like [assertsite:0a1b2c3d].");
  const advice = saved
    ? "Use the list of the release that logged it, and add a --list for each library."
    : "Give the build's -p, --root, --prefix and --adopt, or if the code has changed since, that release's list with --list.";
  for (const id of ids) {
    if (byId.has(id)) console.log([...byId.get(id)!].join("\n"));
    else
      console.error(
        printable(
          `assertsite: unknown id ${clip(id, 80)}: it is not in ${saved?.join(" or ") ?? "the sources"}. ${advice}`,
        ),
      );
  }
  if (ids.length > 0 && ids.every((id) => byId.has(id))) return 0;
  return isComplete ? 1 : 2;
}
