// Finds the code that a comment is about. The parser does not attach comments to nodes, so this works on the text.
import type { Comment } from "@babel/types";
import type { SourceFile } from "./source-file.ts";

/**
 * The offsets at which the node that directly follows a comment may start. White space and other comments are skipped.
 * If `((a))` follows the comment, there are three: one for each opening parenthesis, and one for `a`.
 */
export function nodeStartsAfter(comment: Pick<Comment, "end">, { text }: SourceFile): number[] {
  const starts = [skipTrivia(text, comment.end!)];
  while (text[starts.at(-1)!] === "(") starts.push(skipTrivia(text, starts.at(-1)! + 1));
  return starts;
}

/** The first offset, from `offset` on, that is not in white space or in a comment. */
function skipTrivia(text: string, offset: number): number {
  const trivia = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y;
  trivia.lastIndex = offset;
  trivia.test(text);
  return trivia.lastIndex;
}
