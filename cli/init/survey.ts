// A barrel may pass on what another barrel passes on. So the sources are analysed with all that has been found so far
// adopted, again and again, until nothing more is found.
import { join } from "node:path";
import { loadSettings } from "../../config/index.ts";
import { readText } from "../../config/read-text.ts";
import type { Analysis } from "../../core/analysis/analyse.ts";
import { findHelpers } from "../../core/analysis/helpers.ts";
import { COMPONENT_FILE, InputError, type Settings, type Warning } from "../../core/index.ts";
import { withAnalysis } from "../../core/input.ts";
import type { ModuleAdoption } from "../../core/settings/options.ts";
import { pathKey } from "../../core/settings/paths.ts";
import { asModule, leftoverWarnings } from "../../core/warnings.ts";
import { inputsOf } from "../../text/transform.ts";
import { KNOWN_PACKAGES } from "./packages.ts";
import { Provider } from "./providers.ts";

export interface Survey {
  entries: ModuleAdoption[];
  /** For each alias that no tsconfig or package.json explains, the barrel that it was taken for. */
  guesses: Map<string, string>;
  nodeCalls: number;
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

export function survey(root: string, names: string[]): Survey {
  const texts = new Map(names.map((name) => [name, readText(join(root, name))]));
  const providers = new Map<string, Provider>();
  const providerOf = (name: string): Provider => providers.get(name) ?? providers.set(name, new Provider()).get(name)!;
  for (const [name, text] of texts) {
    for (const helper of COMPONENT_FILE.test(name) ? [] : findHelpers(name, text)) providerOf(name).made.add(helper);
  }
  const packages = Object.entries(KNOWN_PACKAGES)
    .filter(([module]) => [...texts.values()].some((text) => text.includes(module)))
    .map(([module, exports]): ModuleAdoption => ({ module, names: exports, release: "keep" }));
  const guesses = new Map<string, string>();
  const modulesOf = (name: string): string[] => [
    asModule(name),
    ...[...guesses.keys()].filter((alias) => guesses.get(alias) === name),
  ];

  function analyseAll(settings: Settings, use: (analysis: Analysis) => void): string[] {
    return [...texts].flatMap(([name, text]) => {
      try {
        for (const input of inputsOf(name, text)) withAnalysis(input, settings, use, () => {});
        return [];
      } catch (error) {
        if (error instanceof InputError) return error.message;
        throw error;
      }
    });
  }

  function round(): Survey {
    const trial = [...providers].flatMap(([name, provider]) =>
      modulesOf(name).flatMap((module) => provider.entries(module)),
    );
    const settings = loadSettings(
      { adopt: [{ module: "node:assert", release: "keep" }, ...packages, ...trial] },
      { root },
    );
    const calls: Analysis["calls"] = [];
    const warnings: Warning[] = [];
    const problems = analyseAll(settings, (analysis) => {
      const { file, uses } = analysis;
      calls.push(...analysis.calls.filter(({ check }) => check.kind === "adopted"));
      warnings.push(...leftoverWarnings(uses, file, settings));
      if (uses.handedOn.length > 0) providerOf(file.name).learn(analysis);
      for (const { name: specifier } of uses.lost.filter(({ reason }) => reason === "unresolved")) {
        const barrel = guessBarrel(
          specifier!,
          [...providers.keys()].filter((name) => providerOf(name).own.size > 0),
        );
        if (barrel && !specifier!.startsWith(".")) guesses.set(specifier!, barrel);
      }
    });

    const called = new Set<unknown>(calls.map(({ check }) => check));
    const unused = settings.modules.unused();
    const local = [...providers.keys()].sort().flatMap((name) =>
      modulesOf(name).flatMap((module) => {
        const adopted = settings.modules.mentionedIn(JSON.stringify(module), "-")[0]?.module;
        return providerOf(name).entries(module, (key) => called.has(adopted?.find(key)));
      }),
    );
    const nodeCalls = calls.filter(({ check }) => check.kind === "adopted" && check.isNode).length;
    return {
      entries: [...local, ...packages.filter((entry) => !unused.includes(entry))],
      guesses,
      nodeCalls,
      warnings,
      problems,
    };
  }

  const found = (): number => [...providers.values()].reduce((sum, { size }) => sum + size, guesses.size);
  for (let count = 1; ; count++) {
    const before = found();
    const result = round();
    if (found() === before || count === MAX_ROUNDS) return result;
  }
}
