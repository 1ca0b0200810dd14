// The project's sources, and what a release build makes of each.
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { isFile, isInside } from "../../config/folders.ts";
import { readText } from "../../config/read-text.ts";
import { KEEP } from "../../core/analyse/keep-comment.ts";
import { findDropped, type DroppedSite } from "../../core/queries/removed-sites.ts";
import { formatProblem, InputError, type Settings } from "../../core/index.ts";
import { BUILT_FOR_NUXT } from "../../core/settings/paths.ts";
import { isTestFile } from "../../runtime/test-file.ts";
import { decodeUrl } from "../../text/source-map-comment.ts";
import { inputsOf, transformText } from "../../text/transform.ts";
import { sourcesOf } from "../sources.ts";
import { holdsIn, type Hold } from "./own-checks.ts";
import type { Section } from "./source-map.ts";

export interface Source {
  name: string;
  /** Only where it has sites. */
  text: string;
  sites: DroppedSite[];
  /** What its release build still takes from assertsite. */
  holds: Set<Hold>;
  /** Why it may hold more than `sites`, each as a line for the user. */
  doubts: string[];
}

const SCRIPT = /\.([cm]?[jt]sx?|vue|svelte|astro)$/;

/** A module that a tool has made up, and that no one has written. */
const VIRTUAL = /(^|\/)virtual:/;

const blank = (name: string, ...doubts: string[]): Source => ({ name, text: "", sites: [], holds: new Set(), doubts });

export class Sources {
  /** Every source that has been looked at, by name and then by text. */
  private readonly known = new Map<string, Map<string, Source>>();
  /** An `exclude` of the user's own mostly has node_modules too, and to walk that takes long. */
  private readonly mayCoverDependencies: boolean;

  constructor(
    /** Those of a release build. */
    private readonly settings: Settings,
    private readonly outDir?: string,
  ) {
    this.mayCoverDependencies = settings.covers("node_modules/any/index.js");
  }

  /** The files under the root, excluded ones too, but for tests and for what is being scanned. */
  ofProject(outputs: string[]): Source[] {
    const { settings } = this;
    const built = new Set(outputs.map(settings.nameOf));
    const covers = (name: string): boolean =>
      !built.has(name) &&
      !isTestFile(name) &&
      !BUILT_FOR_NUXT.test(name) &&
      (!name.includes("node_modules/") || settings.covers(name));
    const hasDefaultExclude = settings.hasDefaultExclude || !this.mayCoverDependencies;
    const all = sourcesOf({ ...settings, covers, hasDefaultExclude }, this.outDir);
    return all.map(({ name, path }) => this.analysed(name, () => readText(path)));
  }

  /** The source that a map names, as it was when `output` was built. */
  ofMap({ url, content }: Section["sources"][number], folder: string, output: string): Source {
    const path = this.locate(url, folder);
    const name = this.settings.nameOf(path);
    if (!SCRIPT.test(name) || isTestFile(name) || BUILT_FOR_NUXT.test(name)) return blank(name);
    const isOnDisk = isFile(path);
    if (content === undefined) {
      if (!this.settings.covers(name) || VIRTUAL.test(url)) return blank(name);
      if (isOnDisk && statSync(path).mtimeMs <= statSync(output).mtimeMs)
        return this.analysed(name, () => readText(path));
      const state = isOnDisk ? "has changed since the build" : "is not there";
      return blank(name, `${name} ${state}, and the map does not hold its text. Build again.`);
    }
    const source = this.analysed(name, () => content);
    if (source.sites.length === 0) return source;
    // A tool that came before may have taken away what keeps a call: its comment, or its helper's path.
    const isBuilt = this.outDir !== undefined && isInside(path, this.outDir);
    if (!isBuilt && (content.includes(KEEP) || !isOnDisk || !readText(path).includes(KEEP))) return source;
    return blank(name, `${name} is in the map as another tool left it, or has changed since the build.`);
  }

  /** Tools spell a source as a path from the map, or as a URL such as `webpack://app/./src/a.ts`, on any machine. */
  private locate(url: string, folder: string): string {
    const { root } = this.settings;
    const spelt = decodeUrl(url.replace(/\?.*/s, "")).replaceAll("\\", "/");
    const path = spelt.replace(/^[\w-]+:\/\/(@[^/]+\/)?[^/]*\/(\[project\]\/)?/, "");
    const direct = spelt.startsWith("file:")
      ? resolve(path.replace(/^(?!\w:)/, "/"))
      : resolve(path === spelt ? folder : root, path);
    if (isFile(direct) || path.includes("node_modules/")) return direct;
    const parts = path.split("/");
    return parts.map((_, index) => resolve(root, ...parts.slice(index))).find(isFile) ?? direct;
  }

  private analysed(name: string, read: () => string): Source {
    try {
      const text = read();
      if (!this.settings.modules.mayBeMentionedIn(text)) return blank(name);
      const versions = this.known.get(name) ?? new Map<string, Source>();
      if (!versions.has(text)) this.known.set(name, versions.set(text, this.analyse(name, text)));
      return versions.get(text)!;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { ...blank(name, error.message.replace(/^assertsite: /, "")), holds: new Set(["all"]) };
    }
  }

  private analyse(name: string, text: string): Source {
    const found = inputsOf(name, text).map((input) => findDropped(input, this.settings));
    const sites = found.flatMap((one) => one.sites);
    const released = text.includes("assertsite") ? transformText(name, text, this.settings, () => {}) : undefined;
    return {
      name,
      text: sites.length > 0 ? text : "",
      sites,
      holds: holdsIn(released?.code ?? text),
      doubts: found.flatMap(({ warnings }) => warnings.map(formatProblem)),
    };
  }
}
