// Parses a file with Babel's parser. The integration's own syntax settings are not known here, so this file tries each
// likely dialect in turn: with or without JSX, TypeScript or Flow, either kind of decorator, and module or script.
import type { ParseError, ParseResult, ParserOptions, ParserPlugin } from "@babel/parser";
import type { File } from "@babel/types";
import { babelParser } from "../load.ts";
import { TYPESCRIPT_FILE } from "../settings/file-types.ts";
import { repair } from "./repairs.ts";

/** Syntax that some compilers accept, and that Babel's parser needs a plugin for. */
const PROPOSALS: ParserPlugin[] = [
  "decoratorAutoAccessors",
  "deferredImportEvaluation",
  "deprecatedImportAssert",
  "explicitResourceManagement",
  "exportDefaultFrom",
  "sourcePhaseImports",
];

const DECORATORS = ["decorators", "decorators-legacy"] as const;

/**
 * The reason codes of the errors that make a tree unreliable. The parser also reports duplicate names, misplaced
 * modifiers and the like. Those are left to the user's compiler.
 */
const BROKEN_SYNTAX = /^(Missing|UnexpectedToken|Unterminated|Invalid(?!Modifier)|ImportOutsideModule|ImportMeta)/;

/** These errors may mean that another dialect is right. If none is, they are tolerated: TypeScript allows more names. */
const RESERVED_NAME = new Set(["UnexpectedKeyword", "UnexpectedReservedWord"]);

export const isTypeScript = (file: string): boolean => TYPESCRIPT_FILE.test(file);

/** Where a text starts, if it is part of a larger file. */
export type ParseStart = Pick<ParserOptions, "startIndex" | "startLine" | "startColumn">;

/** The ways to parse a file, likeliest first. A build may be set up to allow types in a `.js` file, for example. */
function* dialects(file: string, text: string): Generator<ParserOptions> {
  // JSX slows the parser down, so it is enabled only if the text has something that can end an element.
  const jsx: ParserPlugin[] = text.includes("</") || text.includes("/>") ? ["jsx"] : [];
  const typed: ParserPlugin[][] = jsx.length > 0 ? [["typescript"], ["typescript", "jsx"]] : [["typescript"]];
  if (file.endsWith("x")) typed.reverse();
  const languages: ParserPlugin[][] = isTypeScript(file) ? typed : [jsx, ["jsx", "flow"], ...typed];
  for (const language of languages) {
    for (const decorators of text.includes("@") ? DECORATORS : DECORATORS.slice(0, 1)) {
      for (const sourceType of ["module", "script"] as const) {
        yield { sourceType, plugins: [...language, decorators, ...PROPOSALS] };
      }
    }
  }
}

/** Parses in one dialect. Each time that the parser stops at TypeScript which `repair` knows, this tries again. */
function parseAs(text: string, options: ParserOptions): ParseResult | ParseError {
  let current = text;
  while (true) {
    try {
      const tree = babelParser().parse(current, {
        ...options,
        allowReturnOutsideFunction: true,
        allowNewTargetOutsideFunction: true,
        allowUndeclaredExports: true,
        attachComment: false,
        // TypeScript has a node for parentheses, and a text edit must know where they are.
        createParenthesizedExpressions: true,
        errorRecovery: true,
      });
      return tree.errors?.find(({ reasonCode }) => BROKEN_SYNTAX.test(reasonCode)) ?? tree;
    } catch (thrown) {
      if (!(thrown instanceof SyntaxError)) throw thrown;
      const error = thrown as ParseError;
      const offset = error.loc.index - (options.startIndex ?? 0);
      const repaired = options.plugins!.includes("typescript") ? repair(current, offset) : undefined;
      if (repaired === undefined) return error;
      current = repaired;
    }
  }
}

/** Returns the tree, or the error of the dialect that got furthest. */
export function parse(source: string, file: string, start: ParseStart = {}): File | ParseError {
  // @babel/parser 7.29 rejects a shebang after a byte-order mark. A comment of the same length keeps all offsets.
  const text = source.replace(/^\uFEFF#!/, " //");
  let furthest: ParseError | undefined;
  let tolerable: File | undefined;
  for (const dialect of dialects(file, text)) {
    const result = parseAs(text, { ...dialect, ...start });
    if ("program" in result) {
      if (!result.errors?.some(({ reasonCode }) => RESERVED_NAME.has(reasonCode))) return result as File;
      tolerable ??= result as File;
    } else if (!furthest || (result.loc.index > furthest.loc.index && result.reasonCode !== "ImportOutsideModule")) {
      // "ImportOutsideModule" says only that the dialect was wrong, which would not help the user.
      furthest = result;
    }
  }
  return tolerable ?? furthest!;
}
