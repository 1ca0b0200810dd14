// Finds the imports of assert modules in a file's text, without parsing it.
import { posix } from "node:path";
import type { Aliases } from "./aliases.ts";
import { AssertModule } from "./assert-module.ts";
import { CONSOLE_ASSERT, isNodeAssert, NODE_SPECIFIERS, NON_NULL, BUILT_IN_CHECKS } from "./checks.ts";
import { implicitChecks, type Implicit } from "./implicit.ts";
import { asSpelt, type ModuleFiles } from "./module-files.ts";
import { escapeRegExp } from "./names.ts";
import type { Adoption, ModuleAdoption } from "./options.ts";
import { isPath, isRelative, pathKey, type NameOf } from "./paths.ts";
import type { Usage } from "./usage.ts";

export type { AssertModule };

/** The module that emitted code imports. A file that already does so has been transformed. */
export const RUNTIME = "assertsite/internal";

/** A place in a file's text that spells the name of an assert module, or of the runtime. */
export interface Mention {
  offset: number;
  specifier: string;
  module?: AssertModule;
  /** For checks that need no import: `console.assert`, `t.assert`, `x!`, and those that the file itself defines. */
  isImplicit?: boolean;
}

export interface Modules {
  /** A first test, which needs no path. */
  mayBeMentionedIn(source: string): boolean;
  /** Found without parsing, so a mention may be in a comment or in any string. */
  mentionedIn(source: string, file: string): Mention[];
  /** What the `adopt` entries say of `file` itself. */
  at(file: string): AssertModule | undefined;
  /** The paths from the root, with or without an extension, that an import in `file` may lead to. */
  targetsOf(specifier: string, file: string): string[];
  /** Whether an `adopt` entry says, or may say through an alias, that `file` re-exports assertsite. */
  isListedBarrel(file: string): boolean;
  /** Texts of which a file with a mention holds at least one. Absent where any file may have a mention. */
  requiredTexts?: string[];
  /** The same, but finding each `x!` if that is adopted, or finding none. */
  withNonNulls(isWanted: boolean): Modules;
}

/** The `specifier` of the implicit mention in a file that is itself adopted. */
export const ITSELF = "(this file)";

const OWN_NAME = new RegExp(`\\b(${[...BUILT_IN_CHECKS, "DEBUG"].join("|")})\\b`);
const BEFORE_SPECIFIER = /(\b(from|import)|(import|require)\s*\(|\*\/)$/;
const BEFORE_ANY_ARGUMENT = /(\b(from|import)|\(|\*\/)$/;
const ANY_SPECIFIER = "[^\"'`\\n]{1,300}";
/** An import of `#name`, which may stand for any package. A colour or a selector is none. */
const SUBPATH_IMPORT = String.raw`#(?<=(?:from|import|require)\s*\(?\s*.#)${ANY_SPECIFIER}`;

function modulesByKey(adopt: Adoption[], keysOf: (module: string) => string[], used: Set<Adoption | undefined>) {
  const byKey = new Map([["assertsite", Object.assign(new AssertModule().addOwn(), { isPure: true })]]);
  const moduleAt = (key: string): AssertModule =>
    byKey.get(key) ?? byKey.set(key, new AssertModule(key, used)).get(key)!;
  for (const entry of adopt) {
    if (entry === CONSOLE_ASSERT || entry === NON_NULL) continue;
    const spelt: ModuleAdoption = typeof entry === "string" ? { module: entry } : entry;
    const { module, names, release, reexports } = spelt;
    if (isNodeAssert(module)) {
      for (const key of NODE_SPECIFIERS) moduleAt(key).addNode(names ?? ["*"], release, key.endsWith("/strict"), entry);
      continue;
    }
    for (const key of keysOf(module)) {
      if (reexports) moduleAt(key).addOwn(entry);
      moduleAt(key).addNames(spelt, entry);
    }
  }
  return byKey;
}

export function createModules(
  adopt: Adoption[],
  nameOf: NameOf,
  aliases: Aliases,
  files: ModuleFiles,
  covers: (file: string) => boolean,
  usage: Usage,
): Modules {
  const filesOf = (module: string): string[] =>
    isPath(module) ? [asSpelt(nameOf(module), module)] : aliases.resolveAnywhere(module);
  // An entry that starts with `/` counts as it is spelt too, since Vite has such specifiers.
  const keysOf = (module: string): string[] => [
    ...new Set([...(isRelative(module) ? [] : [module]), ...filesOf(module).flatMap((path) => files.adopt(path))]),
  ];
  const byKey = modulesByKey(adopt, keysOf, usage.adoptions);
  const at = (path: string): AssertModule | undefined => byKey.get(files.resolve(path) ?? "");

  const barrels = adopt.flatMap((entry) => (typeof entry === "object" && entry.reexports ? [entry.module] : []));
  const barrelFiles = barrels.flatMap(filesOf);
  // An alias that only a bundler knows tells no more of its file than the last part of the name.
  const stems = barrels.filter((name) => filesOf(name).length === 0).map((name) => posix.basename(pathKey(name)));
  const mayBeBarrel = (file: string): boolean => stems.some((stem) => pathKey(file).split("/").includes(stem));
  const suspect = Object.assign(new AssertModule().addOwn(), { isOwn: false, isUnconfirmed: true });

  const keys = [...byKey.keys()];
  const followsAnyImport = barrels.length > 0 || keys.some(isRelative);
  const spellings = followsAnyImport
    ? ANY_SPECIFIER
    : [...[RUNTIME, ...keys].map(escapeRegExp), SUBPATH_IMPORT].join("|");
  const quoted = new RegExp(`["'\`](?=(${spellings})["'\`])`, "g");

  function targetsOf(specifier: string, file: string): string[] {
    if (!isRelative(specifier)) return aliases.resolve(specifier, file);
    return [asSpelt(posix.join(posix.dirname(file), specifier), specifier)];
  }

  function moduleFor(specifier: string, file: string, mayBeAlias: boolean): AssertModule | undefined {
    if (isRelative(specifier)) return at(targetsOf(specifier, file)[0]!);
    const spelt = byKey.get(specifier);
    if (spelt?.isPure || !mayBeAlias) return spelt;
    const redirected = aliases.redirect(specifier, file).map((other) => moduleFor(other, file, true));
    return targetsOf(specifier, file).map(at).find(Boolean) ?? spelt ?? redirected.find(Boolean);
  }

  function isUnconfirmed(specifier: string, file: string): boolean {
    if (targetsOf(specifier, file).some(mayBeBarrel)) return true;
    if (isRelative(specifier)) return false;
    const redirected = aliases.redirect(specifier, file);
    if (redirected.length > 0) return redirected.some((other) => isUnconfirmed(other, file));
    return !aliases.leadsElsewhere(specifier, file, barrelFiles);
  }

  const modulesWith = (implicit: Implicit[]): Modules => ({
    mayBeMentionedIn: (source) =>
      followsAnyImport || source.search(quoted) !== -1 || implicit.some(({ mayBeIn }) => mayBeIn(source)),
    mentionedIn(source, file) {
      const mentions: Mention[] = [];
      const isCovered = covers(file);
      const mayUseBarrel = isCovered && barrels.length > 0 && OWN_NAME.test(source);
      const importing = isCovered && source.includes("createRequire") ? BEFORE_ANY_ARGUMENT : BEFORE_SPECIFIER;
      for (const { index: offset, 1: specifier = "" } of source.matchAll(quoted)) {
        // Resolving an alias costs too much to try it on every string.
        const isImported =
          isCovered &&
          importing.test(
            source
              .slice(Math.max(0, offset - 200), offset)
              .trimEnd()
              .slice(-20),
          );
        let module = moduleFor(specifier, file, isImported);
        if (!module && specifier !== RUNTIME) {
          if (!isImported || !mayUseBarrel || !isUnconfirmed(specifier, file)) continue;
          module = suspect;
        }
        mentions.push({ offset, specifier, module });
      }
      const itself = at(file);
      if (itself) mentions.push({ offset: 0, specifier: ITSELF, module: itself, isImplicit: true });
      for (const { specifier, module, mayBeIn } of implicit) {
        if (mayBeIn(source, file)) mentions.push({ offset: 0, specifier, module, isImplicit: true });
      }
      return mentions;
    },
    at,
    targetsOf,
    isListedBarrel: (file) => at(file)?.isOwn || mayBeBarrel(file),
    requiredTexts:
      followsAnyImport || implicit.some(({ specifier }) => specifier === NON_NULL)
        ? undefined
        : ["assert", '"#', "'#", "`#", ...keys.filter((key) => !key.includes("assert"))],
    withNonNulls: (isWanted) => (isWanted ? all : others),
  });
  const implicit = implicitChecks(adopt);
  const all = modulesWith(implicit);
  const others = modulesWith(implicit.filter(({ specifier }) => specifier !== NON_NULL));
  return all;
}
