// Finds the comments that belong to a node. A comment may be a directive for another tool, such as
// `/* v8 ignore next */`, so no new code may come between it and the code that follows it.
import type { Comment, Node } from "@babel/types";
import type { SourceFile } from "../syntax/source-file.ts";

export const isCoverageHint = ({ value }: Comment): boolean =>
  /^\W*(istanbul|[cv]8|node:coverage)\s+ignore\s+(next|if|else)\b/.test(value);

export class LeadingComments {
  private byEnd?: Map<number, Comment>;

  constructor(private readonly file: SourceFile) {}

  /** The comments between a node and the token before it, and the offset at which that token ends. */
  of(node: Node): { comments: Comment[]; start: number } {
    this.byEnd ??= new Map(this.file.comments.map((comment) => [comment.end!, comment]));
    const comments: Comment[] = [];
    const opensFile = node.start === this.file.root.node.body[0]!.start;
    for (let start = node.start!; ;) {
      const comment = this.byEnd.get(start);
      // The comments at the top of a file are about the file, and stay above new code. Only a hint is about the node.
      if (comment && opensFile) {
        return isCoverageHint(comment) ? { comments: [comment], start: comment.start! } : { comments, start };
      }
      if (comment) comments.push(comment);
      else if (!/\s/.test(this.file.text[start - 1] ?? "")) return { comments, start };
      start = comment ? comment.start! : start - 1;
    }
  }
}
