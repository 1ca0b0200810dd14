// Converts a warning into each bundler's own format. The text is the same everywhere. The code and the position are
// also passed in the fields that the bundler has for them, so that users can filter warnings and editors can open them.
import { resolve } from "node:path";
import type { Location as EsbuildLocation, Message as EsbuildMessage } from "esbuild";
import type { RollupLog } from "rollup";
import { formatProblem, type Problem } from "../core/index.ts";

/** For Rollup, Rolldown and Vite, whose columns count from 0. */
export function toRollupLog(warning: Problem, root: string): RollupLog {
  const { code, file, line, column } = warning;
  const log: RollupLog = { message: formatProblem(warning), pluginCode: code };
  if (file && line && column) log.loc = { file: resolve(root, file), line, column: column - 1 };
  return log;
}

/**
 * For webpack, Rspack and Turbopack. The stack is empty because webpack would print it. Turbopack treats the error as a
 * warning only if its name is "Warning".
 */
export function toLoaderWarning(warning: Problem): Error {
  const error = new Error(`assertsite: ${formatProblem(warning)}`);
  return Object.assign(error, { name: "Warning", stack: "", code: warning.code });
}

/** `source` is the file that the warning is about. esbuild 0.28 drops an `id` that it does not know, but keeps `detail`. */
export function toEsbuildMessage(warning: Problem, source?: { path: string; text: string }): EsbuildMessage {
  return {
    id: warning.code ?? "",
    pluginName: "assertsite",
    text: formatProblem(warning),
    location: source ? esbuildLocationOf(warning, source.path, source.text) : null,
    notes: [],
    detail: warning,
  };
}

/** esbuild counts columns from 0 and in UTF-8 bytes, and its ranges end on the line where they start. */
function esbuildLocationOf(
  { line, column, endLine, endColumn }: Problem,
  path: string,
  text: string,
): EsbuildLocation | null {
  if (!line || !column || !endColumn) return null;
  const lineText = text.split(/\r\n|[\r\n\u2028\u2029]/, line)[line - 1] ?? "";
  const marked = lineText.slice(column - 1, endLine === line ? endColumn - 1 : undefined);
  return {
    file: path,
    namespace: "file",
    line,
    column: Buffer.byteLength(lineText.slice(0, column - 1)),
    length: Buffer.byteLength(marked),
    lineText,
    suggestion: "",
  };
}
