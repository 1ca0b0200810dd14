// Searches a file's text, without parsing it, for the names of assert modules. Most files have none, and are skipped.
// The search may find too much, such as a name in a comment. `analyse/resolver.ts` later confirms each real import.
import { REQUIRE_NAME } from "../syntax/require-functions.ts";
import type { AdoptedModules } from "./adopted-modules.ts";
import { AssertModule, builtInRules } from "./assert-module.ts";
import { BUILT_IN_CHECKS, NON_NULL } from "./checks.ts";
import type { ImplicitCheck } from "./implicit-checks.ts";
import { escapeRegExp } from "./names.ts";
import { isRelative } from "./paths.ts";

/** The module that emitted code imports. A file that already imports it has been transformed. */
export const RUNTIME = "assertsite/internal";

/** The `specifier` of the implicit mention in a file that is itself adopted. */
export const THIS_FILE = "(this file)";

/** A quoted string in a file's text that names an assert module, or the runtime. */
export interface Mention {
  /** Where the opening quote is. */
  offset: number;
  specifier: string;
  /** Absent for the runtime. */
  module?: AssertModule;
  /** True for checks that need no import: `console.assert`, `t.assert`, `x!`, and helpers that the file defines. */
  isImplicit?: boolean;
}

export interface Modules {
  /** A quick first test, which does not need the file's path. */
  mayBeMentionedIn(source: string): boolean;
  /** The text is not parsed, so a mention may be in a comment or in any string. */
  mentionedIn(source: string, file: string): Mention[];
  /** The assert module that `file` itself is, if an `adopt` entry lists it. */
  at(file: string): AssertModule | undefined;
  /** The paths from the root, with or without an extension, that an import in `file` may resolve to. */
  targetsOf(specifier: string, file: string): string[];
  /** Whether an `adopt` entry says that `file` re-exports assertsite, or may say so through an unknown alias. */
  isListedBarrel(file: string): boolean;
  /** A file with a mention contains at least one of these texts. Absent if any file may have a mention. */
  requiredTexts?: string[];
  /** The same search, with or without looking for `x!`. It is only ever looked for if it is adopted. */
  withNonNulls(isWanted: boolean): Modules;
}

const BUILT_IN_NAME = new RegExp(`\\b(${[...BUILT_IN_CHECKS, "DEBUG"].join("|")})\\b`);

const ANY_SPECIFIER = "[^\"'`\\n]{1,300}";

/** An import of `#name`, which package.json may map to any package. A colour or a CSS selector does not match. */
const SUBPATH_IMPORT = String.raw`#(?<=(?:from|import|${REQUIRE_NAME})\s*\(?\s*.#)${ANY_SPECIFIER}`;

/** The text before an import's specifier. The end of a comment counts, because the keyword may be before the comment. */
const BEFORE_SPECIFIER = new RegExp(String.raw`(\b(from|import)|(import|${REQUIRE_NAME})\s*\(|\*/)$`);

/** The same for a file that uses `createRequire`, whose `require` function may have any name. */
const BEFORE_SPECIFIER_OR_ARGUMENT = /(\b(from|import)|\(|\*\/)$/;

/** Takes the place of an import that may or may not resolve to a file that re-exports assertsite. */
const POSSIBLE_BARREL = new AssertModule({ rules: builtInRules(), isUnconfirmed: true });

/** The last few characters before `offset`, without the white space at the end. */
function textBefore(source: string, offset: number): string {
  const preceding = source.slice(Math.max(0, offset - 200), offset);
  return preceding.trimEnd().slice(-20);
}

export function createModules(
  adopted: AdoptedModules,
  implicitChecks: ImplicitCheck[],
  covers: (file: string) => boolean,
): Modules {
  const { keys } = adopted;
  // An adopted file can be imported through many relative paths and aliases, so then every string is a candidate.
  const mayBeAnySpecifier = adopted.hasBarrels || keys.some(isRelative);
  const specifierPattern = mayBeAnySpecifier
    ? ANY_SPECIFIER
    : [...[RUNTIME, ...keys].map(escapeRegExp), SUBPATH_IMPORT].join("|");
  const quotedSpecifier = new RegExp(`["'\`](?=(${specifierPattern})["'\`])`, "g");

  function explicitMentions(source: string, file: string): Mention[] {
    const isIncluded = covers(file);
    const mayUseBarrel = isIncluded && adopted.hasBarrels && BUILT_IN_NAME.test(source);
    const beforeImport = source.includes("createRequire") ? BEFORE_SPECIFIER_OR_ARGUMENT : BEFORE_SPECIFIER;
    const mentions: Mention[] = [];
    for (const { index: offset, 1: specifier = "" } of source.matchAll(quotedSpecifier)) {
      // Resolving an alias is too slow to try on every string.
      const looksImported = isIncluded && beforeImport.test(textBefore(source, offset));
      const module = looksImported ? adopted.resolveWithAliases(specifier, file) : adopted.resolve(specifier, file);
      if (module || specifier === RUNTIME) {
        mentions.push({ offset, specifier, module });
      } else if (looksImported && mayUseBarrel && adopted.mayResolveToBarrel(specifier, file)) {
        mentions.push({ offset, specifier, module: POSSIBLE_BARREL });
      }
    }
    return mentions;
  }

  function implicitMentions(source: string, file: string, checks: ImplicitCheck[]): Mention[] {
    const thisModule = adopted.atPath(file);
    const found = [
      ...(thisModule ? [{ specifier: THIS_FILE, module: thisModule }] : []),
      ...checks.filter(({ mayBeIn }) => mayBeIn(source, file)),
    ];
    return found.map(({ specifier, module }) => ({ offset: 0, specifier, module, isImplicit: true }));
  }

  function requiredTexts(checks: ImplicitCheck[]): string[] | undefined {
    if (mayBeAnySpecifier || checks.some(({ specifier }) => specifier === NON_NULL)) return undefined;
    return ["assert", '"#', "'#", "`#", ...keys.filter((key) => !key.includes("assert"))];
  }

  function searchFor(checks: ImplicitCheck[]): Modules {
    return {
      mayBeMentionedIn: (source) =>
        mayBeAnySpecifier || source.search(quotedSpecifier) !== -1 || checks.some(({ mayBeIn }) => mayBeIn(source)),
      mentionedIn: (source, file) => [...explicitMentions(source, file), ...implicitMentions(source, file, checks)],
      at: (file) => adopted.atPath(file),
      targetsOf: (specifier, file) => adopted.targetsOf(specifier, file),
      isListedBarrel: (file) => adopted.atPath(file)?.exportsBuiltIns || adopted.mayBeUnresolvedBarrel(file),
      requiredTexts: requiredTexts(checks),
      withNonNulls: (isWanted) => (isWanted ? withNonNulls : withoutNonNulls),
    };
  }

  const withNonNulls = searchFor(implicitChecks);
  const withoutNonNulls = searchFor(implicitChecks.filter(({ specifier }) => specifier !== NON_NULL));
  return withNonNulls;
}
