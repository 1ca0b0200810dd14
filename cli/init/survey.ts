// Works out the `adopt` entries for a project.
//
// 1. It finds the helpers that each file defines, and the known packages that the project imports.
// 2. It follows re-exports. A file may re-export another re-export, so the sources are analysed repeatedly, each time
//    with all that has been found so far adopted, until a round finds nothing new.
// 3. It adopts the remaining imports that have an assert-like name, and follows re-exports again. This comes late so
//    that a mere name never takes the place of better knowledge.
// 4. It tries the entries as they will be written, and drops those that match nothing.
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { findScript } from "../../config/folders.ts";
import { readText } from "../../config/read-text.ts";
import type { CallSite } from "../../core/analyse/call-sites.ts";
import { asModule } from "../../core/diagnostics/not-transformed.ts";
import { COMPONENT_FILE, type InputError, type Settings, type Warning } from "../../core/index.ts";
import type { PassingSideEffect } from "../../core/queries/passing-side-effect.ts";
import type { ModuleAdoption } from "../../core/settings/options.ts";
import { isPath, pathKey } from "../../core/settings/paths.ts";
import { ASSERT_WORD, type AssertLikeCall, type ImportedName } from "./assert-like-calls.ts";
import { asOptionNames, FileChecks } from "./file-checks.ts";
import { findHelpers, sideEffectOfExport } from "./helpers.ts";
import { KNOWN_PACKAGES } from "./known-packages.ts";
import { checkFor, TrialRunner, type AdoptionTrial } from "./trials.ts";

/** A function that looks like an assert, and is not adopted because of its side effect. */
export interface LeftOutFunction {
  file: string;
  name: string;
  sideEffect: PassingSideEffect;
}

export interface ProjectSurvey {
  entries: ModuleAdoption[];
  /** For each alias that no tsconfig or package.json explains, the file that it is assumed to resolve to. */
  guessedAliases: Map<string, string>;
  leftOut: LeftOutFunction[];
  siteCount: number;
  /** How many of the sites are calls of node:assert. */
  nodeAssertCount: number;
  /** How many of the sites are calls of functions whose entries have `release: "keep"`. */
  keptHelperCount: number;
  /** How many of the sites a release build may remove. */
  removableCount: number;
  /** How many sites adopting `"x!"` would add. */
  nonNullCount: number;
  uncoveredCalls: AssertLikeCall[];
  /** About the asserts that a release build could still not follow. */
  warnings: Warning[];
  /** One for each file that cannot be analysed. */
  errors: InputError[];
}

/** Files that re-export each other as namespaces produce longer names in each round, and would never finish. */
const MAX_ROUNDS = 10;

/** `sources` are paths from `root`. */
export function surveyProject(root: string, sources: string[]): ProjectSurvey {
  const texts = new Map(sources.map((name) => [name, readText(join(root, name))]));
  const surveyor = new Surveyor(texts, new TrialRunner(root, texts));
  surveyor.findDefinedHelpers();
  surveyor.findKnownPackages();
  let trial = surveyor.followReexports();
  if (surveyor.adoptByName(trial).hasFoundMore) trial = surveyor.followReexports();
  return surveyor.finish(trial);
}

/** Holds what has been found so far. `surveyProject` calls its steps in order. */
class Surveyor {
  private readonly checksByFile = new Map<string, FileChecks>();
  private readonly namesByPackage = new Map<string, string[]>();
  private readonly guessedAliases = new Map<string, string>();
  private readonly leftOut: LeftOutFunction[] = [];

  constructor(
    private readonly texts: Map<string, string>,
    private readonly trials: TrialRunner,
  ) {}

  findDefinedHelpers(): void {
    const calledNames = this.trials.assertLikeCalls.flatMap(({ callee, imported }) => [callee, imported?.name ?? ""]);
    const lastParts = calledNames.map((name) => name.split(".").at(-1)!);
    const assertLikeNames = new Set(lastParts.filter((name) => ASSERT_WORD.test(name)));
    for (const [file, text] of this.texts) {
      if (COMPONENT_FILE.test(file)) continue;
      for (const helper of findHelpers(file, text, assertLikeNames)) {
        if (helper.sideEffect) this.leaveOut({ file, name: helper.name, sideEffect: helper.sideEffect });
        else this.checksOf(file).addHelper(helper);
      }
    }
  }

  findKnownPackages(): void {
    const texts = [...this.texts.values()];
    for (const [module, names] of Object.entries(KNOWN_PACKAGES)) {
      if (texts.some((text) => text.includes(module))) this.namesByPackage.set(module, names);
    }
  }

  /** Returns the trial of the last round. */
  followReexports(): AdoptionTrial {
    for (let round = 1; ; round++) {
      const countBefore = this.foundCount();
      const trial = this.runRound();
      // While files are still being found, the next round may resolve an alias without a guess.
      if (this.foundCount() === countBefore) this.guessAliases(trial);
      if (this.foundCount() === countBefore || round === MAX_ROUNDS) return trial;
    }
  }

  adoptByName(trial: AdoptionTrial): { hasFoundMore: boolean } {
    const calledImports = trial.uncoveredCalls.flatMap(({ imported }) => imported ?? []);
    const results = [...this.trials.assertLikeReexports, ...calledImports].map((imported) =>
      this.addImport(imported, trial),
    );
    return { hasFoundMore: results.includes(true) };
  }

  finish(lastRound: AdoptionTrial): ProjectSurvey {
    const calledChecks = new Set<unknown>(lastRound.checks);
    const entries = this.adoptEntries((module, name) => calledChecks.has(checkFor(module, name, lastRound.settings)));
    const settings = this.trials.settingsFor(["node:assert", "x!", ...entries]);
    let removableCount = 0;
    const { checks, uncoveredCalls, warnings, errors } = this.trials.run(settings, ({ calls }) => {
      removableCount += calls.filter(mayBeRemoved).length;
    });
    const unusedEntries = settings.usage.unusedAdoptions();
    const sites = checks.filter(({ kind }) => kind !== "x!");
    // The rounds covered the calls of left-out functions. The user must not be advised to adopt those.
    const uncoveredInRounds = new Set(lastRound.uncoveredCalls);
    return {
      entries: entries.filter((entry) => !unusedEntries.some((unused) => isDeepStrictEqual(unused, entry))),
      guessedAliases: this.guessedAliases,
      leftOut: this.leftOut,
      siteCount: sites.length,
      nodeAssertCount: sites.filter(({ family }) => family === "node").length,
      keptHelperCount: sites.filter(({ family, release }) => family === "helper" && release === "keep").length,
      removableCount,
      nonNullCount: checks.length - sites.length,
      uncoveredCalls: uncoveredCalls.filter((call) => uncoveredInRounds.has(call)),
      warnings,
      errors,
    };
  }

  /** The left-out functions are adopted too during a round, so that the files which re-export them are found. */
  private runRound(): AdoptionTrial {
    const leftOutByModule = [...this.checksByFile]
      .filter(([, { leftOut }]) => leftOut.size > 0)
      .flatMap(([file, { leftOut }]) => this.specifiersOf(file).map((module) => ({ module, names: [...leftOut] })));
    const settings = this.trials.settingsFor([
      { module: "node:assert", release: "keep" },
      ...this.adoptEntries(() => true),
      ...leftOutByModule.map(({ module, names }) => keptEntry(module, asOptionNames(names))),
    ]);
    const leftOutChecks = new Set(
      leftOutByModule.flatMap(({ module, names }) => names.map((name) => checkFor(module, name, settings))),
    );
    return this.trials.run(settings, (analysis) => {
      if (analysis.uses.exportedChecks.length === 0) return;
      this.checksOf(analysis.file.name).addReexports(analysis, leftOutChecks);
    });
  }

  private guessAliases({ unresolvedSpecifiers }: AdoptionTrial): void {
    const barrels = [...this.checksByFile].filter(([, checks]) => checks.isBarrel).map(([file]) => file);
    for (const specifier of unresolvedSpecifiers) {
      const barrel = specifier.startsWith(".") ? undefined : guessBarrel(specifier, barrels);
      if (barrel) this.guessedAliases.set(specifier, barrel);
    }
  }

  /** Returns whether it has recorded anything. */
  private addImport(imported: ImportedName, trial: AdoptionTrial): boolean {
    const { specifier, name } = imported;
    // An unresolved import may supply a built-in check. Adopting it by its name would make a release build keep its
    // calls.
    if (trial.unresolvedSpecifiers.has(specifier) || isAdopted(imported, trial.settings)) return false;

    const file = resolveToProjectFile(imported, trial.settings);
    if (file) {
      this.addExport(file, name);
      return true;
    }
    // What looks like a package may be a bundler's alias for the file of a left-out function.
    if (isPath(specifier) || (name !== "" && this.leftOut.some((leftOut) => leftOut.name === name))) return false;
    const names = new Set([...(this.namesByPackage.get(specifier) ?? []), name || "default"]);
    this.namesByPackage.set(specifier, [...names].sort());
    return true;
  }

  private addExport(file: string, name: string): void {
    const checks = this.checksOf(file);
    if (checks.has(name)) return;
    const sideEffect = sideEffectOfExport(file, this.texts.get(file) ?? "", name);
    if (sideEffect) this.leaveOut({ file, name, sideEffect });
    else checks.addByName(name);
  }

  private leaveOut(leftOut: LeftOutFunction): void {
    this.leftOut.push(leftOut);
    this.checksOf(leftOut.file).leftOut.add(leftOut.name);
  }

  private adoptEntries(isCalled: (module: string, name: string) => boolean): ModuleAdoption[] {
    const fileEntries = [...this.checksByFile.keys()].sort().flatMap((file) => {
      const checks = this.checksOf(file);
      return this.specifiersOf(file).flatMap((module) => checks.adoptEntries(module, (name) => isCalled(module, name)));
    });
    return [...fileEntries, ...[...this.namesByPackage].map(([module, names]) => keptEntry(module, names))];
  }

  /** A file is listed under its path, and under each alias that is assumed to resolve to it. */
  private specifiersOf(file: string): string[] {
    const aliases = [...this.guessedAliases].filter(([, target]) => target === file).map(([alias]) => alias);
    return [asModule(file), ...aliases];
  }

  private checksOf(file: string): FileChecks {
    if (!this.checksByFile.has(file)) this.checksByFile.set(file, new FileChecks());
    return this.checksByFile.get(file)!;
  }

  private foundCount(): number {
    return [...this.checksByFile.values()].reduce((sum, checks) => sum + checks.exportCount, this.guessedAliases.size);
  }
}

/** A check inside an adopted helper stays for as long as the helper's calls do. */
const mayBeRemoved = ({ check, isInHelper }: CallSite): boolean =>
  check.kind !== "x!" && check.release !== "keep" && !isInHelper;

const keptEntry = (module: string, names: string[]): ModuleAdoption => ({ module, names, release: "keep" });

function isAdopted({ specifier, name, importer }: ImportedName, { modules }: Settings): boolean {
  const mentions = modules.mentionedIn(`import ${JSON.stringify(specifier)}`, importer);
  const module = mentions.find(({ isImplicit }) => !isImplicit)?.module;
  return module !== undefined && !module.isUnconfirmed && module.find(name) !== undefined;
}

function resolveToProjectFile({ importer, specifier }: ImportedName, settings: Settings): string | undefined {
  const { modules, root, nameOf } = settings;
  const paths = modules.targetsOf(specifier, importer).flatMap((target) => findScript(join(root, target)) ?? []);
  return paths.map((path) => nameOf(path)).find((name) => !name.includes("node_modules/"));
}

/**
 * The barrel whose path ends like the alias, if there is exactly one. `~/lib/checks` and `$checks` match
 * `src/lib/checks.ts`, and `@acme/lib` matches `packages/lib/src/index.ts`.
 */
function guessBarrel(alias: string, barrels: string[]): string | undefined {
  const withoutPrefix = alias.replace(/^[^/]*\/|^\W+/, "");
  const ending = pathKey(withoutPrefix).slice(1);
  const matches = barrels.filter((file) => pathKey(file).endsWith(ending) || pathKey(file).endsWith(`${ending}/src`));
  return matches.length === 1 ? matches[0] : undefined;
}
