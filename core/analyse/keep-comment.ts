// Finds the code that has the keep comment, which stops a release build from removing a check. It has two forms:
//
//     // assertsite-keep
//     assert(isAllowed);
//
//     /* assertsite-keep */ assert(isAllowed);
import type { Comment, Node } from "@babel/types";
import { nodeStartsAfter } from "../syntax/comments.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { findNodes, hasOffset, type Path } from "../syntax/tree.ts";
import { CommentTargets } from "./comment-targets.ts";

export const KEEP = "assertsite-keep";

/** A reason may follow the word. */
const KEEP_COMMENT = new RegExp(`^[\\s*/]*${KEEP}(?![\\w-])`);

export const isKeepComment = ({ value }: Comment): boolean => KEEP_COMMENT.test(value);

export class KeepComments extends CommentTargets {
  constructor(private readonly file: SourceFile) {
    super(file, isKeepComment);
  }

  /** The code after each keep comment that applies to none of `checks`: a function that wraps checks, or a call of one. */
  keptWrappers(checks: { path: Path }[]): Path[] {
    const { file } = this;
    const starts = file.comments.filter(isKeepComment).flatMap((comment) => nodeStartsAfter(comment, file));
    if (starts.length === 0) return [];
    starts.sort((a, b) => a - b);
    const keptChecks = checks.filter(({ path }) => this.appliesTo(path.node));
    const linesOfKeptChecks = new Set(keptChecks.map(({ path }) => path.node.loc!.start.line));
    const isKeptWrapper = (node: Node): boolean =>
      node.type !== "Program" &&
      hasOffset(starts, node.start!, node.start! + 1) &&
      this.appliesTo(node) &&
      !linesOfKeptChecks.has(node.loc!.start.line);
    return findNodes(file.root, starts, isKeptWrapper);
  }
}
