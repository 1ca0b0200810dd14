// The wording of each thing that scan cannot judge: what is open, why, and what the user can do about it.
import type { RemovedSite } from "../../core/queries/removed-sites.ts";
import { some } from "../words.ts";
import type { NotJudged } from "./result.ts";

const unique = (items: string[]): string[] => [...new Set(items)];

/** One entry for all these files, or none if there are no files. `describe` gets a short list of them. */
function aboutFiles(kind: NotJudged["kind"], describe: (list: string) => string): (files: string[]) => NotJudged[] {
  return (files) =>
    files.length === 0 ? [] : [{ kind, files: unique(files), message: describe(some(unique(files))) }];
}

/** The same for sites, which are listed as `src/cart.ts:5`. */
function aboutSites(
  kind: NotJudged["kind"],
  describe: (list: string) => string,
): (sites: RemovedSite[]) => NotJudged[] {
  return (sites) => {
    const positions = unique(sites.map(({ file, line }) => `${file}:${line}`));
    return aboutFiles(kind, () => describe(some(positions)))(sites.map(({ file }) => file));
  };
}

export const notJudged = {
  noSourceMap: aboutFiles(
    "no-source-map",
    (files) =>
      `There is no source map for ${files}, so adopted calls and DEBUG code cannot be seen there. ` +
      "Build with source maps. If a file is generated and has none of your code, pass it to --ignore.",
  ),

  damagedSourceMap: (file: string, cause: string): NotJudged => ({
    kind: "damaged-source-map",
    files: [file],
    message: `${file} has a damaged source map: ${cause}. Build again.`,
  }),

  unreadableFile: (file: string): NotJudged => ({
    kind: "unreadable-file",
    files: [file],
    message: `${file} cannot be read. Check its permissions and its size.`,
  }),

  unclearMapping: aboutSites(
    "unclear-mapping",
    (sites) =>
      `The source maps do not show whether these sites were removed: ${sites}. ` +
      "A map has no columns, does not fit its file, or lost detail in a minifier. " +
      "Build with full source maps, or scan a build that is not minified.",
  ),

  missingFromMaps: aboutSites(
    "missing-from-maps",
    (sites) =>
      `These sites are in no source map, but could be in code that the maps do not account for: ${sites}. ` +
      "If their files are not part of this build, pass them to --ignore. " +
      "Otherwise, check that every plugin of the build produces a source map.",
  ),

  unidentifiedSource: aboutFiles(
    "unidentified-source",
    (files) =>
      `Checks were left in ${files}, and the source map does not name the file that they come from. ` +
      "Build with source maps that name their sources.",
  ),

  sourceProblem: (file: string, message: string): NotJudged => ({ kind: "source-problem", files: [file], message }),

  missedByInclude: aboutSites(
    "missed-by-include",
    (sites) =>
      `These sites are still in the build, because the "include" option does not match their files: ${sites}. ` +
      'Add the files to "include", or list them in "exclude" if they are meant to keep their checks.',
  ),

  unexpectedObservedSites: aboutFiles(
    "unexpected-observed-site",
    (files) =>
      `The build has observed sites from ${files}, but the configuration does not ask for that. ` +
      'If it is intended, set "observe" in assertsite.config.json, so that scan sees it too.',
  ),
};
