// What `assertsite audit --fix` writes into the user's source.
import type { Analysis } from "../analyse/analyse.ts";
import { KEEP } from "../analyse/keep-comment.ts";
import { isResultUsed } from "../syntax/position.ts";
import type { CallSite } from "../analyse/call-sites.ts";
import { renameCalls, type TextEdit } from "./rename-calls.ts";
import type { AuditedCall } from "./audited-sites.ts";

export type { TextEdit };

/** What the tests need of a site: that it throws, or that its argument is evaluated. */
export type Need = "throw" | "work";

export interface Fixes {
  edits: TextEdit[];
  /** By key, what was done to each site that could be fixed. */
  done: Map<string, string>;
}

/** Comments that speak of the next line, and would lose it to ours. */
const FOR_NEXT_LINE = /(\/\/|\/\*).*(next-line|@ts-(ignore|expect-error)|[ -]ignore\b|\$Flow)/;

function keepComment({ path }: CallSite, text: string, isAloneOnLine: boolean): TextEdit {
  const start = path.node.start!;
  const before = text.slice(Math.max(0, start - 1000), start);
  const [, previousLine = "", lineEnd, indent] = /^(.*)(\r\n|\n|\r)([ \t]*)(?![^])/m.exec(before) ?? [];
  const hasLine = lineEnd !== undefined && isAloneOnLine && !FOR_NEXT_LINE.test(previousLine);
  return { start, end: start, text: hasLine ? `// ${KEEP}${lineEnd}${indent}` : `/* ${KEEP} */ ` };
}

/** The function of ours that is for this need, where the call can become that with no other change. */
function successorOf({ check, path }: CallSite, need: Need): string | undefined {
  const isUsed = isResultUsed(path);
  if (check.kind === "assert") return need === "throw" ? "invariant" : isUsed ? undefined : "verify";
  return check.kind === "verify" && need === "throw" && !isUsed ? "invariant" : undefined;
}

export function fixCalls(analysis: Analysis, audited: AuditedCall[], needs: Map<string, Need>): Fixes {
  const needed = audited.filter(({ site }) => site.isRemoved && needs.has(site.key));
  const successors = new Map<CallSite, string>();
  for (const { call, site } of needed) {
    const successor = successorOf(call, needs.get(site.key)!);
    if (successor) successors.set(call, successor);
  }
  const { edits, renamed } = renameCalls(analysis, successors);

  const done = new Map<string, string>();
  for (const { call, site } of needed) {
    const { kind } = call.check;
    if (renamed.has(call)) done.set(site.key, `changed to ${successors.get(call)}`);
    else if (kind !== "verify" && kind !== "defined") {
      const isAloneOnLine = audited.every((other) => other.call === call || other.call.site.line !== call.site.line);
      edits.push(keepComment(call, analysis.file.text, isAloneOnLine));
      done.set(site.key, "added the keep comment");
    }
  }
  return { edits, done };
}
