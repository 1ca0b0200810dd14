// A comment may tell another tool about the code after it, so an edit must not come between the two.
import type { Comment, Node } from "@babel/types";
import type { SourceFile } from "../syntax/source-file.ts";

export const isCoverageHint = ({ value }: Comment): boolean =>
  /^\W*(istanbul|[cv]8|node:coverage)\s+ignore\s+(next|if|else)\b/.test(value);

export class Comments {
  private byEnd?: Map<number, Comment>;

  constructor(private readonly file: SourceFile) {}

  /** The comments between a node and the token before it, and where that token ends. */
  before(node: Node): { comments: Comment[]; start: number } {
    this.byEnd ??= new Map(this.file.comments.map((comment) => [comment.end!, comment]));
    const comments: Comment[] = [];
    const isFirst = node.start === this.file.root.node.body[0]!.start;
    for (let start = node.start!; ;) {
      const comment = this.byEnd.get(start);
      // The other comments that open a file are about the file, and stay above all that is new.
      if (comment && isFirst)
        return isCoverageHint(comment) ? { comments: [comment], start: comment.start! } : { comments, start };
      if (comment) comments.push(comment);
      else if (!/\s/.test(this.file.text[start - 1] ?? "")) return { comments, start };
      start = comment ? comment.start! : start - 1;
    }
  }
}
