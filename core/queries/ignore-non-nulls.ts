// Works out the edits that `assertsite run --fix` makes to the user's source: an ignore comment for each `x!` that failed.
//
// It is always a block comment. A line comment would silence the whole line, would become text in JSX or in a template
// literal, and would move the lines below it.
import type { Node } from "@babel/types";
import type { Input } from "../analyse/analyse-input.ts";
import type { CallSite } from "../analyse/call-sites.ts";
import { IGNORE } from "../analyse/ignore-comment.ts";
import { NON_NULL } from "../settings/checks.ts";
import type { Settings } from "../settings/settings.ts";
import { nodeStartsAfter } from "../syntax/comments.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { queryFile, withNonNulls } from "./query-file.ts";
import { insertAt, type TextEdit } from "./rename-calls.ts";

const COMMENT = `/* ${IGNORE} ${NON_NULL} */`;

const assertionOf = ({ args }: CallSite): Node => args[0]!.parent!.node;

/**
 * The comment goes before the expression. If it would apply to another `x!` there too, it goes before the `!` instead.
 * For example, both assertions of `rows.get(id)!.cell!` start at `rows`.
 */
function insertComment(assertion: Node, allAssertions: Node[], file: SourceFile): TextEdit {
  const start = assertion.start!;
  const affectedOffsets = nodeStartsAfter({ end: start }, file);
  const isShared = allAssertions.some((other) => other !== assertion && affectedOffsets.includes(other.start!));
  if (isShared) return insertAt(assertion.end! - 1, ` ${COMMENT}`);
  // Directly after a division sign, the comment's first slash would start a line comment.
  return insertAt(start, `${file.text[start - 1] === "/" ? " " : ""}${COMMENT} `);
}

/** Returns an edit for each `x!` of the file whose id is one of `ids`. */
export function ignoreNonNulls(input: Input, settings: Settings, ids: Set<string>): { id: string; edit: TextEdit }[] {
  return queryFile(input, withNonNulls(settings, true), ({ calls, file }) => {
    const nonNulls = calls.filter(({ check }) => check.family === "non-null");
    const assertions = nonNulls.map(assertionOf);
    return nonNulls
      .filter(({ id }) => ids.has(id))
      .map((call) => ({ id: call.id, edit: insertComment(assertionOf(call), assertions, file) }));
  }).sites;
}
