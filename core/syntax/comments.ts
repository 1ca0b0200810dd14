import type { Comment } from "@babel/types";
import type { SourceFile } from "./source-file.ts";

/** The offsets at which a node that stands directly after `comment` may start: past other comments and any `(`. */
export function nodeStartsAfter(comment: Comment, { text }: SourceFile): number[] {
  const gap = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y;
  const starts: number[] = [];
  for (let at = comment.end!; starts.length === 0 || text[at - 1] === "("; at = gap.lastIndex + 1) {
    gap.lastIndex = at;
    gap.test(text);
    starts.push(gap.lastIndex);
  }
  return starts;
}
