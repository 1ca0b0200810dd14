// Tries a list of `adopt` entries: analyses every source file as a build with those entries would, and collects the results.
import type { Node } from "@babel/types";
import { loadSettings } from "../../config/index.ts";
import { analyseInput, explainStackOverflow } from "../../core/analyse/analyse-input.ts";
import type { Analysis } from "../../core/analyse/analyse.ts";
import { findDefinitions } from "../../core/analyse/exports.ts";
import { helpersAmong } from "../../core/analyse/without-import.ts";
import { notTransformedWarnings } from "../../core/diagnostics/not-transformed.ts";
import { InputError, type Settings, type Warning } from "../../core/index.ts";
import type { AssertExport } from "../../core/settings/assert-module.ts";
import type { CheckDefinition } from "../../core/settings/checks.ts";
import type { Adoption } from "../../core/settings/options.ts";
import { contains } from "../../core/syntax/tree.ts";
import { inputsOf } from "../../text/transform.ts";
import {
  adoptingEveryImport,
  ASSERT_WORD,
  findAssertLikeCalls,
  findAssertLikeReexports,
  type AssertLikeCall,
  type ImportedName,
} from "./assert-like-calls.ts";

export interface AdoptionTrial {
  settings: Settings;
  /** One for each call site. */
  checks: CheckDefinition[];
  /** The assert-like calls that have no site, except those with which an adopted helper does its own checking. */
  uncoveredCalls: AssertLikeCall[];
  /** The specifiers that may or may not resolve to a file that re-exports assertsite. */
  unresolvedSpecifiers: Set<string>;
  warnings: Warning[];
  /** One for each file that cannot be analysed. */
  errors: InputError[];
}

export class TrialRunner {
  readonly assertLikeCalls: AssertLikeCall[] = [];
  /** The assert-like exports of packages that a file of the project re-exports. */
  readonly assertLikeReexports: ImportedName[] = [];

  /** `texts` has the text of each source file, by its path from `root`. */
  constructor(
    private readonly root: string,
    private readonly texts: Map<string, string>,
  ) {
    const likelyFiles = [...texts].filter(([, text]) => ASSERT_WORD.test(text));
    analyseFiles(likelyFiles, adoptingEveryImport(this.settingsFor([])), (analysis) => {
      for (const call of findAssertLikeCalls(analysis)) this.assertLikeCalls.push(call);
      this.assertLikeReexports.push(...findAssertLikeReexports(analysis));
    });
  }

  settingsFor(adopt: Adoption[]): Settings {
    return loadSettings({ adopt, mode: "debug" }, { root: this.root });
  }

  /** `onAnalysis` is called for each file that uses or exports a check. */
  run(settings: Settings, onAnalysis: (analysis: Analysis) => void): AdoptionTrial {
    const checks: CheckDefinition[] = [];
    const callsWithSites = new Set<string>();
    const helpersByFile = new Map<string, Node[]>();
    const unresolvedSpecifiers = new Set<string>();
    const warnings: Warning[] = [];

    const errors = analyseFiles([...this.texts], settings, (analysis) => {
      const { file, uses, calls } = analysis;
      for (const { check, path } of calls) {
        checks.push(check);
        if (check.kind !== "x!") callsWithSites.add(callKey(file.name, path.node));
      }
      helpersByFile.set(file.name, adoptedHelpersIn(analysis, settings));
      for (const { reason, name } of uses.unfollowed) if (reason === "unresolved") unresolvedSpecifiers.add(name!);
      warnings.push(...notTransformedWarnings(analysis, settings));
      onAnalysis(analysis);
    });

    const uncoveredCalls = this.assertLikeCalls.filter(({ position: { file }, offsets, imported }) => {
      if (callsWithSites.has(callKey(file, offsets))) return false;
      const isInHelper = helpersByFile.get(file)?.some((helper) => contains(helper, offsets as Node));
      return imported !== undefined || !isInHelper;
    });
    return { settings, checks, uncoveredCalls, unresolvedSpecifiers, warnings, errors };
  }
}

/** The check that the settings make of one export. `module` is written as in an `adopt` entry. */
export function checkFor(module: string, name: string, { modules }: Settings): AssertExport | undefined {
  // A path in an entry is relative to the root, so this resolves it as an import in a file there.
  return modules.mentionedIn(JSON.stringify(module), "-")[0]?.module?.find(name);
}

/** Each trial parses the files anew, so a call is identified by its offsets and not by its node. */
const callKey = (file: string, { start, end }: AssertLikeCall["offsets"]): string => `${start} ${end} ${file}`;

function adoptedHelpersIn({ file, scopes }: Analysis, { modules }: Settings): Node[] {
  const module = modules.at(file.name);
  if (!module) return [];
  const definitions = findDefinitions(file, scopes, (name) => module.listsByName(name));
  return helpersAmong(definitions, module).map(({ value }) => value.node);
}

/** Returns the errors of the files that cannot be analysed. */
function analyseFiles(
  files: [name: string, text: string][],
  settings: Settings,
  onAnalysis: (analysis: Analysis) => void,
): InputError[] {
  const errors: InputError[] = [];
  for (const [name, text] of files) {
    try {
      for (const input of inputsOf(name, text)) {
        explainStackOverflow(input, settings, () => {
          const { analysis } = analyseInput(input, settings);
          if (analysis) onAnalysis(analysis);
        });
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      errors.push(error);
    }
  }
  return errors;
}
