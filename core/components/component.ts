// The scripts of a Vue, Svelte or Astro file. A host finds where they are. Each is parsed in its place, so all
// offsets, lines and columns are those of the whole file.
import type { ParseError } from "@babel/parser";
import type { File, Statement } from "@babel/types";
import { analyse, type Analysis } from "../analyse/analyse.ts";
import { describeCalls } from "../analyse/call-sites.ts";
import { CONSOLE_ASSERT } from "../settings/checks.ts";
import type { Mention, Modules } from "../settings/modules.ts";
import type { Settings } from "../settings/settings.ts";
import { possibleImports } from "../syntax/imports-in-text.ts";
import { isTypeScript, parse } from "../syntax/parse.ts";
import { positionAt, SourceFile, type OffsetRange } from "../syntax/source-file.ts";
import { countBelow } from "../syntax/tree.ts";

export interface ComponentScript extends OffsetRange {
  /** Whether it runs for each instance, and so may hide a name of the script that runs once. */
  isInstance?: boolean;
}

/** What becomes one module: scripts that share their imports, and the template that sees their names. */
export interface ComponentPart {
  /** In source order. */
  scripts: ComponentScript[];
  extension: "js" | "jsx" | "ts" | "tsx";
  /** The code in its template, or `"elsewhere"` for a template in another file. */
  template: OffsetRange[] | "elsewhere";
  /** Why its scripts cannot be transformed. Each reason is a situation of the `not-transformed` warning. */
  obstacle?: "unbundledScript" | "unsupportedLanguage";
}

/** What a host has found in a file. */
export interface Component {
  parts: ComponentPart[];
  /** Where the host lost its way, at something that is never closed. */
  lostAt?: number;
}

function parseScript({ start, end }: ComponentScript, { extension }: ComponentPart, text: string): File | ParseError {
  const { line, column } = positionAt("", text, start);
  const hasMark = line === 1 && text[0] === "\uFEFF";
  const place = { startIndex: start, startLine: line, startColumn: hasMark ? column : column - 1 };
  return parse(text.slice(start, end), `.${extension}`, place);
}

/** One tree for all the scripts. With `isNested`, the instance's script is a block in it. */
function joined(trees: File[], { scripts }: ComponentPart, text: string, isNested: boolean): File {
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

function analysePart(part: ComponentPart, name: string, text: string, mentions: Mention[]): Analysis | ParseError {
  const { scripts, template, extension } = part;
  const parsed = scripts.map((script) => parseScript(script, part, text));
  const error = parsed.find((result): result is ParseError => !("program" in result));
  if (error) return error;
  const { start, end } = scripts.length === 1 && template.length === 0 ? scripts[0]! : { start: 0, end: text.length };
  const analysed = (isNested: boolean): Analysis => {
    const tree = joined(parsed as File[], part, text, isNested);
    return analyse(
      new SourceFile(name, text, tree, { isTypeScript: isTypeScript(`.${extension}`), start, end }),
      mentions,
    );
  };

  // Each script sees the imports of the other. But a name that both declare would then seem to be assigned twice.
  const analysis = analysed(false);
  const nested = scripts.length > 1 && analysis.uses.unfollowed.length > 0 ? analysed(true) : analysis;
  return nested.uses.unfollowed.length < analysis.uses.unfollowed.length ? nested : analysis;
}

/** What is worked out once for all the parts of a file. */
export class Survey {
  private readonly spelt: Mention[];
  private readonly offsets: number[];
  private readonly implicit: Mention[];
  private analyses?: Map<ComponentPart, Analysis | ParseError>;

  constructor(
    private readonly component: Component,
    private readonly name: string,
    private readonly text: string,
    readonly modules: Modules,
    private readonly sitePrefix: string,
  ) {
    const mentions = modules.mentionedIn(text, name);
    this.spelt = mentions.filter(({ isImplicit }) => !isImplicit);
    this.offsets = this.spelt.map(({ offset }) => offset);
    this.implicit = mentions.filter(({ isImplicit }) => isImplicit);
  }

  mentionsOf({ scripts, template }: ComponentPart): Mention[] {
    const { spelt, offsets, text } = this;
    const own = scripts.flatMap(({ start, end }) => spelt.slice(countBelow(offsets, start), countBelow(offsets, end)));
    // One that needs no import speaks for the whole file.
    const code = template === "elsewhere" ? scripts : [...scripts, ...template];
    const implicit = this.implicit.flatMap((mention) => {
      const word = mention.specifier === CONSOLE_ASSERT ? "assert" : "";
      const home = code.find(({ start, end }) => text.slice(start, end).includes(word));
      return home ? { ...mention, offset: home.start } : [];
    });
    return [...own, ...implicit];
  }

  /** An import that may be in a script which the host has missed. Beside one that was found, it is taken for text. */
  missedImport(): Mention | undefined {
    const { parts, lostAt = Infinity } = this.component;
    const found = new Set(parts.flatMap((part) => this.mentionsOf(part)));
    const imports = possibleImports(this.text, this.spelt).filter(({ module }) => !module!.isUnconfirmed);
    const from = imports.some((mention) => found.has(mention)) ? lostAt : 0;
    return imports.find((mention) => mention.offset >= from && !found.has(mention));
  }

  analysisOf(part: ComponentPart): Analysis | ParseError {
    return (this.analyses ??= this.analyseAll()).get(part)!;
  }

  private analyseAll(): Map<ComponentPart, Analysis | ParseError> {
    const analyses = new Map<ComponentPart, Analysis | ParseError>();
    for (const part of this.component.parts) {
      const mentions = part.obstacle ? [] : this.mentionsOf(part);
      if (mentions.length > 0) analyses.set(part, analysePart(part, this.name, this.text, mentions));
    }
    // Like calls in one file are told apart by their rank, so the count goes on from one part to the next.
    const parsed = [...analyses.values()].filter((result) => "uses" in result);
    const calls = parsed[0]
      ? describeCalls(
          parsed.flatMap(({ uses }) => uses.calls),
          parsed[0].file,
          this.sitePrefix,
        )
      : [];
    let taken = 0;
    for (const analysis of parsed) analysis.calls = calls.slice(taken, (taken += analysis.uses.calls.length));
    return analyses;
  }
}

const surveys = new WeakMap<Component, Survey>();

export function surveyOf(component: Component, name: string, text: string, { modules, sitePrefix }: Settings): Survey {
  if (surveys.get(component)?.modules !== modules)
    surveys.set(component, new Survey(component, name, text, modules, sitePrefix));
  return surveys.get(component)!;
}
