// Works out the edits that `assertsite audit --fix` makes to the user's source. A check that the tests need becomes
// `invariant` or `verify` if it can, and otherwise gets the keep comment.
import type { Analysis } from "../analyse/analyse.ts";
import type { CallSite } from "../analyse/call-sites.ts";
import { KEEP } from "../analyse/keep-comment.ts";
import { isResultUsed } from "../syntax/position.ts";
import type { AuditedCall } from "./audited-sites.ts";
import { renameCalls, type TextEdit } from "./rename-calls.ts";

/**
 * What the tests need from a site: that it throws (`throw`), or the side effect of its argument (`work`). Users have
 * saved these two values in the output of `audit --json`, so they cannot be renamed.
 */
export type Need = "throw" | "work";

export interface Fixes {
  edits: TextEdit[];
  /** For the key of each site that could be fixed, a description of the fix. */
  done: Map<string, string>;
}

/** A comment that applies to the next line. A keep comment on a line of its own would separate the two. */
const NEXT_LINE_DIRECTIVE = /(\/\/|\/\*).*(next-line|@ts-(ignore|expect-error)|[ -]ignore\b|\$Flow)/;

/** Matches the end of a text if its last line is only indentation. */
const PREVIOUS_LINE_AND_INDENT = /^(?<previousLine>.*)(?<lineEnd>\r\n|\n|\r)(?<indent>[ \t]*)(?![^])/m;

/** A line comment applies to every check on the next line, so it is used only for a check that is alone on its line. */
export function insertKeepComment({ path }: CallSite, text: string, isAloneOnLine: boolean): TextEdit {
  const start = path.node.start!;
  const textBefore = text.slice(Math.max(0, start - 1000), start);
  const { previousLine = "", lineEnd, indent } = PREVIOUS_LINE_AND_INDENT.exec(textBefore)?.groups ?? {};
  const canUseLineComment = lineEnd !== undefined && isAloneOnLine && !NEXT_LINE_DIRECTIVE.test(previousLine);
  return { start, end: start, text: canUseLineComment ? `// ${KEEP}${lineEnd}${indent}` : `/* ${KEEP} */ ` };
}

/** The built-in check that meets the need, if the call can be renamed to it without changing a result that is used. */
export function replacementFor({ check, path }: CallSite, need: Need): "invariant" | "verify" | undefined {
  if (check.kind === "assert" && need === "throw") return "invariant";
  if (isResultUsed(path)) return undefined;
  if (check.kind === "assert") return "verify";
  return check.kind === "verify" && need === "throw" ? "invariant" : undefined;
}

export function fixCalls(analysis: Analysis, audited: AuditedCall[], needs: Map<string, Need>): Fixes {
  const needed = audited.filter(({ site }) => site.isRemoved && needs.has(site.key));
  const replacements = new Map<CallSite, string>();
  for (const { call, site } of needed) {
    const replacement = replacementFor(call, needs.get(site.key)!);
    if (replacement) replacements.set(call, replacement);
  }
  const { edits, renamed } = renameCalls(analysis, replacements);

  const done = new Map<string, string>();
  for (const { call, site } of needed) {
    // The keep comment does not apply to `verify` and `defined`.
    const acceptsKeepComment = call.check.release !== "keep-value";
    if (renamed.has(call)) {
      done.set(site.key, `changed to ${replacements.get(call)}`);
    } else if (acceptsKeepComment) {
      const isAloneOnLine = audited.every((other) => other.call === call || other.call.site.line !== call.site.line);
      edits.push(insertKeepComment(call, analysis.file.text, isAloneOnLine));
      done.set(site.key, "added the keep comment");
    }
  }
  return { edits, done };
}
