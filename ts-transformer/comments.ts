// Keeps comments in place when statements are removed or inserted. TypeScript prints a comment with the node that
// follows it, so removing an import would also remove a licence comment above it.
import type TS from "typescript";
import type { TypeScript } from "./build.ts";

const hasBlankLine = (gap: string): boolean => /(\r\n|[\n\u2028\u2029]|\r(?!\n))\s*[\r\n\u2028\u2029]/.test(gap);

/**
 * The comments before a statement, except for a header. A header is the comments at the start of a file or function
 * that are followed by a blank line, and TypeScript prints those in any case.
 */
function commentsBefore(ts: TypeScript, statement: TS.Node, file: TS.SourceFile): TS.CommentRange[] {
  const comments = ts.getLeadingCommentRanges(file.text, statement.pos) ?? [];
  const { parent } = statement;
  const isFirst =
    statement.pos === 0 ||
    (parent && ts.isBlock(parent) && ts.isFunctionLike(parent.parent) && parent.statements[0] === statement);
  const lastHeaderIndex = comments.findIndex(({ end }, index) => {
    return isFirst && hasBlankLine(file.text.slice(end, comments[index + 1]?.pos ?? statement.getStart(file)));
  });
  return comments.slice(lastHeaderIndex + 1);
}

function addLeadingComments(ts: TypeScript, node: TS.Node, comments: TS.CommentRange[], file: TS.SourceFile): void {
  for (const { kind, pos, end, hasTrailingNewLine } of comments) {
    const text = file.text.slice(pos + 2, kind === ts.SyntaxKind.MultiLineCommentTrivia ? end - 2 : end);
    ts.addSyntheticLeadingComment(node, kind, text, hasTrailingNewLine);
  }
}

/**
 * Creates a statement that prints only the comments before `statement`, up to `offset`. Returns none if there are none.
 */
export function commentsOnlyStatement(
  ts: TypeScript,
  statement: TS.Node,
  file: TS.SourceFile,
  offset = Infinity,
): TS.Statement[] {
  const comments = commentsBefore(ts, statement, file).filter(({ end }) => end <= offset);
  if (comments.length === 0) return [];
  const holder = ts.factory.createNotEmittedStatement(ts.factory.createEmptyStatement());
  addLeadingComments(ts, holder, comments, file);
  return [holder];
}

/** Makes `updated` print only those of the comments before `statement` that end after `offset`. */
export function keepCommentsAfter(
  ts: TypeScript,
  updated: TS.Node,
  statement: TS.Node,
  file: TS.SourceFile,
  offset: number,
): void {
  // With the statement's own range, the flag also applies to its first token, which would otherwise print the comments
  // again.
  ts.setEmitFlags(ts.setCommentRange(updated, statement), ts.EmitFlags.NoLeadingComments);
  addLeadingComments(
    ts,
    updated,
    commentsBefore(ts, statement, file).filter(({ end }) => end > offset),
    file,
  );
}
