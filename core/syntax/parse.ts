import type { ParseError, ParseResult, ParserOptions, ParserPlugin } from "@babel/parser";
import type { File } from "@babel/types";
import { babelParser } from "../load.ts";
import { TYPESCRIPT_FILE } from "../settings/file-types.ts";
import { repair } from "./repairs.ts";

// Loaded at the first parse: the Babel plugin never needs it, nor does a build whose files have no asserts.
const PROPOSALS: ParserPlugin[] = [
  "decoratorAutoAccessors",
  "deferredImportEvaluation",
  "deprecatedImportAssert",
  "explicitResourceManagement",
  "exportDefaultFrom",
  "sourcePhaseImports",
];

const DECORATORS = ["decorators", "decorators-legacy"] as const;

/** The parser also objects to duplicate names, misplaced modifiers and the like. Judging those is the host's job. */
const BROKEN_SYNTAX = /^(Missing|UnexpectedToken|Unterminated|Invalid(?!Modifier)|ImportOutsideModule|ImportMeta)/;

/** These may mean that another dialect is the right one. TypeScript also allows more names than JavaScript does. */
const RESERVED_NAME = new Set(["UnexpectedKeyword", "UnexpectedReservedWord"]);

export const isTypeScript = (file: string): boolean => TYPESCRIPT_FILE.test(file);

/** Where a text starts, if it is part of a larger file. */
export type ParseStart = Pick<ParserOptions, "startIndex" | "startLine" | "startColumn">;

/** The ways to read a file, likeliest first. A host may be set to read it as its extension does not suggest. */
function* dialects(file: string, text: string): Generator<ParserOptions> {
  // JSX slows the parser down, and every element ends in one of these.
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

function parseAs(text: string, options: ParserOptions): ParseResult | ParseError {
  for (let spelt = text; ;) {
    try {
      const tree = babelParser().parse(spelt, {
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
      const repaired = options.plugins!.includes("typescript") ? repair(spelt, offset) : undefined;
      if (repaired === undefined) return error;
      spelt = repaired;
    }
  }
}

/** Returns the tree, or the error of the dialect that got furthest. */
export function parse(source: string, file: string, start: ParseStart = {}): File | ParseError {
  // The parser takes a shebang at offset 0 only. A comment of the same length keeps all offsets.
  const text = source.replace(/^\uFEFF#!/, " //");
  let furthest: ParseError | undefined;
  let tolerable: File | undefined;
  for (const dialect of dialects(file, text)) {
    const result = parseAs(text, { ...dialect, ...start });
    if ("program" in result) {
      if (!result.errors?.some(({ reasonCode }) => RESERVED_NAME.has(reasonCode))) return result as File;
      tolerable ??= result as File;
    } else if (!furthest || (result.loc.index > furthest.loc.index && result.reasonCode !== "ImportOutsideModule")) {
      furthest = result;
    }
  }
  return tolerable ?? furthest!;
}
