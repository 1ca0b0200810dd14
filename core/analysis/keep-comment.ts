import type { Comment, Node } from "@babel/types";
import { startsAfter } from "../syntax/comments.ts";
import type { SourceFile } from "../syntax/source-file.ts";

export const KEEP = "assertsite-keep";

/** A reason may follow the word. */
const KEEP_COMMENT = new RegExp(`^[\\s*/]*${KEEP}(?![\\w-])`);

export const isKeepComment = ({ value }: Comment): boolean => KEEP_COMMENT.test(value);

interface Marks {
  lines: Set<number>;
  starts: Set<number>;
}

const marksByFile = new WeakMap<SourceFile, Marks>();

function findMarks(file: SourceFile): Marks {
  const marks: Marks = { lines: new Set(), starts: new Set() };
  for (const comment of file.comments) {
    const { start, end } = comment.loc!;
    if (comment.type === "CommentBlock") {
      if (isKeepComment(comment)) for (const offset of startsAfter(comment, file)) marks.starts.add(offset);
    } else if (isKeepComment(comment) || (marks.lines.has(start.line) && opensLine(comment, file))) {
      // A linter's comment may want the line before the call too.
      marks.lines.add(end.line + 1);
    }
  }
  return marks;
}

const opensLine = ({ start, loc }: Comment, { text }: SourceFile): boolean =>
  text.slice(start! - loc!.start.column, start).trim() === "";

/** Whether the keep comment stands on the line before a call, or as a block comment directly before it. */
export function hasKeepComment(call: Node, file: SourceFile): boolean {
  let marks = marksByFile.get(file);
  if (!marks) marksByFile.set(file, (marks = findMarks(file)));
  return marks.lines.has(call.loc!.start.line) || marks.starts.has(call.start!);
}
