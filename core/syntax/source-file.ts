// A parsed file: its text, its tree, and the positions of its nodes.
import type { Comment, File, Node, Program } from "@babel/types";
import type { SourcePosition, SourceRange } from "../diagnostics/problems.ts";
import { isTypeScript } from "./parse.ts";
import { countBelow, findNodes, withoutParentheses, type Path } from "./tree.ts";

const MODULE_SYNTAX = new Set([
  "ImportDeclaration",
  "ExportAllDeclaration",
  "ExportDefaultDeclaration",
  "ExportNamedDeclaration",
]);

/** Whether a statement makes its file an ES module, even once types are erased. */
export function isModuleSyntax(node: Node): boolean {
  const { importKind, exportKind } = node as { importKind?: string; exportKind?: string };
  return MODULE_SYNTAX.has(node.type) && !(importKind ?? exportKind)?.startsWith("type");
}

/**
 * Where the lines start in the text that `positionAt` was last given. This cache never changes a result. Without it, a
 * component with many scripts or warnings would be scanned once for each of them, which takes quadratic time.
 */
let lines: { text: string; starts: number[] } | undefined;

/** The line and column of an offset, for text that has no syntax tree. */
export function positionAt(file: string, text: string, offset: number): SourcePosition {
  if (lines?.text !== text) {
    const ends = Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length);
    lines = { text, starts: [text[0] === "\uFEFF" ? 1 : 0, ...ends] };
  }
  const line = Math.max(1, countBelow(lines.starts, offset + 1));
  return { file, line, column: Math.max(1, offset - lines.starts[line - 1]! + 1) };
}

export function rangeAt(file: string, text: string, start: number, end: number): SourceRange {
  const { line: endLine, column: endColumn } = positionAt(file, text, end);
  return { ...positionAt(file, text, start), endLine, endColumn };
}

/** A stretch of a text. `end` is the offset just after its last character. */
export interface OffsetRange {
  start: number;
  end: number;
}

/** A file's text and tree. */
export class SourceFile {
  readonly root: Path<Program>;
  readonly comments: Comment[];
  /** Whether the file has `import` or `export` statements. Compilers disagree on whether other files are modules. */
  readonly hasModuleSyntax: boolean;
  /** Whether the tree holds a component's scripts, whose top-level statements the framework's compiler rearranges. */
  readonly isComponent: boolean;
  readonly isTypeScript: boolean;
  /** The part of `text` that is searched for names. For a component's script, it leaves out the other scripts. */
  readonly code: string;
  private readonly codeStart: number;
  private readonly wordsFound = new Map<string, boolean>();
  private pureOffsets?: Set<number>;

  constructor(
    /** The path from the project's root, as it appears in `site.file` after any prefix. */
    readonly name: string,
    readonly text: string,
    tree: File,
    component?: { isTypeScript: boolean; start: number; end: number },
  ) {
    this.isComponent = component !== undefined;
    this.isTypeScript = component?.isTypeScript ?? isTypeScript(name);
    this.codeStart = component?.start ?? 0;
    this.code = text.slice(this.codeStart, component?.end);
    this.root = { node: tree.program, key: "program" };
    this.comments = tree.comments ?? [];
    this.hasModuleSyntax =
      tree.program.body.some(isModuleSyntax) || (this.isComponent && !this.code.includes("module.exports"));
  }

  /** The offsets at which `word` appears in the code, in ascending order. */
  offsetsOf(word: string): number[] {
    const offsets: number[] = [];
    const { code, codeStart } = this;
    for (let index = code.indexOf(word); index !== -1; index = code.indexOf(word, index + word.length)) {
      offsets.push(codeStart + index);
    }
    return offsets;
  }

  /** Whether the word appears anywhere in the code. Each word is searched for once. */
  hasWord(word: string): boolean {
    if (!this.wordsFound.has(word)) this.wordsFound.set(word, this.code.includes(word));
    return this.wordsFound.get(word)!;
  }

  /** Where a node starts. */
  positionOf(node: Node): SourcePosition {
    return this.fromParser(node.loc!.start);
  }

  rangeOf(node: Node): SourceRange {
    const { line: endLine, column: endColumn } = this.fromParser(node.loc!.end);
    return { ...this.positionOf(node), endLine, endColumn };
  }

  /** The parser counts columns from 0, and counts a byte-order mark. An editor does neither. */
  private fromParser({ line, column }: { line: number; column: number }): SourcePosition {
    return { file: this.name, line, column: line === 1 && this.text[0] === "\uFEFF" ? column : column + 1 };
  }

  /** An expression as written, without parentheses around it, and with `\n` for each line end. */
  textOf(path: Path): string {
    const node = withoutParentheses(path.node);
    const start = node.start!;
    const text = this.text.slice(start, node.end!);
    const isString = ({ type }: Node): boolean => type === "StringLiteral" || type === "TemplateElement";
    return text.replace(/\r\n?|[\u2028\u2029]/g, (lineEnd, offset: number) => {
      // Inside a string, U+2028 and U+2029 are ordinary characters.
      const isStringContent = lineEnd[0] !== "\r" && findNodes(path, [start + offset], isString).length > 0;
      return isStringContent ? lineEnd : "\n";
    });
  }

  /** Whether a `@__PURE__` comment comes directly before the node, or before parentheses around it. */
  isMarkedPure(node: Node): boolean {
    this.pureOffsets ??= this.findPureOffsets();
    return this.pureOffsets.has(node.start!);
  }

  /** Every offset from the end of a `@__PURE__` comment to the first character that is not white space or `(`. */
  private findPureOffsets(): Set<number> {
    const offsets = new Set<number>();
    for (const comment of this.comments.filter(({ value }) => /^\*?\s*[@#]__PURE__\s*$/.test(value))) {
      let offset = comment.end!;
      offsets.add(offset);
      while (/[\s(]/.test(this.text[offset] ?? "")) offsets.add(++offset);
    }
    return offsets;
  }
}
