import { posix } from "node:path";
import type { Analysis } from "./analysis/analyse.ts";
import type { Uses } from "./analysis/bindings.ts";
import { dotted } from "./analysis/exports.ts";
import { withAnalysis, type Input } from "./input.ts";
import { isRelative } from "./settings/paths.ts";
import type { Settings } from "./settings/settings.ts";
import { excerpt, type Warning } from "./problem.ts";
import type { SourceFile } from "./syntax/source-file.ts";

/** A file's name as the `module` of an `adopt` entry. */
export const asModule = (file: string): string => (file.startsWith("../") ? file : `./${file}`);

const barrelEntry = (module: string): string => `{ module: ${JSON.stringify(module)}, reexports: "assertsite" }`;

function lostMessage({ path, reason, name = "" }: Uses["lost"][number], file: SourceFile): string {
  switch (reason) {
    case "awaited":
      return "asserts reached through this `import()` are not transformed. Use a static import.";
    case "script":
      return (
        "these asserts are not transformed, because the file may be a classic script, which cannot load assertsite's runtime. " +
        "Load the assert module with import or require."
      );
    case "instance":
      return "calls on an instance of Assert are not transformed, so they stay in the release build. Call the functions of node:assert directly.";
    case "assigned":
      return `${excerpt(file.textOf(path))} is assigned to, so its calls stay in the release build. Declare it once, with const.`;
    case "unresolved": {
      const module = isRelative(name) ? asModule(posix.join(posix.dirname(file.name), name)) : name;
      return (
        `asserts from ${JSON.stringify(name)} stay in the release build, since it is not known to lead to a file that re-exports assertsite. ` +
        `If it does, add ${barrelEntry(module)} to the adopt option.`
      );
    }
    case "foreign":
      return (
        `this file is listed as re-exporting assertsite, so calls of its own \`${name}\` are taken for calls of ours. ` +
        `Rename it, or add names: ["${name}"] and release: "keep" to its adopt entry.`
      );
  }
}

/** The name under which importers find a re-export that is renamed. For all of assertsite, that of `assert`. */
export function renamedTo({ name, as }: Uses["reexports"][number]): string | undefined {
  if (name === as || name === "DEBUG") return undefined;
  return name === "" ? dotted(as, "assert") : as || "default";
}

function reexportWarnings(reexports: Uses["reexports"], file: SourceFile, { modules }: Settings): Warning[] {
  const isAdopted = (name: string): boolean => typeof modules.at(file.name)?.find(dotted("", name)) === "object";
  const unseen = reexports.filter((reexport) => !renamedTo(reexport) || !isAdopted(renamedTo(reexport)!));
  if (unseen[0] && !modules.isListedBarrel(file.name)) {
    const message =
      "this file re-exports assertsite, so files that import from it keep their asserts in the release build. " +
      `Add ${barrelEntry(asModule(file.name))} to the adopt option, beside "node:assert".`;
    return [{ ...file.locationOf(unseen[0].path.node), message }];
  }
  return unseen
    .filter((reexport) => renamedTo(reexport) && REMOVED.has(reexport.name))
    .map((reexport) => ({
      ...file.locationOf(reexport.path.node),
      message:
        "this passes on assertsite's checks under another name, so their calls stay in the release build. " +
        `Keep the name, or add ${JSON.stringify(renamedTo(reexport))} to the names of this file's adopt entry.`,
    }));
}

/** The exports whose calls a release build takes away, and the whole module. */
const REMOVED = new Set(["", "assert", "fail", "trace"]);

/** What a release build has to say about asserts that it cannot remove. */
export function leftoverWarnings({ lost, reexports }: Uses, file: SourceFile, settings: Settings): Warning[] {
  return [
    ...lost.map((one) => ({ ...file.locationOf(one.path.node), message: lostMessage(one, file) })),
    ...reexportWarnings(reexports, file, settings),
  ];
}

/** The sites that were found, and what a release build says of the asserts that it cannot follow. */
export interface Found<Site> {
  sites: Site[];
  warnings: Warning[];
}

/** The warnings are those of a release build, whatever the mode. */
export function findWithWarnings<Site>(
  input: Input,
  settings: Settings,
  sitesOf: (analysis: Analysis) => Site[],
): Found<Site> {
  return withAnalysis<Found<Site>>(
    input,
    { ...settings, mode: "release" },
    (analysis, warnings) => ({
      sites: sitesOf(analysis),
      warnings: [...warnings, ...leftoverWarnings(analysis.uses, analysis.file, settings)],
    }),
    (warnings) => ({ sites: [], warnings }),
  );
}
