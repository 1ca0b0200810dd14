import type { Node } from "@babel/types";
import { continuesChain, followsOpenStatement } from "../analysis/position.ts";
import type { Call } from "../analysis/sites.ts";
import type { Code, Edit, Expression, Statement } from "../plan.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { child, isListedStatement, siblings, stringValue, type Path } from "../syntax/tree.ts";
import { block, evaluate, member, name, original, returning, targetOf, UNDEFINED } from "./code.ts";
import { Comments, isCoverageHint } from "./comments.ts";

interface Change {
  path: Path;
  /** `null` removes the node. */
  replacement?: Code | null;
  wrappers: ((code: never) => Code)[];
  span?: Edit["span"];
  before?: Statement[];
}

/** Collects the changes to one file, in any order, and turns them into one edit for each node. */
export class Draft {
  /** The variable that holds the runtime, once some code needs it. */
  runtimeName?: string;
  redacted: ReadonlySet<Node> = new Set();
  /** What the file tells the runtime when it loads, by the function that it calls. */
  readonly announcements = new Map<string, Expression[]>();
  private readonly changes = new Map<Node, Change>();
  private readonly dropped = new Set<Node>();
  private readonly prefix: string;
  private readonly comments: Comments;
  private count = 0;

  constructor(readonly file: SourceFile) {
    // The factory of a `jest.mock` may use an outer variable only if its name starts with "mock".
    let prefix = /\bjest\s*\.\s*mock\b/.test(file.code) ? "mock$" : "_$";
    // No name may start with `$`, which Svelte keeps for itself.
    while (file.code.includes(prefix)) prefix += "$";
    this.prefix = prefix;
    this.comments = new Comments(file);
  }

  /** A name that the file does not use. */
  freshName(): string {
    return `${this.prefix}v${++this.count}`;
  }

  /** Another such name, which each function may declare for itself. */
  localName(number: number): string {
    return this.prefix + number;
  }

  /** `runtime/internal.ts` */
  get runtime(): Expression {
    return name((this.runtimeName ??= `${this.prefix}assertsite`));
  }

  /** A call of a function in `runtime/internal.ts`, on behalf of the user's call. */
  callRuntime(from: Call, method: string, args: Expression[]): Expression {
    return { kind: "call", callee: member(this.runtime, method), args, origin: targetOf(from.path.node) };
  }

  replace(path: Path, code: Code): void {
    this.changeOf(path).replacement = code;
  }

  /** Notes that a call's callee and all its arguments but `kept` are no longer in the program. */
  dropRest({ path, args }: Call, kept: Path[], keepsCallee = false): void {
    if (!keepsCallee) this.drop(child(path, "callee"));
    for (const argument of args) if (!kept.includes(argument)) this.drop(argument);
  }

  replaceCall(call: Call, code: Expression, kept: Path[]): void {
    this.dropRest(call, kept);
    this.replace(call.path, code);
  }

  /** Puts code around a node, or around what replaces it. Later wrappers go around earlier ones. */
  wrap<Inner extends Code = Expression>(path: Path, wrapper: (code: Inner) => Code): void {
    this.changeOf(path).wrappers.push(wrapper);
  }

  /** Puts statements before one that stands in a list. Later ones go before earlier ones. */
  putBefore(statement: Path, statements: Statement[]): void {
    (this.changeOf(statement).before ??= []).unshift(...statements);
  }

  /** Takes a node out of its list. */
  remove(path: Path, span?: Edit["span"]): void {
    Object.assign(this.changeOf(path), { replacement: null, span });
    this.drop(path);
  }

  removeStatement(statement: Path): void {
    // TypeScript emits nothing for a namespace that is empty, so the program would lose the namespace's object.
    if (statement.parent!.node.type === "TSModuleBlock" && statement.node.type !== "TSImportEqualsDeclaration") {
      this.replace(statement, evaluate(UNDEFINED));
      return this.drop(statement);
    }
    const next = isListedStatement(statement) ? siblings(statement)[statement.index! + 1] : undefined;
    // Without a `;` in its place, a string after it could become a directive, and its @__PURE__ would pass to the next call.
    const isBeforeString = next?.type === "ExpressionStatement" && stringValue(next.expression) !== undefined;
    if (isListedStatement(statement) && !isBeforeString && !this.file.isMarkedPure(statement.node))
      return this.remove(statement);
    this.replace(statement, { kind: "empty" });
    this.drop(statement);
  }

  drop(path: Path): void {
    this.dropped.add(path.node);
  }

  /** Whether the node, or one around it, is no longer in the program. */
  isGone(path: Path | undefined): boolean {
    for (let at = path; at; at = at.parent) if (this.dropped.has(at.node)) return true;
    return false;
  }

  edits(): Edit[] {
    const edits: Edit[] = [];
    for (const { path, replacement, wrappers, span, before } of this.changes.values()) {
      if (this.isGone(path.parent)) continue;
      const edit: Edit = { target: targetOf(path.node), span, before, needsSemicolon: this.opensStatement(path) };
      if (replacement !== null) {
        edit.code = wrappers.reduce((code, wrapper) => wrapper(code as never), replacement ?? original(path));
        if (continuesChain(path)) edit.code = this.chained(edit.code as Expression);
      }
      edits.push(Object.assign(edit, this.commentsOf(path, edit)));
    }
    return edits.sort((a, b) => a.target.start - b.target.start);
  }

  /** The rest of an optional chain needs a `?.` before it, so what replaces its head is given one. */
  private chained(value: Expression): Expression {
    const rest = this.freshName();
    const identity: Expression = { kind: "arrow", rest, body: block(returning(member(name(rest), 0))) };
    return { kind: "call", callee: identity, args: [value], optional: true };
  }

  private commentsOf({ node, parent }: Path, { target, code, before, needsSemicolon }: Edit): Partial<Edit> {
    if (!code) return {};
    const { comments, start: lead } = this.comments.before(node);
    if (comments.length === 0) return {};
    if (before || needsSemicolon) return { lead };
    // A comment is about the outermost node that starts after it.
    const isOwn = target.role === "expression" && parent!.node.start !== node.start;
    return isOwn && comments.some(isCoverageHint) ? { lead, takesComments: true } : {};
  }

  private opensStatement(path: Path): boolean {
    let at = path;
    while (!isListedStatement(at) && at.parent && at.parent.node.start === path.node.start) {
      at = at.parent;
      // The outermost edit brings the semicolon.
      if (this.changes.has(at.node)) return false;
    }
    return followsOpenStatement(at, this.file.text);
  }

  private changeOf(path: Path): Change {
    if (!this.changes.has(path.node)) this.changes.set(path.node, { path, wrappers: [] });
    return this.changes.get(path.node)!;
  }
}
