// Sorts what was seen into findings, of which a release build never has one, and doubts, which forbid the word "clean".
import type { DroppedSite } from "../../core/queries/removed-sites.ts";
import type { Settings } from "../../core/index.ts";
import { labelOf } from "../../runtime/report/text.ts";
import { isTestFile } from "../../runtime/test-file.ts";
import { count, some } from "../audit/words.ts";
import { dependencyUsingUs } from "./dependencies.ts";
import type { Examined } from "./examine.ts";
import type { Source } from "./sources.ts";

/** Each is a line for the user. */
export interface Judgement {
  findings: string[];
  doubts: string[];
}

const isAdopted = ({ kind }: DroppedSite): boolean => kind === "adopted";
const namesOf = (sources: Source[]): string => some([...new Set(sources.map(({ name }) => name))]);

/** One line for each site, however many files hold it. */
function siteFindings(outputs: Examined[], { nameOf }: Settings): string[] {
  const holders = new Map<string, Set<string>>();
  for (const { path, sites, present } of outputs) {
    const debug = sites
      .filter(({ isObserved }) => !isObserved)
      .map((site) => `${site.file}:${site.line}:${site.column}: a debug site`);
    const left = present.map(({ file, line, column, kind, expression }) => {
      const what = `${kind === "adopted" ? "an adopted call" : kind}${expression && ` (${labelOf(expression)})`}`;
      return `${file}:${line}:${column}: ${what} was not removed`;
    });
    const name = nameOf(path);
    for (const line of [...debug, ...left]) holders.set(line, (holders.get(line) ?? new Set()).add(name));
  }
  return [...holders].map(([line, names]) => `${line}, in ${some([...names])}`);
}

/** Our untransformed functions are in a release build too, if a kept call, an excluded file or a dependency takes them. */
function judgeOwnChecks(outputs: Examined[], project: Source[], { nameOf, root }: Settings): Judgement {
  const holders = outputs.filter(
    ({ path, holds }) => (holds.has("checks") || holds.has("all")) && !isTestFile(nameOf(path)),
  );
  const isNamed = outputs.some(({ present }) => !present.every(isAdopted));
  if (holders.length === 0 || isNamed) return { findings: [], doubts: [] };

  const isSure = holders.some(({ holds }) => holds.has("checks"));
  const known = [...project, ...outputs.flatMap(({ sources = [] }) => sources)];
  const takers = known.filter(
    ({ holds }) => holds.has("checks") || holds.has("all") || (!isSure && holds.has("others")),
  );
  const reason = namesOf(takers) || dependencyUsingUs(root);
  const names = holders.map(({ path }) => nameOf(path));
  if (!reason && (isSure || project.length > 0)) {
    const suspects = namesOf(project.filter(({ sites }) => !sites.every(isAdopted)));
    const where = suspects && `. They are called in ${suspects}`;
    return {
      findings: names.map((name) => `${name}: holds checks of assertsite's that no transform saw${where}`),
      doubts: [],
    };
  }
  // A file that only passes them on is in no map.
  const doubts = [
    ...takers.flatMap((source) => source.doubts),
    ...unclearDoubts(outputs, project, (site) => !isAdopted(site)),
  ];
  if (outputs.some(({ sources }) => !sources)) {
    const cause = reason ? `A release build may have them for ${reason}` : "No sources were found";
    doubts.push(
      `Our untransformed checks are in ${some(names)}. ${cause}, and only source maps can tell what calls them.`,
    );
  }
  return { findings: [], doubts };
}

function unclearDoubts(outputs: Examined[], project: Source[], counts: (site: DroppedSite) => boolean): string[] {
  const shown = new Set(outputs.flatMap((output) => output.shown ?? []));
  // What no map shows is taken not to be in the build, unless a map has lost some code.
  const unseen = outputs.some(({ hasGaps }) => hasGaps) ? project.filter(({ name }) => !shown.has(name)) : [];
  const sites = [...outputs.flatMap(({ unclear }) => unclear), ...unseen.flatMap((source) => source.sites)];
  const places = some([...new Set(sites.filter(counts).map(({ file, line }) => `${file}:${line}`))]);
  const cause = "They have no columns, do not fit, or leave out code, as some minifiers' do.";
  return places ? [`The source maps do not show whether these are gone: ${places}. ${cause}`] : [];
}

function unmappedDoubts(outputs: Examined[], project: Source[], { nameOf, root }: Settings): string[] {
  const names = outputs.filter(({ sources }) => !sources).map(({ path }) => nameOf(path));
  if (names.length === 0) return [];
  const lack = `There is no source map for ${some(names)}`;
  if (project.length === 0)
    return [`${lack}, and ${root} has no sources, so adopted calls would not show. Give --root.`];
  const adopting = project.filter(({ sites }) => sites.some(isAdopted));
  const calls = count(adopting.flatMap(({ sites }) => sites.filter(isAdopted)).length, "adopted call");
  const doubts = project.flatMap((source) => source.doubts);
  return adopting.length > 0
    ? [`${lack}, so the ${calls} of ${namesOf(adopting)} would not show. Build with maps.`, ...doubts]
    : doubts;
}

export function judge(outputs: Examined[], project: Source[], settings: Settings): Judgement {
  const own = judgeOwnChecks(outputs, project, settings);
  const doubts = [
    ...outputs.flatMap(({ path, damage }) => (damage ? `${settings.nameOf(path)} ${damage}.` : [])),
    ...own.doubts,
    ...unmappedDoubts(outputs, project, settings),
    ...unclearDoubts(outputs, project, isAdopted),
    ...outputs.flatMap(({ sources = [] }) => sources.flatMap((source) => source.doubts)),
  ];
  return { findings: [...siteFindings(outputs, settings), ...own.findings], doubts: [...new Set(doubts)] };
}
