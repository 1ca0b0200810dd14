// Finds the code that a directive comment, such as `assertsite-keep`, applies to. A line comment applies to everything
// that starts on the next line. A block comment applies to what directly follows it.
import type { Comment, Node } from "@babel/types";
import { nodeStartsAfter } from "../syntax/comments.ts";
import type { SourceFile } from "../syntax/source-file.ts";

const isFirstOnLine = ({ start, loc }: Comment, { text }: SourceFile): boolean =>
  text.slice(start! - loc!.start.column, start).trim() === "";

export class CommentTargets {
  /** The lines that a line comment applies to. */
  readonly lines = new Set<number>();
  /** The offsets that a block comment applies to. */
  readonly offsets = new Set<number>();

  constructor(file: SourceFile, isDirective: (comment: Comment) => boolean) {
    for (const comment of file.comments) {
      const { start, end } = comment.loc!;
      if (comment.type === "CommentBlock") {
        if (isDirective(comment)) for (const offset of nodeStartsAfter(comment, file)) this.offsets.add(offset);
      } else if (isDirective(comment) || (this.lines.has(start.line) && isFirstOnLine(comment, file))) {
        // Other line comments may come between the directive and the code, such as `eslint-disable-next-line`.
        this.lines.add(end.line + 1);
      }
    }
  }

  appliesTo(node: Node): boolean {
    return this.lines.has(node.loc!.start.line) || this.offsets.has(node.start!);
  }
}
