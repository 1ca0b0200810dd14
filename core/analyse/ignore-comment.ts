// Reads the ignore comment, which silences a diagnostic or leaves an `x!` unchecked. A reason may follow ` -- `.
//
//     // assertsite-ignore side-effect -- the queue is only a cache
//     assert(queue.shift());
//
//     const size = /* assertsite-ignore x! */ sizes.get(key)!;
import type { Comment, Node } from "@babel/types";
import type { Warning } from "../diagnostics/problems.ts";
import { positionAt, type SourceFile } from "../syntax/source-file.ts";
import { CommentTargets } from "./comment-targets.ts";

export const IGNORE = "assertsite-ignore";

const IGNORE_COMMENT = new RegExp(`^[\\s*/]*${IGNORE}\\s+(.*?)(\\s--(\\s|$)|$)`, "s");

/** The diagnostic codes, or `x!`, that a comment lists. They are separated by commas or spaces. */
const ignoredBy = ({ value }: Comment): string[] => IGNORE_COMMENT.exec(value)?.[1]!.split(/[\s,]+/) ?? [];

export class IgnoreComments {
  private readonly targetsByName = new Map<string, CommentTargets>();
  /** The line and column of each offset that a block comment applies to, by name. A warning has no offset. */
  private readonly positionsByName = new Map<string, Set<string>>();

  constructor(file: SourceFile) {
    for (const name of new Set(file.code.includes(IGNORE) ? file.comments.flatMap(ignoredBy) : [])) {
      const targets = new CommentTargets(file, (comment) => ignoredBy(comment).includes(name));
      const positions = [...targets.offsets].map((offset) => positionAt(file.name, file.text, offset));
      this.targetsByName.set(name, targets);
      this.positionsByName.set(name, new Set(positions.map(({ line, column }) => `${line}:${column}`)));
    }
  }

  /** `name` is a diagnostic's code, or `x!`. */
  ignores(name: string, node: Node): boolean {
    const targets = this.targetsByName.get(name);
    if (!targets) return false;
    // A comment directly before the `!` singles out one `x!` among several that start at the same place.
    return targets.appliesTo(node) || (node.type === "TSNonNullExpression" && targets.offsets.has(node.end! - 1));
  }

  silences({ code, line, column }: Warning): boolean {
    return Boolean(
      this.targetsByName.get(code)?.lines.has(line) || this.positionsByName.get(code)?.has(`${line}:${column}`),
    );
  }
}
