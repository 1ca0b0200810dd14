import type { ParseError, ParseOptions } from "jsonc-parser";
import { jsonc } from "./libraries.ts";

export const LENIENT: ParseOptions = { allowTrailingComma: true, allowEmptyContent: true };

export const lineAt = (text: string, offset: number): number => text.slice(0, offset).split(/\r\n?|\n/).length;

/** Parses JSON that may have comments. `value` is as much as could be made out. */
export function parseJson(text: string): { value: unknown; error?: { offset: number; code: string } } {
  const errors: ParseError[] = [];
  const value: unknown = jsonc().parse(text, errors, LENIENT);
  return {
    value,
    error: errors[0] && { offset: errors[0].offset, code: jsonc().printParseErrorCode(errors[0].error) },
  };
}
