// `assertsite audit --fix`: edits the sources so that a release build keeps what the tests need.
import { fixFile, type Need } from "../../core/queries/audit.ts";
import { inputsOf } from "../../text/transform.ts";
import { editSource, type ObstacleWording } from "../edit-source.ts";
import type { JudgedSite } from "./judged-sites.ts";
import type { AuditedSource } from "./sources.ts";

/** What `--fix` did about a site, or why it did nothing. */
export interface FixResult {
  isFixed: boolean;
  note: string;
}

const OBSTACLES: ObstacleWording = {
  writtenMeanwhile: "this file was written during the audit",
  cannotBeRead: "the file cannot be read",
  cannotBeWritten: "the file cannot be written",
};

const notFixed = (reason: string): FixResult => ({ isFixed: false, note: `not fixed, because ${reason}` });

/** Edits the sources, and returns a result for each needed site, by key. `startTime` is when the audit began. */
export function fixSources(sources: AuditedSource[], sites: JudgedSite[], startTime: number): Map<string, FixResult> {
  const needs = new Map<string, Need>();
  const results = new Map<string, FixResult>();
  for (const { key, need } of sites) {
    if (!need) continue;
    needs.set(key, need);
    results.set(key, notFixed("it is not in the sources that `list` finds. Fix the call in its source"));
  }

  for (const source of sources) {
    const neededKeys = source.sites.map(({ key }) => key).filter((key) => needs.has(key));
    if (neededKeys.length === 0) continue;
    const resultFor = fixSource(source, needs, startTime);
    for (const key of neededKeys) results.set(key, resultFor(key));
  }
  return results;
}

/** Edits one file, and returns a function that gives the result for each of its needed sites. */
function fixSource(source: AuditedSource, needs: Map<string, Need>, startTime: number): (key: string) => FixResult {
  const result = editSource(source, startTime, OBSTACLES, (text) => {
    const fixes = inputsOf(source.path, text).map((input) => fixFile(input, source.settings, needs));
    return { edits: fixes.flatMap(({ edits }) => edits), notes: new Map(fixes.flatMap(({ done }) => [...done])) };
  });
  if ("obstacle" in result) return () => notFixed(result.obstacle);
  return (key) => {
    const note = result.notes.get(key);
    return note ? { isFixed: true, note } : notFixed("its value is used. Check the value with invariant first");
  };
}
