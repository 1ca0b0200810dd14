import type { ParseError } from "@babel/parser";
import type { File } from "@babel/types";
import { analyse, type Analysis } from "./analysis/analyse.ts";
import { surveyOf, type Component, type Part } from "./component.ts";
import type { Mention } from "./settings/modules.ts";
import { COMPONENT_FILE } from "./settings/paths.ts";
import type { Settings } from "./settings/settings.ts";
import { describe, InputError, type Location, type Warning } from "./problem.ts";
import { isPlainlyText, possibleImports } from "./syntax/imports-in-text.ts";
import { parse } from "./syntax/parse.ts";
import { locationAt, SourceFile } from "./syntax/source-file.ts";
import { keepForTemplate } from "./template.ts";

/** A file, as a host hands it over. */
export interface Input {
  /** Absolute, or relative to the root. */
  path: string;
  text: string;
  /** From a host that has parsed `text` with Babel already. */
  tree?: File;
  component?: Component;
  /** The part of the component that is meant. Without it, that is the text around the scripts. */
  part?: Part;
}

const WAY_OUT = "or list the file in the exclude option to leave its asserts as they are.";

/** In characters. The tree of this much dense code fills a heap of 1 GB. */
const MAX_SIZE = 5_000_000;

const UNKNOWN_KIND =
  "asserts in this kind of file stay in the release build. Move them into a JavaScript or TypeScript file.";

const MISSED =
  "assertsite finds no script around this import, so its asserts get no sites and stay in the release build. " +
  "Move the script to the top of the file. If this is only text, list the file in the exclude option.";

const HELD_BACK =
  "include names this file, but your exclude leaves out all of node_modules, and wins. " +
  "Remove exclude: its default gives way to the dependencies that include names, and to no others.";

const COMPILED_ALREADY =
  "Babel sees this component only once it is compiled, so its sites have the lines of that output. " +
  "Use assertsite's plugin for your bundler.";

function analyseWhole(
  name: string,
  text: string,
  tree: File | undefined,
  mentions: Mention[],
  sitePrefix: string,
): Analysis | ParseError {
  const parsed = tree ?? parse(text, name);
  return "program" in parsed ? analyse(new SourceFile(name, text, parsed), mentions, sitePrefix) : parsed;
}

/** Analyses a file and hands it to `use`. One that is out of scope, or imports no assert, goes to `skip` unparsed. */
export function withAnalysis<Result>(
  { path, text, tree, component, part }: Input,
  settings: Settings,
  use: (analysis: Analysis, warnings: Warning[]) => Result,
  skip: (warnings: Warning[]) => Result,
): Result {
  if (!component && !settings.modules.mayBeMentionedIn(text)) return skip([]);
  const name = settings.nameOf(path);
  if (/\.(json|d\.[cm]?ts)$/.test(name)) return skip([]);
  const survey = component && surveyOf(component, name, text, settings);
  if (survey && !part) {
    const missed = settings.covers(name) && survey.missedImport();
    return skip(missed ? [{ ...locationAt(name, text, missed.offset), message: MISSED }] : []);
  }
  const mentions = survey ? survey.mentionsOf(part!) : settings.modules.mentionedIn(text, name);
  const imports = possibleImports(text, mentions);
  if (imports.length === 0) return skip([]);
  /** For a file that is not analysed, the import that makes this worth a word. */
  const firstImport = (): Location | undefined => {
    const found = imports.find(
      ({ module, offset, isImplicit }) => !module!.isSuspect && (isImplicit || !isPlainlyText(text, offset)),
    );
    return found && locationAt(name, text, found.offset);
  };
  const skipWith = (message: string | false): Result => {
    const place = message && firstImport();
    return skip(place ? [{ ...place, message }] : []);
  };

  if (!settings.covers(name)) return skipWith(settings.isHeldBack(name) && HELD_BACK);
  const isRelease = settings.mode === "release";
  const isUncut = COMPONENT_FILE.test(name) && !part;
  if (isUncut && !tree) return skipWith(isRelease && UNKNOWN_KIND);
  if (part?.obstacle) return skipWith(isRelease && part.obstacle);
  if (text.length > MAX_SIZE) {
    const place = firstImport();
    if (!place) return skip([]);
    const [size, limit] = [text.length, MAX_SIZE].map((count) => count.toLocaleString("en"));
    const message = `the file uses asserts and is too large to transform: ${size} characters, of at most ${limit}.`;
    throw new InputError(describe({ ...place, message: `${message} Split it, ${WAY_OUT}` }));
  }

  try {
    const result = part ? survey!.analysisOf(part) : analyseWhole(name, text, tree, mentions, settings.sitePrefix);
    if ("uses" in result) {
      const staying = part ? keepForTemplate(result, part, mentions) : [];
      const isMisplaced = isUncut && result.calls.length > 0;
      const misplaced = isMisplaced ? [{ file: name, line: 1, column: 1, message: COMPILED_ALREADY }] : [];
      return use(result, isRelease ? staying : misplaced);
    }
    if (imports.every(({ module }) => module!.isSuspect)) return skip([]);
    const cause = result.message.replace(/\.? \(\d+:\d+\)$/, "");
    const advice = "If your compiler accepts this code, our parser lags behind it: write that part in another way,";
    const message = `cannot be parsed: ${cause}. ${advice} ${WAY_OUT}`;
    throw new InputError(describe({ ...locationAt(name, text, result.loc.index), message }));
  } catch (error) {
    if (!(error instanceof RangeError && error.message.includes("call stack"))) throw error;
    throw new InputError(`${name}: the code is nested too deeply to analyse. Split the deepest expression, ${WAY_OUT}`);
  }
}
