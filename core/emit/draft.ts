// The changes to one file while they are being collected. Several passes may change the same node, and the draft
// combines their changes into the one edit that a plan allows.
import type { Node } from "@babel/types";
import { targetOf, type Code, type Edit, type Expression, type Statement } from "../plan.ts";
import { continuesChain, followsOpenStatement } from "../syntax/position.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { isListedStatement, siblings, stringValue, type Path } from "../syntax/tree.ts";
import { block, evaluate, member, name, original, returning, UNDEFINED } from "./code.ts";
import { isCoverageHint, LeadingComments } from "./comments.ts";

interface NodeChange {
  path: Path;
  /** `null` removes the node. */
  replacement?: Code | null;
  /** Innermost first. */
  wrappers: ((code: never) => Code)[];
  span?: Edit["span"];
  before?: Statement[];
}

/** A prefix for new names. It appears nowhere in the file, so no new name can clash with one of the user's. */
function unusedPrefix({ code }: SourceFile): string {
  // Jest lets the factory of a `jest.mock` use an outer variable only if its name starts with "mock".
  // Svelte reserves the names that start with `$`.
  let prefix = /\bjest\s*\.\s*mock\b/.test(code) ? "mock$" : "_$";
  while (code.includes(prefix)) prefix += "$";
  return prefix;
}

export class Draft {
  /** The variable that holds the runtime, once some code has asked for it. */
  runtimeName?: string;
  /** The functions of the runtime that the file calls once when it loads, with their arguments. */
  readonly setupCalls = new Map<string, Expression[]>();
  /** The variables that the file declares when it loads, with their values. */
  readonly moduleVariables = new Map<string, Expression>();
  private readonly changes = new Map<Node, NodeChange>();
  private readonly goneNodes = new Set<Node>();
  private readonly prefix: string;
  private readonly comments: LeadingComments;
  private freshNameCount = 0;

  constructor(readonly file: SourceFile) {
    this.prefix = unusedPrefix(file);
    this.comments = new LeadingComments(file);
  }

  /** A name that is unique in the file, such as `_$v1`. */
  freshName(): string {
    return `${this.prefix}v${++this.freshNameCount}`;
  }

  /** A name such as `_$1`, which is the same for the same ending. Every function may declare it for itself. */
  localName(ending: number | string): string {
    return this.prefix + ending;
  }

  /** The module `runtime/internal.ts`. Asking for it makes the file import it. */
  useRuntime(): Expression {
    return name((this.runtimeName ??= `${this.prefix}assertsite`));
  }

  replace(path: Path, code: Code): void {
    this.changeOf(path).replacement = code;
  }

  /** Puts code around a node, or around its replacement. A later wrapper goes around an earlier one. */
  wrap<Inner extends Code = Expression>(path: Path, wrapper: (code: Inner) => Code): void {
    this.changeOf(path).wrappers.push(wrapper);
  }

  /** Inserts statements before a statement in a list. A later call inserts before an earlier one. */
  insertBefore(statement: Path, statements: Statement[]): void {
    (this.changeOf(statement).before ??= []).unshift(...statements);
  }

  /** Takes a node out of its list. */
  remove(path: Path, span?: Edit["span"]): void {
    Object.assign(this.changeOf(path), { replacement: null, span });
    this.markGone(path);
  }

  /** Removes a statement, and leaves a placeholder where the code around it would otherwise change its meaning. */
  removeStatement(statement: Path): void {
    const placeholder = this.placeholderFor(statement);
    if (!placeholder) return this.remove(statement);
    this.replace(statement, placeholder);
    this.markGone(statement);
  }

  /** Records that a node is left out by a change to one of its ancestors. */
  markGone(path: Path): void {
    this.goneNodes.add(path.node);
  }

  /** Whether the node, or one of its ancestors, is no longer in the program. */
  isGone(path: Path | undefined): boolean {
    for (let current = path; current; current = current.parent) if (this.goneNodes.has(current.node)) return true;
    return false;
  }

  toEdits(): Edit[] {
    const edits: Edit[] = [];
    for (const { path, replacement, wrappers, span, before } of this.changes.values()) {
      if (this.isGone(path.parent)) continue;
      const edit: Edit = { target: targetOf(path.node), span, before, needsSemicolon: this.needsSemicolon(path) };
      if (replacement !== null) {
        edit.code = wrappers.reduce((code, wrapper) => wrapper(code as never), replacement ?? original(path));
        if (continuesChain(path)) edit.code = this.asOptionalChain(edit.code as Expression);
      }
      edits.push(Object.assign(edit, this.commentHandling(path, edit)));
    }
    return edits.sort((a, b) => a.target.start - b.target.start);
  }

  private placeholderFor(statement: Path): Statement | undefined {
    const { node, parent } = statement;
    // TypeScript emits nothing for an empty namespace, so the program would lose the namespace's object.
    if (parent!.node.type === "TSModuleBlock" && node.type !== "TSImportEqualsDeclaration") return evaluate(UNDEFINED);
    if (!isListedStatement(statement)) return { kind: "empty" };
    // A string in the next statement could become a directive, and a @__PURE__ comment would pass to the next call.
    const next = siblings(statement)[statement.index! + 1];
    const isBeforeString = next?.type === "ExpressionStatement" && stringValue(next.expression) !== undefined;
    return isBeforeString || this.file.isMarkedPure(node) ? { kind: "empty" } : undefined;
  }

  /**
   * In `lib?.check(x).name`, the `.name` is part of an optional chain, and is only valid after a `?.`. So the code that
   * replaces the start of the chain is passed through one: `((...args) => args[0])?.(value).name`.
   */
  private asOptionalChain(value: Expression): Expression {
    const rest = this.freshName();
    const identity: Expression = { kind: "arrow", rest, body: block(returning(member(name(rest), 0))) };
    return { kind: "call", callee: identity, args: [value], optional: true };
  }

  private commentHandling({ node, parent }: Path, { target, code, before, needsSemicolon }: Edit): Partial<Edit> {
    if (!code) return {};
    const { comments, start: commentsStart } = this.comments.of(node);
    if (comments.length === 0) return {};
    if (before || needsSemicolon) return { commentsStart };
    // A comment is about the outermost node that starts after it.
    const isAboutThisNode = target.role === "expression" && parent!.node.start !== node.start;
    return isAboutThisNode && comments.some(isCoverageHint) ? { commentsStart, takesComments: true } : {};
  }

  /** Whether new code at this node starts a statement, and could be read as a continuation of the previous one. */
  private needsSemicolon(path: Path): boolean {
    let current = path;
    while (!isListedStatement(current) && current.parent && current.parent.node.start === path.node.start) {
      current = current.parent;
      // Of the edits that start at one offset, the outermost adds the semicolon.
      if (this.changes.has(current.node)) return false;
    }
    return followsOpenStatement(current, this.file.text);
  }

  private changeOf(path: Path): NodeChange {
    if (!this.changes.has(path.node)) this.changes.set(path.node, { path, wrappers: [] });
    return this.changes.get(path.node)!;
  }
}
