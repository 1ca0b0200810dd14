// `assertsite explain`: finds the call sites behind the ids that a release build puts in its error messages.
import { createInterface } from "node:readline";
import { badArgument, unknownId } from "../core/diagnostics/catalogue/commands.ts";
import { InputError, type ListedSite } from "../core/index.ts";
import { clip, placeOf, printable } from "../runtime/report/text.ts";
import { findSites } from "./find-sites.ts";
import type { Flags } from "./flags.ts";
import { printProblems } from "./output.ts";
import { readList } from "./saved-list.ts";

/** An id is eight digits in base 32. An error's message labels it, as in `[assertsite:0a1b2c3d]`. */
const POSSIBLE_ID = /(assertsite:)?\b([0-9a-v]{8})\b/g;

export async function explain(flags: Flags): Promise<number> {
  // A dash means standard input. An id may be pasted with its label and brackets.
  const givenIds = flags.rest.filter((arg) => arg !== "-").map((arg) => arg.replace(/^\[?assertsite:|\]$/g, ""));
  if (givenIds.length === 0 && process.stdin.isTTY) throw new InputError(badArgument.missingIds());

  const lists = flags.values.list as string[] | undefined;
  const { sites, isComplete } = lists ? { sites: lists.flatMap(readList), isComplete: true } : findSites([], flags);
  const explanations = explanationsById(sites);

  const ids = givenIds.length > 0 ? givenIds : await readIdsFromLog((id) => explanations.has(id));
  if (ids.length === 0) printProblems([unknownId.noneInLog()]);
  for (const id of ids) {
    const found = explanations.get(id);
    if (found) console.log([...found].join("\n"));
    else printProblems([lists ? unknownId.inLists(clip(id, 80), lists) : unknownId.inSources(clip(id, 80))]);
  }

  if (ids.length > 0 && ids.every((id) => explanations.has(id))) return 0;
  // The missing site may be in a file that could not be read.
  return isComplete ? 1 : 2;
}

/** The lists of two releases have most of their sites in common, so identical explanations are merged. */
function explanationsById(sites: ListedSite[]): Map<string, Set<string>> {
  const explanations = new Map<string, Set<string>>();
  for (const site of sites) {
    const known = explanations.get(site.id) ?? new Set<string>();
    explanations.set(site.id, known.add(explanationOf(site)));
  }
  return explanations;
}

function explanationOf(site: ListedSite): string {
  const lines = [`${site.id}  ${placeOf(site)}`];
  if (site.expression) lines.push(site.expression);
  if (site.message !== undefined) lines.push(`message: ${site.message}`);
  return printable(lines.join("\n").replaceAll("\n", "\n  "));
}

/** Reads standard input. A word without the label counts only if it is a known id, because "database" looks like one too. */
async function readIdsFromLog(isKnown: (id: string) => boolean): Promise<string[]> {
  const ids = new Set<string>();
  for await (const line of createInterface({ input: process.stdin.setEncoding("latin1") })) {
    // Ids are ASCII, so dropping the zero bytes is enough to read a log in UTF-16 too.
    for (const [, label, id] of line.replaceAll("\0", "").matchAll(POSSIBLE_ID)) {
      if (label || isKnown(id!)) ids.add(id!);
    }
  }
  return [...ids];
}
