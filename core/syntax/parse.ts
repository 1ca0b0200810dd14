import { createRequire } from "node:module";
import type { ParseError, ParserOptions, ParserPlugin } from "@babel/parser";
import type { File } from "@babel/types";

// Loaded at the first parse: the Babel plugin never needs it, nor does a build whose files have no asserts.
let parser: typeof import("@babel/parser") | undefined;

const PROPOSALS: ParserPlugin[] = [
  "decoratorAutoAccessors",
  "deferredImportEvaluation",
  "deprecatedImportAssert",
  "explicitResourceManagement",
  "sourcePhaseImports",
];

/** The parser also objects to duplicate names, misplaced modifiers and the like. Judging those is the host's job. */
const BROKEN_SYNTAX =
  /^(Missing|Unexpected(Token|Keyword|ReservedWord)|Unterminated|Invalid|ImportOutsideModule|ImportMeta)/;

export const isTypeScript = (file: string): boolean => /\.[cm]?tsx?$/.test(file);

/** The ways to read a file, likeliest first. */
function* dialects(file: string, text: string): Generator<ParserOptions> {
  // JSX slows the parser down, and every element ends in one of these.
  const jsx: ParserPlugin[] = text.includes("</") || text.includes("/>") ? ["jsx"] : [];
  const languages: ParserPlugin[][] = isTypeScript(file)
    ? [file.endsWith("x") ? ["typescript", "jsx"] : ["typescript"]]
    : [jsx, ["jsx", "flow"]];
  for (const language of languages) {
    for (const decorators of ["decorators", "decorators-legacy"] as const) {
      for (const sourceType of ["module", "script"] as const) {
        yield { sourceType, plugins: [...language, decorators, ...PROPOSALS] };
      }
    }
  }
}

/** Returns the tree, or the error of the dialect that got furthest. */
export function parse(source: string, file: string): File | ParseError {
  parser ??= createRequire(import.meta.url)("@babel/parser") as typeof import("@babel/parser");
  // The parser takes a shebang at offset 0 only. A comment of the same length keeps all offsets.
  const text = source.replace(/^\uFEFF#!/, " //");
  let furthest: ParseError | undefined;
  for (const dialect of dialects(file, text)) {
    let error: ParseError | undefined;
    try {
      const tree = parser.parse(text, {
        ...dialect,
        allowReturnOutsideFunction: true,
        allowNewTargetOutsideFunction: true,
        allowUndeclaredExports: true,
        attachComment: false,
        // TypeScript has a node for parentheses, and a text edit must know where they are.
        createParenthesizedExpressions: true,
        errorRecovery: true,
      });
      error = tree.errors?.find(({ reasonCode }) => BROKEN_SYNTAX.test(reasonCode));
      if (!error) return tree as File;
    } catch (thrown) {
      if (!(thrown instanceof SyntaxError)) throw thrown;
      error = thrown as ParseError;
    }
    if (!furthest || error.loc.index > furthest.loc.index) furthest = error;
  }
  return furthest!;
}
