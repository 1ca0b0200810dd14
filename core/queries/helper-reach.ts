// Warns when an adopted helper, or code with the keep comment, relies on a check in another file that a release build
// removes. A build sees one file at a time and cannot find this, so only the commands that read the whole project do.
import { analyse, type Analysis } from "../analyse/analyse.ts";
import type { CallSite } from "../analyse/call-sites.ts";
import { findDefinitions } from "../analyse/exports.ts";
import { findReachableCode, type ReachedImport } from "../analyse/reachable-code.ts";
import { chooseForms } from "../decide/choose-form.ts";
import { dropsCheck, withoutObserving } from "../decide/form.ts";
import { helperLosesCheck } from "../diagnostics/catalogue/source.ts";
import type { SourcePosition, SourceRange, Warning } from "../diagnostics/problems.ts";
import { exportKey, namePattern } from "../settings/names.ts";
import type { Settings } from "../settings/settings.ts";
import { parse } from "../syntax/parse.ts";
import { SourceFile } from "../syntax/source-file.ts";
import { keyName, type Path } from "../syntax/tree.ts";
import { asRelease } from "./query-file.ts";

/** Gives access to the project's files, by their paths from the root. */
interface ProjectFileReader {
  /** The source file that a path, with or without its extension, resolves to. */
  find(path: string): string | undefined;
  read(file: string): string;
}

/** Code from which the search for removed checks starts. */
interface SearchStart {
  /** The name of the export. Absent for code with the keep comment. */
  exportName?: string;
  range: SourceRange;
  /** The code in this file. */
  roots: Path[];
  /** For a re-export, the code in the other file. */
  imports: ReachedImport[];
}

/** `wanted` is a name or a pattern. `Debug.assert` also matches the export `Debug`. Without it, every export matches. */
function exportMatcher(wanted: string | undefined): (name: string) => boolean {
  if (wanted === undefined) return () => true;
  if (wanted === "") return (name) => name === "";
  const pattern = namePattern(wanted);
  return (name) => name === wanted || pattern.test(name) || wanted.startsWith(`${name}.`);
}

function definedExports({ file, scopes }: Analysis, wanted: string | undefined): SearchStart[] {
  const matches = exportMatcher(wanted);
  return findDefinitions(file, scopes, (name) => name === wanted)
    .filter(({ name }) => matches(name))
    .map(({ name, value }) => ({ exportName: name, range: file.rangeOf(value.node), roots: [value], imports: [] }));
}

function reexports({ file }: Analysis, wanted: string | undefined): SearchStart[] {
  const matches = exportMatcher(wanted);
  return file.root.node.body.flatMap((node): SearchStart[] => {
    if ((node.type !== "ExportAllDeclaration" && node.type !== "ExportNamedDeclaration") || !node.source) return [];
    const specifier = node.source.value;
    const createStart = (exportName: string, importedName: string | undefined): SearchStart => ({
      exportName,
      range: file.rangeOf(node),
      roots: [],
      imports: [{ specifier, name: importedName }],
    });
    if (node.type === "ExportAllDeclaration") return [createStart(wanted ?? "*", wanted)];
    return node.specifiers.flatMap((item) => {
      const exportName = exportKey(keyName(item.exported)!);
      const importedName = "local" in item ? exportKey(item.local.name) : undefined;
      return matches(exportName) ? [createStart(exportName, importedName)] : [];
    });
  });
}

const exportsNamed = (analysis: Analysis, wanted: string | undefined): SearchStart[] => [
  ...definedExports(analysis, wanted),
  ...reexports(analysis, wanted),
];

/** The file's adopted helpers, and its code with the keep comment. */
function searchStartsIn(analysis: Analysis, { modules }: Settings): SearchStart[] {
  const { file, calls, keepComments } = analysis;
  const module = modules.at(file.name);
  const helperNames = (module?.namesUnder("") ?? []).filter((name) => {
    const check = module?.find(name);
    return typeof check === "object" && check.family === "helper";
  });
  const keptCode = keepComments.keptWrappers(calls.filter(({ callee }) => callee));
  return [
    ...helperNames.flatMap((name) => exportsNamed(analysis, name)),
    ...keptCode.map((path) => ({ range: file.rangeOf(path.node), roots: [path], imports: [] })),
  ];
}

/** Searches across files. Each file is analysed at most once. */
class RemovedCheckSearch {
  private readonly analyses = new Map<string, Analysis | undefined>();
  private readonly removedChecks = new Map<Analysis, CallSite[]>();

  constructor(
    private readonly reader: ProjectFileReader,
    private readonly settings: Settings,
  ) {}

  /** The result is `undefined` for a file that cannot be parsed. */
  analysisOf(name: string): Analysis | undefined {
    if (!this.analyses.has(name)) {
      const text = this.reader.read(name);
      const tree = parse(text, name);
      const mentions = this.settings.covers(name) ? this.settings.modules.mentionedIn(text, name) : [];
      this.analyses.set(name, "program" in tree ? analyse(new SourceFile(name, text, tree), mentions) : undefined);
    }
    return this.analyses.get(name);
  }

  /** The removed checks that `start` may run, in its own file and through imports. */
  search(analysis: Analysis, start: SearchStart, visitedExports = new Set<string>()): SourcePosition[] {
    const reached = findReachableCode(start.roots, analysis);
    const inThisFile = this.removedChecksIn(analysis).filter(({ path }) => reached.calls.has(path.node));
    const inOtherFiles = [...start.imports, ...reached.imports].flatMap(({ specifier, name }) => {
      const targets = this.settings.modules.targetsOf(specifier, analysis.file.name);
      const target = targets.map((path) => this.reader.find(path)).find(Boolean);
      const key = JSON.stringify([target, name]);
      if (!target || visitedExports.has(key)) return [];
      visitedExports.add(key);
      const imported = this.analysisOf(target);
      return imported
        ? exportsNamed(imported, name).flatMap((next) => this.search(imported, next, visitedExports))
        : [];
    });
    return [...inThisFile.map(({ site }) => site), ...inOtherFiles];
  }

  private removedChecksIn(analysis: Analysis): CallSite[] {
    if (!this.removedChecks.has(analysis)) {
      const removed = chooseForms(analysis, asRelease(this.settings))
        .filter(({ form }) => dropsCheck(withoutObserving(form)))
        .map(({ call }) => call)
        // No helper relies on an `x!` or a `trace`.
        .filter(({ callee, check }) => callee && check.test !== "none");
      this.removedChecks.set(analysis, removed);
    }
    return this.removedChecks.get(analysis)!;
  }
}

/** A warning for each helper in `files` that relies on a removed check. */
export function helperLosesCheckWarnings(files: string[], reader: ProjectFileReader, settings: Settings): Warning[] {
  const removedChecks = new RemovedCheckSearch(reader, settings);
  const warnings = files.flatMap((name) => {
    const analysis = removedChecks.analysisOf(name);
    if (!analysis) return [];
    return searchStartsIn(analysis, settings).flatMap((start) => {
      const [first, ...others] = new Set(removedChecks.search(analysis, start));
      if (!first) return [];
      const place = `${first.file}:${first.line}:${first.column}`;
      const message =
        start.exportName === undefined
          ? helperLosesCheck.fromKeptCode(place, others.length)
          : helperLosesCheck.fromHelper(start.exportName || "default", place, others.length);
      const warning = { ...start.range, ...message };
      return analysis.ignoreComments.silences(warning) ? [] : warning;
    });
  });
  // One helper can be found several times: once for each of its aliases, or as both a statement and the call in it.
  return [...new Map(warnings.map((warning) => [`${warning.file} ${warning.message}`, warning])).values()];
}
