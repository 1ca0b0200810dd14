// What an adopted helper rests on in other files. A build sees one file at a time, so this is for the commands.
import { analyse, type Analysis } from "./analysis/analyse.ts";
import { findDefinitions } from "./analysis/exports.ts";
import { keptWrappers } from "./analysis/keep-comment.ts";
import { reachOf, type Imported } from "./analysis/reach.ts";
import { dropsCheck } from "./analysis/removal.ts";
import type { Location, Warning } from "./problem.ts";
import { NON_NULL } from "./settings/checks.ts";
import { exportKey, namePattern } from "./settings/names.ts";
import type { Settings } from "./settings/settings.ts";
import { parse } from "./syntax/parse.ts";
import { SourceFile } from "./syntax/source-file.ts";
import { keyName, type Path } from "./syntax/tree.ts";

/** The project's files, by their paths from the root. */
export interface Sources {
  /** The source file that a path with or without its extension leads to. */
  find(path: string): string | undefined;
  read(file: string): string;
}

/** Code that a check starts from. */
interface Start {
  what: string;
  place: Location;
  roots: Path[];
  imports: Imported[];
}

/** What a file exports under a name or a pattern, be it made there or passed on. Without a name, all its exports. */
function exportsNamed({ file, scopes }: Analysis, name: string | undefined): Start[] {
  const pattern = name ? namePattern(name) : undefined;
  const matches = (found: string): boolean =>
    name === undefined || found === name || !!pattern?.test(found) || (name !== "" && name.startsWith(`${found}.`));
  const made = findDefinitions(file, scopes, (local) => local === name)
    .filter((definition) => matches(definition.name))
    .map(({ name: what, value }) => ({ what, place: file.locationOf(value.node), roots: [value], imports: [] }));
  const passed = file.root.node.body.flatMap((node): Start[] => {
    if ((node.type !== "ExportAllDeclaration" && node.type !== "ExportNamedDeclaration") || !node.source) return [];
    const specifier = node.source.value;
    const start = (what: string, from: string | undefined): Start => ({
      what,
      place: file.locationOf(node),
      roots: [],
      imports: [{ specifier, name: from }],
    });
    if (node.type === "ExportAllDeclaration") return [start(name ?? "*", name)];
    return node.specifiers.flatMap((one) => {
      const what = exportKey(keyName(one.exported)!);
      return matches(what) ? [start(what, "local" in one ? exportKey(one.local.name) : undefined)] : [];
    });
  });
  return [...made, ...passed];
}

function startsIn(analysis: Analysis, { modules }: Settings): Start[] {
  const { file, calls } = analysis;
  const module = modules.at(file.name);
  const isHelper = (name: string): boolean => (module!.find(name) as { kind?: string }).kind === "adopted";
  const helpers = (module?.namesUnder("").filter(isHelper) ?? []).flatMap((name) => exportsNamed(analysis, name));
  const wrappers = keptWrappers(
    calls.filter(({ check }) => check.kind !== NON_NULL),
    file,
  ).map((path) => ({ place: file.locationOf(path.node), roots: [path] }));
  return [
    ...helpers.map((start) => ({ ...start, what: `the helper ${JSON.stringify(start.what || "default")}` })),
    ...wrappers.map((start) => ({ ...start, what: "the code under this keep comment", imports: [] })),
  ];
}

function messageFor(what: string, [first, ...others]: Location[]): string {
  const more = others.length > 0 ? ` and ${others.length} more` : "";
  return (
    `${what} reaches the check at ${first!.file}:${first!.line}:${first!.column}${more}, which a release build removes, ` +
    "so a call of it that is kept checks less. Put the keep comment there, or adopt the function that holds it."
  );
}

/** A warning for each helper in `files` that reaches a removed check in another file. */
export function hollowHelperWarnings(files: string[], sources: Sources, settings: Settings): Warning[] {
  const analyses = new Map<string, Analysis | undefined>();
  function analysisOf(name: string): Analysis | undefined {
    if (analyses.has(name)) return analyses.get(name);
    const text = sources.read(name);
    const tree = parse(text, name);
    const mentions = settings.covers(name) ? settings.modules.mentionedIn(text, name) : [];
    analyses.set(name, "program" in tree ? analyse(new SourceFile(name, text, tree), mentions) : undefined);
    return analyses.get(name);
  }

  function removedFrom(analysis: Analysis, start: Start, visited: Set<string>): Location[] {
    const { file, scopes, variables, calls } = analysis;
    const reach = reachOf(start.roots, scopes, variables);
    const here = calls.filter(
      (call) => reach.calls.has(call.path.node) && !["trace", NON_NULL].includes(call.check.kind),
    );
    const elsewhere = [...start.imports, ...reach.imports].flatMap(({ specifier, name }) => {
      const target = settings.modules.targetsOf(specifier, file.name).map(sources.find).find(Boolean);
      const key = JSON.stringify([target, name]);
      const next = target && !visited.has(key) && visited.add(key) && analysisOf(target);
      return next ? exportsNamed(next, name).flatMap((one) => removedFrom(next, one, visited)) : [];
    });
    return [...here.filter((call) => dropsCheck(call, file)).map(({ site }) => site), ...elsewhere];
  }

  const warnings = files.flatMap((name) => {
    const analysis = analysisOf(name);
    return (analysis ? startsIn(analysis, settings) : []).flatMap((start) => {
      const removed = [...new Set(removedFrom(analysis!, start, new Set()))];
      return removed.length > 0 ? [{ ...start.place, message: messageFor(start.what, removed) }] : [];
    });
  });
  // A helper has a definition for each variable on the way to it, and a statement is marked along with its call.
  return [...new Map(warnings.map((warning) => [`${warning.file} ${warning.message}`, warning])).values()];
}
