// A barrel may pass on what another barrel passes on. So the sources are analysed with all that has been found so far
// adopted, again and again, until nothing more is found. Only then does a mere name count, so that it never takes the
// place of something better known. Last, the entries are tried as they will be written.
import { join } from "node:path";
import { findScript } from "../../config/folders.ts";
import { readText } from "../../config/read-text.ts";
import { COMPONENT_FILE, type Settings, type Warning } from "../../core/index.ts";
import type { ModuleAdoption } from "../../core/settings/options.ts";
import { isPath, pathKey } from "../../core/settings/paths.ts";
import { asModule } from "../../core/diagnostics/not-transformed.ts";
import { findHelpers } from "./helpers.ts";
import { MAY_HAVE_LOOKALIKES, type Import, type Lookalike } from "./lookalikes.ts";
import { KNOWN_PACKAGES } from "./packages.ts";
import { Provider } from "./providers.ts";
import { Trials, type Trial } from "./trials.ts";

export interface Survey {
  entries: ModuleAdoption[];
  /** For each alias that no tsconfig or package.json explains, the barrel that it was taken for. */
  guesses: Map<string, string>;
  sites: number;
  nodeCalls: number;
  /** How many sites `"x!"` would add. */
  nonNulls: number;
  /** The assert-like calls that have no site. */
  gaps: Lookalike[];
  /** What a release build would still have to say. */
  warnings: Warning[];
  /** The errors of the files that could not be analysed. */
  problems: string[];
}

/** Export names nest deeper with each round only where files pass on each other as namespaces. */
const MAX_ROUNDS = 10;

/** The one barrel whose path ends as the specifier does: `~/lib/checks`, `$checks`, or `@acme/lib` for `lib/src/index.ts`. */
function guessBarrel(specifier: string, barrels: string[]): string | undefined {
  const tail = pathKey(specifier.replace(/^[^/]*\/|^\W+/, "")).slice(1);
  const matching = barrels.filter((file) => [tail, `${tail}/src`].some((end) => pathKey(file).endsWith(end)));
  return matching.length === 1 ? matching[0] : undefined;
}

/** The project's file that an import leads to. */
function fileOf({ file, specifier }: Import, { modules, root, nameOf }: Settings): string | undefined {
  const paths = modules.targetsOf(specifier, file).map((target) => findScript(join(root, target)));
  return paths.flatMap((path) => (path ? nameOf(path) : [])).find((name) => !name.includes("node_modules/"));
}

export function survey(root: string, names: string[]): Survey {
  const texts = new Map(names.map((name) => [name, readText(join(root, name))]));
  const trials = new Trials(root, texts);
  const providers = new Map<string, Provider>();
  const providerOf = (name: string): Provider => providers.get(name) ?? providers.set(name, new Provider()).get(name)!;
  const spellings = trials.lookalikes.flatMap(({ callee, from }) => [callee, from?.name ?? ""]);
  const called = new Set(
    spellings.map((name) => name.split(".").at(-1)!).filter((name) => MAY_HAVE_LOOKALIKES.test(name)),
  );
  for (const [name, text] of texts) {
    if (COMPONENT_FILE.test(name)) continue;
    for (const helper of findHelpers(name, text, called)) providerOf(name).addHelper(helper);
  }
  const packages = new Map(
    Object.entries(KNOWN_PACKAGES).filter(([module]) => [...texts.values()].some((text) => text.includes(module))),
  );
  const guesses = new Map<string, string>();
  const modulesOf = (name: string): string[] => [
    asModule(name),
    ...[...guesses.keys()].filter((alias) => guesses.get(alias) === name),
  ];

  const entries = (isCalled?: (module: string, name: string) => boolean): ModuleAdoption[] => [
    ...[...providers.keys()]
      .sort()
      .flatMap((name) =>
        modulesOf(name).flatMap((module) => providerOf(name).entries(module, isCalled?.bind(null, module))),
      ),
    ...[...packages].map(([module, exports]): ModuleAdoption => ({ module, names: exports, release: "keep" })),
  ];

  function guessAliases({ unresolved }: Trial): void {
    const barrels = [...providers.keys()].filter((name) => providerOf(name).own.size > 0);
    for (const specifier of unresolved) {
      const barrel = guessBarrel(specifier, barrels);
      if (barrel && !specifier.startsWith(".")) guesses.set(specifier, barrel);
    }
  }

  function settle(): Trial {
    const found = (): number => [...providers.values()].reduce((sum, { size }) => sum + size, guesses.size);
    for (let count = 1; ; count++) {
      const before = found();
      const trial = trials.run([{ module: "node:assert", release: "keep" }, ...entries()], (analysis) => {
        if (analysis.uses.exportedChecks.length > 0) providerOf(analysis.file.name).learn(analysis);
      });
      // While files are still being found, the next round may resolve the alias.
      if (found() === before) guessAliases(trial);
      if (found() === before || count === MAX_ROUNDS) return trial;
    }
  }

  /** Returns whether the import is new. One that may lead to assertsite's own checks is not to be kept by a guess. */
  function adoptByName(from: Import, { settings, unresolved }: Trial): boolean {
    const { specifier, name, file } = from;
    const mentions = settings.modules.mentionedIn(`import ${JSON.stringify(specifier)}`, file);
    const module = mentions.find(({ isImplicit }) => !isImplicit)?.module;
    if (unresolved.has(specifier) || (!module?.isUnconfirmed && module?.find(name))) return false;
    const target = fileOf(from, settings);
    if (target) providerOf(target).passed.add(name);
    else if (isPath(specifier)) return false;
    else packages.set(specifier, [...new Set([...(packages.get(specifier) ?? []), name || "default"])].sort());
    return true;
  }

  let trial = settle();
  const imports = [...trials.handedOn, ...trial.gaps.flatMap(({ from }) => from ?? [])];
  if (imports.filter((from) => adoptByName(from, trial)).length > 0) trial = settle();

  const wanted = entries(trial.isCalled);
  const { settings, checks, gaps, warnings, problems } = trials.run(["node:assert", "x!", ...wanted]);
  const unused = settings.usage.unusedAdoptions();
  const nonNulls = checks.filter(({ kind }) => kind === "x!").length;
  return {
    entries: wanted.filter((entry) => !unused.includes(entry)),
    guesses,
    sites: checks.length - nonNulls,
    nodeCalls: checks.filter((check) => check.family === "node").length,
    nonNulls,
    gaps,
    warnings,
    problems,
  };
}
