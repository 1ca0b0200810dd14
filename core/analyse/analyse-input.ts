// The first pass: decides whether a file needs to be looked at, parses it, and analyses it. Most files import no assert,
// so a search of the text comes first, and those files are never parsed.
import type { ParseError } from "@babel/parser";
import type { File } from "@babel/types";
import type { ComponentPart } from "../components/component.ts";
import type { ComponentFile } from "../components/survey.ts";
import { templateWarnings } from "../components/template.ts";
import {
  compiledComponent,
  fileTooLarge,
  nestedTooDeeply,
  notTransformed,
  parseError,
} from "../diagnostics/catalogue/source.ts";
import type { DiagnosticMessage } from "../diagnostics/define.ts";
import { InputError, type SourceRange, type Warning } from "../diagnostics/problems.ts";
import type { Mention } from "../settings/modules.ts";
import { COMPONENT_FILE, DECLARATION_FILE } from "../settings/file-types.ts";
import type { Settings } from "../settings/settings.ts";
import { isPlainlyText, possibleImports } from "../syntax/imports-in-text.ts";
import { parse } from "../syntax/parse.ts";
import { rangeAt, SourceFile } from "../syntax/source-file.ts";
import { analyse, type Analysis } from "./analyse.ts";

/** A file, as an integration passes it to the core. */
export interface Input {
  /** Absolute, or relative to the root. */
  path: string;
  text: string;
  /** The tree, if the integration has already parsed `text` with Babel. */
  tree?: File;
  /** For a Vue, Svelte or Astro file, where its scripts are. */
  component?: ComponentFile;
  /** The part of the component to work on. Without it, the text around the scripts is searched for missed imports. */
  part?: ComponentPart;
}

export interface AnalysedInput {
  /** Absent if the file is left as it is. */
  analysis?: Analysis;
  warnings: Warning[];
}

/**
 * In characters. Each million needs about 50 MB of heap for ordinary code, 250 MB for the densest code, and up to
 * 1.4 GB for a file of nothing but checks.
 */
const MAX_FILE_SIZE = 5_000_000;

export function analyseInput(input: Input, settings: Settings): AnalysedInput {
  const { path, text, tree, component, part } = input;
  const skipped = { warnings: [] };
  if (!component && !settings.modules.mayBeMentionedIn(text)) return skipped;
  const name = settings.nameOf(path);
  if (name.endsWith(".json") || DECLARATION_FILE.test(name)) return skipped;

  const survey = component?.survey(name, settings);
  if (survey && !part) {
    const missed = settings.covers(name) ? survey.missedImport() : undefined;
    return missed
      ? { warnings: [{ ...rangeOfMention(name, text, missed), ...notTransformed.scriptNotFound() }] }
      : skipped;
  }
  const mentions = survey ? survey.mentionsOf(part!) : settings.modules.mentionedIn(text, name);
  const imports = possibleImports(text, mentions);
  if (imports.length === 0) return skipped;

  const obstacle = findObstacle(input, name, settings);
  if (obstacle) {
    const range = obstacle.message && firstCertainImport(name, text, imports);
    if (!range) return skipped;
    const problem = { ...range, ...obstacle.message! };
    if (obstacle.isError) throw new InputError(problem);
    return { warnings: [problem] };
  }

  const result = part ? survey!.analysisOf(part) : parseAndAnalyse(name, text, tree, mentions, settings);
  if ("uses" in result) return { analysis: result, warnings: componentWarnings(input, result, mentions, settings) };
  // The text only looked as if it might have a check, as with any `!`. A syntax error is then the compiler's to report.
  if (imports.every(({ module }) => module!.isUnconfirmed)) return skipped;
  const cause = result.message.replace(/\.? \(\d+:\d+\)$/, "");
  throw new InputError({ ...rangeAt(name, text, result.loc.index, result.loc.index), ...parseError.inFile(cause) });
}

/** Why a file that seems to import an assert is not analysed, and the message for the user, if there is one. */
function findObstacle(
  { text, tree, part }: Input,
  name: string,
  settings: Settings,
): { message?: DiagnosticMessage; isError?: boolean } | undefined {
  const onlyInRelease = (message: DiagnosticMessage) => (settings.mode === "release" ? { message } : {});
  if (!settings.covers(name))
    return settings.isIncludeOverridden(name) ? { message: notTransformed.excludedDependency() } : {};
  if (COMPONENT_FILE.test(name) && !part && !tree) return onlyInRelease(notTransformed.unsupportedFile());
  if (part?.obstacle) return onlyInRelease(notTransformed[part.obstacle]());
  if (text.length > MAX_FILE_SIZE)
    return { message: fileTooLarge.overLimit(text.length, MAX_FILE_SIZE), isError: true };
  return undefined;
}

/** Without a tree, the name of an assert module may be in a comment or a string. That is not worth a message. */
function firstCertainImport(name: string, text: string, imports: Mention[]): SourceRange | undefined {
  const found = imports.find(
    ({ module, offset, isImplicit }) => !module!.isUnconfirmed && (isImplicit || !isPlainlyText(text, offset)),
  );
  return found && rangeOfMention(name, text, found);
}

/** The specifier with its quotes. A check that needs no import has no specifier to point at. */
function rangeOfMention(name: string, text: string, { offset, specifier, isImplicit }: Mention): SourceRange {
  return rangeAt(name, text, offset, isImplicit ? offset : offset + specifier.length + 2);
}

function parseAndAnalyse(
  name: string,
  text: string,
  tree: File | undefined,
  mentions: Mention[],
  { sitePrefix }: Settings,
): Analysis | ParseError {
  const parsed = tree ?? parse(text, name);
  return "program" in parsed ? analyse(new SourceFile(name, text, parsed), mentions, sitePrefix) : parsed;
}

function componentWarnings({ part }: Input, analysis: Analysis, mentions: Mention[], { mode }: Settings): Warning[] {
  const { name, text } = analysis.file;
  if (part) {
    const warnings = mode === "release" ? templateWarnings(analysis, part, mentions) : [];
    return warnings.filter((warning) => !analysis.ignoreComments.silences(warning));
  }
  // A component that comes as one tree has been through its framework's compiler.
  const hasWrongLines = mode === "debug" && COMPONENT_FILE.test(name) && analysis.calls.length > 0;
  return hasWrongLines ? [{ ...rangeAt(name, text, 0, 0), ...compiledComponent.seenByBabel() }] : [];
}

/** The parser and the passes are recursive. This runs `action`, and turns a stack overflow into an error that names the file. */
export function explainStackOverflow<Result>({ path }: Input, settings: Settings, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof RangeError && error.message.includes("call stack"))) throw error;
    throw new InputError({ file: settings.nameOf(path), ...nestedTooDeeply.inFile() });
  }
}
