// What a build would make of the project's sources under a list of `adopt` entries.
import type { Node } from "@babel/types";
import { loadSettings } from "../../config/index.ts";
import type { Analysis } from "../../core/analyse/analyse.ts";
import { findDefinitions } from "../../core/analyse/exports.ts";
import { helpersAmong } from "../../core/analyse/without-import.ts";
import { InputError, type Settings, type Warning } from "../../core/index.ts";
import { analyseInput, explainStackOverflow } from "../../core/analyse/analyse-input.ts";
import type { CheckDefinition } from "../../core/settings/checks.ts";
import type { Adoption } from "../../core/settings/options.ts";
import { contains } from "../../core/syntax/tree.ts";
import { notTransformedWarnings } from "../../core/diagnostics/not-transformed.ts";
import { inputsOf } from "../../text/transform.ts";
import { adoptingAll, findLookalikes, MAY_HAVE_LOOKALIKES, type Import, type Lookalike } from "./lookalikes.ts";

export interface Trial {
  settings: Settings;
  /** One for each site. */
  checks: CheckDefinition[];
  isCalled(module: string, name: string): boolean;
  /** The assert-like calls that have no site, but for those that an adopted helper does its checking with. */
  gaps: Lookalike[];
  /** The specifiers that may or may not lead to a barrel. */
  unresolved: Set<string>;
  warnings: Warning[];
  problems: string[];
}

function helperBodies({ file, scopes }: Analysis, { modules }: Settings): Node[] {
  const module = modules.at(file.name);
  const definitions = module ? findDefinitions(file, scopes, (name) => module.listsByName(name)) : [];
  return module ? helpersAmong(definitions, module).map(({ value }) => value.node) : [];
}

const keyOf = (file: string, { start, end }: Lookalike["node"]): string => `${start} ${end} ${file}`;

export class Trials {
  readonly lookalikes: Lookalike[] = [];
  /** The assert-like exports of packages that a file hands on. */
  readonly handedOn: Import[] = [];

  constructor(
    private readonly root: string,
    private readonly texts: Map<string, string>,
  ) {
    const likely = [...texts].filter(([, text]) => MAY_HAVE_LOOKALIKES.test(text));
    this.analyse(likely, adoptingAll(this.settingsFor([])), (analysis) => {
      const { calls, handedOn } = findLookalikes(analysis);
      for (const call of calls) this.lookalikes.push(call);
      this.handedOn.push(...handedOn);
    });
  }

  run(adopt: Adoption[], use?: (analysis: Analysis) => void): Trial {
    const settings = this.settingsFor(adopt);
    const checks: CheckDefinition[] = [];
    const covered = new Set<string>();
    const helpers = new Map<string, Node[]>();
    const unresolved = new Set<string>();
    const warnings: Warning[] = [];
    const problems = this.analyse([...this.texts], settings, (analysis) => {
      const { file, uses } = analysis;
      for (const { check, path } of analysis.calls) {
        checks.push(check);
        if (check.kind !== "x!") covered.add(keyOf(file.name, path.node));
      }
      helpers.set(file.name, helperBodies(analysis, settings));
      for (const { reason, name } of uses.unfollowed) if (reason === "unresolved") unresolved.add(name!);
      warnings.push(...notTransformedWarnings(analysis, settings));
      use?.(analysis);
    });

    const called = new Set<unknown>(checks);
    const isCalled = (module: string, name: string): boolean =>
      called.has(settings.modules.mentionedIn(JSON.stringify(module), "-")[0]?.module?.find(name));
    const gaps = this.lookalikes.filter(
      ({ place: { file }, node, from }) =>
        !covered.has(keyOf(file, node)) && (from || !helpers.get(file)?.some((body) => contains(body, node as Node))),
    );
    return { settings, checks, isCalled, gaps, unresolved, warnings, problems };
  }

  private settingsFor(adopt: Adoption[]): Settings {
    return loadSettings({ adopt, mode: "debug" }, { root: this.root });
  }

  /** Returns the errors of the files that cannot be analysed. */
  private analyse(files: [string, string][], settings: Settings, use: (analysis: Analysis) => void): string[] {
    return files.flatMap(([name, text]) => {
      try {
        for (const input of inputsOf(name, text)) {
          explainStackOverflow(input, settings, () => {
            const { analysis } = analyseInput(input, settings);
            if (analysis) use(analysis);
          });
        }
        return [];
      } catch (error) {
        if (error instanceof InputError) return error.message;
        throw error;
      }
    });
  }
}
