// TypeScript prints a comment with the node after it, so removing an import would take a licence with it.
import type TS from "typescript";
import type { TypeScript } from "./build.ts";

const hasBlankLine = (gap: string): boolean => /(\r\n|[\n\u2028\u2029]|\r(?!\n))\s*[\r\n\u2028\u2029]/.test(gap);

/** The comments before a statement, less those that TypeScript prints by itself as the head of the file or block. */
function commentsBefore(ts: TypeScript, statement: TS.Node, file: TS.SourceFile): TS.CommentRange[] {
  const comments = ts.getLeadingCommentRanges(file.text, statement.pos) ?? [];
  const { parent } = statement;
  const isFirst =
    statement.pos === 0 ||
    (parent && ts.isBlock(parent) && ts.isFunctionLike(parent.parent) && parent.statements[0] === statement);
  const headEnd = comments.findIndex(({ end }, index) => {
    return isFirst && hasBlankLine(file.text.slice(end, comments[index + 1]?.pos ?? statement.getStart(file)));
  });
  return comments.slice(headEnd + 1);
}

function attach(ts: TypeScript, node: TS.Node, comments: TS.CommentRange[], file: TS.SourceFile): void {
  for (const { kind, pos, end, hasTrailingNewLine } of comments) {
    const text = file.text.slice(pos + 2, kind === ts.SyntaxKind.MultiLineCommentTrivia ? end - 2 : end);
    ts.addSyntheticLeadingComment(node, kind, text, hasTrailingNewLine);
  }
}

/** A statement that prints nothing but the comments before `statement` that end by `offset`. */
export function commentsOf(ts: TypeScript, statement: TS.Node, file: TS.SourceFile, offset = Infinity): TS.Statement[] {
  const comments = commentsBefore(ts, statement, file).filter(({ end }) => end <= offset);
  if (comments.length === 0) return [];
  const holder = ts.factory.createNotEmittedStatement(ts.factory.createEmptyStatement());
  attach(ts, holder, comments, file);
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
  // With the statement's own range, the flag holds for its first token too, which would print them again.
  ts.setEmitFlags(ts.setCommentRange(updated, statement), ts.EmitFlags.NoLeadingComments);
  attach(
    ts,
    updated,
    commentsBefore(ts, statement, file).filter(({ end }) => end > offset),
    file,
  );
}
