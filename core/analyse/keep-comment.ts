import type { Comment, Node } from "@babel/types";
import { nodeStartsAfter } from "../syntax/comments.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { hasOffset, findNodes, type Path } from "../syntax/tree.ts";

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
      if (isKeepComment(comment)) for (const offset of nodeStartsAfter(comment, file)) marks.starts.add(offset);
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

/** The code after each keep comment that marks no site: a function that wraps checks, or a call of one. */
export function keptWrappers(sites: { path: Path }[], file: SourceFile): Path[] {
  const starts = file.comments.filter(isKeepComment).flatMap((comment) => nodeStartsAfter(comment, file));
  if (starts.length === 0) return [];
  const kept = sites.filter(({ path }) => hasKeepComment(path.node, file));
  const lines = new Set(kept.map(({ path }) => path.node.loc!.start.line));
  const isMarked = (node: Node): boolean =>
    node.type !== "Program" &&
    hasOffset(starts, node.start!, node.start! + 1) &&
    hasKeepComment(node, file) &&
    !lines.has(node.loc!.start.line);
  return findNodes(
    file.root,
    starts.sort((a, b) => a - b),
    isMarked,
  );
}
