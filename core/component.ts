// The scripts of a Vue, Svelte or Astro file. A host finds where they are. Each is parsed in its place, so all
// offsets, lines and columns are those of the whole file.
import type { ParseError } from "@babel/parser";
import type { File, Statement } from "@babel/types";
import { analyse, type Analysis } from "./analysis/analyse.ts";
import { describeCalls } from "./analysis/sites.ts";
import { CONSOLE_ASSERT } from "./settings/checks.ts";
import type { Mention } from "./settings/modules.ts";
import { isTypeScript, parse } from "./syntax/parse.ts";
import { locationAt, SourceFile } from "./syntax/source-file.ts";

export interface Range {
  start: number;
  end: number;
}

export interface Script extends Range {
  /** Whether it runs for each instance, and so may hide a name of the script that runs once. */
  isInstance?: boolean;
}

/** What becomes one module: scripts that share their imports, and the template that sees their names. */
export interface Part {
  /** In source order. */
  scripts: Script[];
  extension: "js" | "jsx" | "ts" | "tsx";
  /** The code in its template, or `"elsewhere"` for a template in another file. */
  template: Range[] | "elsewhere";
  /** Why its scripts cannot be transformed, and the way out. */
  obstacle?: string;
  /** The part before it in the same file. */
  previous?: Part;
}

/** The mentions that concern a part, out of those of its file. */
export function mentionsOf({ scripts, template }: Part, text: string, mentions: Mention[]): Mention[] {
  return mentions.flatMap((mention) => {
    const { offset, isImplicit } = mention;
    if (!isImplicit) return scripts.some(({ start, end }) => start <= offset && offset < end) ? mention : [];
    // One that needs no import speaks for the whole file.
    const code = template === "elsewhere" ? scripts : [...scripts, ...template];
    const word = mention.specifier === CONSOLE_ASSERT ? "assert" : "";
    const home = code.find(({ start, end }) => text.slice(start, end).includes(word));
    return home ? { ...mention, offset: home.start } : [];
  });
}

function parseScript({ start, end }: Script, { extension }: Part, text: string): File | ParseError {
  const { line, column } = locationAt("", text, start);
  const hasMark = line === 1 && text[0] === "\uFEFF";
  const place = { startIndex: start, startLine: line, startColumn: hasMark ? column : column - 1 };
  return parse(text.slice(start, end), `.${extension}`, place);
}

/** One tree for all the scripts. With `isNested`, the instance's script is a block in it. */
function joined(trees: File[], { scripts }: Part, text: string, isNested: boolean): File {
  const body = trees.flatMap(({ program }, index): Statement[] =>
    isNested && scripts[index]!.isInstance ? [{ ...program, type: "BlockStatement" }] : program.body,
  );
  const directives = trees[0]?.program.directives ?? [];
  return {
    type: "File",
    program: { type: "Program", sourceType: "module", body, directives, start: 0, end: text.length },
    comments: trees.flatMap(({ comments }) => comments ?? []),
  };
}

/** `mentions` are those of the whole file. */
export function analysePart(part: Part, name: string, text: string, mentions: Mention[]): Analysis | ParseError {
  const parsed = part.scripts.map((script) => parseScript(script, part, text));
  const error = parsed.find((result): result is ParseError => !("program" in result));
  if (error) return error;
  const analysed = (isNested: boolean): Analysis => {
    const tree = joined(parsed as File[], part, text, isNested);
    const file = new SourceFile(name, text, tree, { isTypeScript: isTypeScript(`.${part.extension}`) });
    return analyse(file, mentionsOf(part, text, mentions));
  };

  // Each script sees the imports of the other. But a name that both declare would then seem to be assigned twice.
  let analysis = analysed(false);
  if (part.scripts.length > 1 && analysis.uses.lost.length > 0) {
    const nested = analysed(true);
    if (nested.uses.lost.length < analysis.uses.lost.length) analysis = nested;
  }

  // Like calls in one file are told apart by their rank, so the count goes on from the parts before.
  const earlier = earlierCalls(part, name, text, mentions);
  const calls = describeCalls([...earlier, ...analysis.uses.calls], analysis.file).slice(earlier.length);
  return { ...analysis, calls };
}

function earlierCalls({ previous }: Part, name: string, text: string, mentions: Mention[]): Analysis["uses"]["calls"] {
  if (!previous) return [];
  const isIdle = previous.obstacle || mentionsOf(previous, text, mentions).length === 0;
  const analysis = isIdle ? undefined : analysePart({ ...previous, previous: undefined }, name, text, mentions);
  return [
    ...earlierCalls(previous, name, text, mentions),
    ...(analysis && "uses" in analysis ? analysis.uses.calls : []),
  ];
}
