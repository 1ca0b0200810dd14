// Parses JSON in which comments and trailing commas are allowed, as they are in a tsconfig.
import type { Node as JsonNode, ParseError, ParseOptions } from "jsonc-parser";
import { jsonc } from "./libraries.ts";

const PARSE_OPTIONS: ParseOptions = { allowTrailingComma: true, allowEmptyContent: true };

/** The number of the line that contains `offset`, counting from 1. */
export const lineAt = (text: string, offset: number): number => text.slice(0, offset).split(/\r\n?|\n/).length;

/** After a syntax error, `value` holds as much as the parser could recover. */
export function parseJson(text: string): { value: unknown; error?: { offset: number; code: string } } {
  const errors: ParseError[] = [];
  const value: unknown = jsonc().parse(text, errors, PARSE_OPTIONS);
  const [first] = errors;
  return { value, error: first && { offset: first.offset, code: jsonc().printParseErrorCode(first.error) } };
}

/** The syntax tree, which has the position of each value. A text with only comments has no tree. */
export function parseJsonTree(text: string): JsonNode | undefined {
  return jsonc().parseTree(text, [], PARSE_OPTIONS);
}
