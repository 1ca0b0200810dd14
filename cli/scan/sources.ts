// Reads the project's sources, from disk or from a source map, and finds what a release build removes from each.
import { statSync } from "node:fs";
import { isFile, isInside } from "../../config/folders.ts";
import { readText } from "../../config/read-text.ts";
import { KEEP } from "../../core/analyse/keep-comment.ts";
import { formatProblem, InputError, type Settings } from "../../core/index.ts";
import { withNonNulls } from "../../core/queries/query-file.ts";
import { findRemovedSites, type RemovedSite } from "../../core/queries/removed-sites.ts";
import { isDependency } from "../../core/settings/dependencies.ts";
import { SOURCE_FILE } from "../../core/settings/file-types.ts";
import { BUILT_FOR_NUXT } from "../../core/settings/paths.ts";
import { isTestFile } from "../../runtime/test-file.ts";
import { inputsOf, transformText } from "../../text/transform.ts";
import { sourcesOf } from "../sources.ts";
import { findCheckAccess, type CheckAccess } from "./check-access.ts";
import type { MapSourceEntry } from "./source-map.ts";
import { locateSource } from "./source-paths.ts";

export type SourceRole =
  /** The build is configured to transform the file. */
  | "included"
  /** `include` does not match the file, and `exclude` does not name it. That may be a mistake. */
  | "missed-by-include"
  /** The file is meant to keep its checks: it is excluded, a test or a dependency. */
  | "exempt"
  /** The map does not say which source file this is, so it is not known whether the file should be transformed. */
  | "unidentified";

export interface ScannedSource {
  /** The path from the root. */
  name: string;
  role: SourceRole;
  /** Empty if there are no `sites`, to save memory. */
  text: string;
  /** What a release build removes from the file, or would remove if the file were included. */
  sites: RemovedSite[];
  /** The ids of all its call sites. */
  ids: string[];
  /** What the file still takes from assertsite in a correct release build. */
  accessInRelease: Set<CheckAccess>;
  /** Why the file may contain checks that are not in `sites`. Each is a sentence for the user. */
  problems: string[];
}

export interface ScanSettings {
  /** The settings of the project's release build. */
  release: Settings;
  /** The same, as if `include` matched every file. */
  includingAll: Settings;
  /** The `outDir` of the project's tsconfig. */
  outDir?: string;
}

/** A module that a tool has generated, such as Vite's `virtual:routes`. */
const VIRTUAL_MODULE = /(^|\/)virtual:/;

/** Astro 7 lists a page's script as `page.astro?astro&type=script`, with the text of that script alone. */
const ASTRO_SCRIPT = /\?astro&type=script/;

const DATA_OR_STYLE_FILE = /\.(json|css|s[ac]ss|less|svg)$/;

/** An unidentified source is analysed under this name. The extension allows both TypeScript and JSX. */
const UNIDENTIFIED_NAME = "(unnamed source).tsx";

function withoutSites(name: string, role: SourceRole, problems: string[] = []): ScannedSource {
  return { name, role, text: "", sites: [], ids: [], accessInRelease: new Set(), problems };
}

export class ScannedSources {
  /** The sources under the root, including excluded ones. Tests and the built files are left out. */
  readonly onDisk: ScannedSource[];
  /** Each source that has been analysed, by name and then by text. A map may hold another version than the disk. */
  private readonly cache = new Map<string, Map<string, ScannedSource>>();

  constructor(
    private readonly settings: ScanSettings,
    builtPaths: string[],
  ) {
    this.onDisk = this.findOnDisk(builtPaths).map(({ name, path }) => this.analyse(name, () => readText(path)));
  }

  /** The source that an entry of a map refers to, as it was when the file at `builtPath` was built. */
  fromMap({ url, content }: MapSourceEntry, mapFolder: string, builtPath: string): ScannedSource {
    if (url === undefined) return this.identifyByText(content);
    const { root, nameOf } = this.settings.release;
    const path = locateSource(url, mapFolder, root);
    const name = nameOf(path);

    if (isTestFile(name) || DATA_OR_STYLE_FILE.test(name)) return withoutSites(name, "exempt");
    // Nuxt's intermediate files have lost their keep comments, so their text does not say which calls should stay.
    if (BUILT_FOR_NUXT.test(name)) return withoutSites(name, "unidentified");
    if (!SOURCE_FILE.test(name))
      return isDependency(name) ? withoutSites(name, "exempt") : this.identifyByText(content);
    if (ASTRO_SCRIPT.test(url)) return this.identifyByText(content);
    if (content !== undefined) return this.fromMapContent(name, path, content);
    if (VIRTUAL_MODULE.test(url) || this.roleOf(name) === "exempt") return withoutSites(name, "exempt");
    return this.fromDiskIfUnchanged(name, path, builtPath);
  }

  private findOnDisk(builtPaths: string[]): { name: string; path: string }[] {
    const { release, outDir } = this.settings;
    const builtNames = new Set(builtPaths.map(release.nameOf));
    const covers = (name: string): boolean =>
      !builtNames.has(name) &&
      !isTestFile(name) &&
      !BUILT_FOR_NUXT.test(name) &&
      (!isDependency(name) || release.covers(name));
    // As with the default `exclude`, node_modules is searched only for the dependencies that `include` names.
    return sourcesOf({ ...release, covers, hasDefaultExclude: true }, outDir);
  }

  private roleOf(name: string): SourceRole {
    const { release, includingAll } = this.settings;
    if (name === UNIDENTIFIED_NAME) return "unidentified";
    if (release.covers(name)) return "included";
    return includingAll.covers(name) && !isDependency(name) ? "missed-by-include" : "exempt";
  }

  /** For an entry whose URL is `null`, or is not that of a script, such as `<stdin>`. */
  private identifyByText(content: string | undefined): ScannedSource {
    if (!content) return withoutSites(UNIDENTIFIED_NAME, "unidentified");
    return this.onDisk.find(({ text }) => text === content) ?? this.analyse(UNIDENTIFIED_NAME, () => content);
  }

  private fromMapContent(name: string, path: string, content: string): ScannedSource {
    const source = this.analyse(name, () => content);
    if (source.sites.length === 0) return source;
    // If the text is another tool's output, that tool may have dropped what makes a release build keep a call: the keep
    // comment, or the path under which a helper is adopted.
    const { outDir } = this.settings;
    const isCompilerOutput = outDir !== undefined && isInside(path, outDir);
    const hasLostKeepComment = !content.includes(KEEP) && isFile(path) && readText(path).includes(KEEP);
    if (!isCompilerOutput && !hasLostKeepComment) return source;
    return withoutSites(name, source.role, [
      `The source map holds ${name} as another tool left it, or the file has changed since the build. ` +
        "Build again, with maps that lead back to the original sources.",
    ]);
  }

  private fromDiskIfUnchanged(name: string, path: string, builtPath: string): ScannedSource {
    const exists = isFile(path);
    if (exists && statSync(path).mtimeMs <= statSync(builtPath).mtimeMs)
      return this.analyse(name, () => readText(path));
    const state = exists ? "has changed since the build" : "does not exist";
    return withoutSites(name, this.roleOf(name), [
      `${name} ${state}, and the source map does not include its text. Build again.`,
    ]);
  }

  /** A file that cannot be read or parsed becomes a source with a problem, so that the other files are still judged. */
  private analyse(name: string, readSource: () => string): ScannedSource {
    const role = this.roleOf(name);
    try {
      const text = readSource();
      if (!this.analysisSettings(role).modules.mayBeMentionedIn(text)) return withoutSites(name, role);
      const versions = this.cache.get(name) ?? new Map<string, ScannedSource>();
      this.cache.set(name, versions);
      if (!versions.has(text)) versions.set(text, this.analyseText(name, role, text));
      return versions.get(text)!;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const problem = error.message.replace(/^assertsite: /, "");
      return { ...withoutSites(name, role, [problem]), accessInRelease: new Set(["whole-module"]) };
    }
  }

  /** Each `x!` is looked for too, since an observed build may contain its id. */
  private analysisSettings(role: SourceRole): Settings {
    const { release, includingAll } = this.settings;
    return withNonNulls(role === "included" || role === "exempt" ? release : includingAll, true);
  }

  private analyseText(name: string, role: SourceRole, text: string): ScannedSource {
    const settings = this.analysisSettings(role);
    const results = inputsOf(name, text).map((input) => findRemovedSites(input, settings));
    const sites = results.flatMap((result) => result.sites);
    const released = text.includes("assertsite")
      ? transformText(name, text, this.settings.release, () => {})
      : undefined;
    // Most unidentified sources are a bundler's own glue, such as `module.exports = require("assert")`.
    const warnings = role === "unidentified" ? [] : results.flatMap((result) => result.warnings);
    return {
      name,
      role,
      text: sites.length > 0 ? text : "",
      sites,
      ids: results.flatMap((result) => result.ids),
      accessInRelease: findCheckAccess(released?.code ?? text),
      problems: warnings.map(formatProblem),
    };
  }
}
