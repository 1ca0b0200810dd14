// Parses the scripts of one part of a component, and analyses them as one file.
import type { ParseError } from "@babel/parser";
import type { File, Statement } from "@babel/types";
import { analyse, type Analysis } from "../analyse/analyse.ts";
import type { Mention } from "../settings/modules.ts";
import { isTypeScript, parse } from "../syntax/parse.ts";
import { positionAt, SourceFile } from "../syntax/source-file.ts";
import type { ComponentPart, ComponentScript } from "./component.ts";
import { withTemplateImportsKept } from "./template.ts";

/** With `flat`, the scripts share one scope. With `nested`, the instance's script is a block inside the other script. */
type ScriptScoping = "flat" | "nested";

function parseScript({ start, end }: ComponentScript, { extension }: ComponentPart, text: string): File | ParseError {
  const { line, column } = positionAt("", text, start);
  // The parser counts columns from 0, and counts a byte-order mark.
  const followsByteOrderMark = line === 1 && text[0] === "\uFEFF";
  const startColumn = followsByteOrderMark ? column : column - 1;
  return parse(text.slice(start, end), `.${extension}`, { startIndex: start, startLine: line, startColumn });
}

function joinTrees(trees: File[], { scripts }: ComponentPart, text: string, scoping: ScriptScoping): File {
  const body = trees.flatMap(({ program }, index): Statement[] =>
    scoping === "nested" && scripts[index]!.isInstance ? [{ ...program, type: "BlockStatement" }] : program.body,
  );
  const directives = trees[0]?.program.directives ?? [];
  return {
    type: "File",
    program: { type: "Program", sourceType: "module", body, directives, start: 0, end: text.length },
    comments: trees.flatMap(({ comments }) => comments ?? []),
  };
}

export function analysePart(
  part: ComponentPart,
  name: string,
  text: string,
  mentions: Mention[],
): Analysis | ParseError {
  const { scripts, template, extension } = part;
  const parsed = scripts.map((script) => parseScript(script, part, text));
  const error = parsed.find((result): result is ParseError => !("program" in result));
  if (error) return error;

  // A file may have many independent scripts. Each searches only its own text, or the time would be quadratic.
  const isIndependent = scripts.length === 1 && template.length === 0;
  const { start, end } = isIndependent ? scripts[0]! : { start: 0, end: text.length };
  function analyseWith(scoping: ScriptScoping): Analysis {
    const tree = joinTrees(parsed as File[], part, text, scoping);
    const file = new SourceFile(name, text, tree, { isTypeScript: isTypeScript(`.${extension}`), start, end });
    return withTemplateImportsKept(analyse(file, mentions), part);
  }

  // In one scope, each script sees the imports of the other. But a name that both scripts declare then seems to be
  // assigned twice and cannot be followed, so nested scopes are used if they follow more.
  const flat = analyseWith("flat");
  if (scripts.length <= 1 || flat.uses.unfollowed.length === 0) return flat;
  const nested = analyseWith("nested");
  return nested.uses.unfollowed.length < flat.uses.unfollowed.length ? nested : flat;
}
