// What an adopted helper rests on in other files. A build sees one file at a time, so this is for the commands.
import { analyse, type Analysis } from "../analyse/analyse.ts";
import type { CallSite } from "../analyse/call-sites.ts";
import { findDefinitions } from "../analyse/exports.ts";
import { keptWrappers } from "../analyse/keep-comment.ts";
import { reachOf, type Imported } from "../analyse/reachable-code.ts";
import { chooseForms } from "../decide/choose-form.ts";
import { dropsCheck, withoutObserving } from "../decide/form.ts";
import { helperLosesCheck } from "../diagnostics/catalogue/source.ts";
import { asRelease } from "./query-file.ts";
import type { SourcePosition, SourceRange, Warning } from "../diagnostics/problems.ts";
import { exportKey, namePattern } from "../settings/names.ts";
import type { Settings } from "../settings/settings.ts";
import { parse } from "../syntax/parse.ts";
import { SourceFile } from "../syntax/source-file.ts";
import { keyName, type Path } from "../syntax/tree.ts";

/** The project's files, by their paths from the root. */
export interface Sources {
  /** The source file that a path with or without its extension leads to. */
  find(path: string): string | undefined;
  read(file: string): string;
}

/** Code that a check starts from. */
interface Start {
  what: string;
  place: SourceRange;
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
    .map(({ name: what, value }) => ({ what, place: file.rangeOf(value.node), roots: [value], imports: [] }));
  const passed = file.root.node.body.flatMap((node): Start[] => {
    if ((node.type !== "ExportAllDeclaration" && node.type !== "ExportNamedDeclaration") || !node.source) return [];
    const specifier = node.source.value;
    const start = (what: string, from: string | undefined): Start => ({
      what,
      place: file.rangeOf(node),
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
  const isHelper = (name: string): boolean => (module!.find(name) as { family?: string }).family === "helper";
  const helpers = (module?.namesUnder("").filter(isHelper) ?? []).flatMap((name) => exportsNamed(analysis, name));
  const wrappers = keptWrappers(
    calls.filter(({ callee }) => callee),
    file,
  ).map((path) => ({ place: file.rangeOf(path.node), roots: [path] }));
  return [
    ...helpers.map((start) => ({ ...start, what: `The helper ${JSON.stringify(start.what || "default")}` })),
    ...wrappers.map((start) => ({ ...start, what: "The code under this keep comment", imports: [] })),
  ];
}

function messageFor(what: string, [first, ...others]: SourcePosition[]): Pick<Warning, "code" | "message"> {
  return helperLosesCheck.inOtherFile(what, `${first!.file}:${first!.line}:${first!.column}`, others.length);
}

/** A warning for each helper in `files` that reaches a removed check in another file. */
export function helperLosesCheckWarnings(files: string[], sources: Sources, settings: Settings): Warning[] {
  const analyses = new Map<string, Analysis | undefined>();
  function analysisOf(name: string): Analysis | undefined {
    if (analyses.has(name)) return analyses.get(name);
    const text = sources.read(name);
    const tree = parse(text, name);
    const mentions = settings.covers(name) ? settings.modules.mentionedIn(text, name) : [];
    analyses.set(name, "program" in tree ? analyse(new SourceFile(name, text, tree), mentions) : undefined);
    return analyses.get(name);
  }

  const droppedChecks = new Map<Analysis, CallSite[]>();
  function droppedChecksOf(analysis: Analysis): CallSite[] {
    if (!droppedChecks.has(analysis)) {
      const dropped = chooseForms(analysis, asRelease(settings)).filter(({ form }) =>
        dropsCheck(withoutObserving(form)),
      );
      droppedChecks.set(
        analysis,
        dropped.map(({ call }) => call).filter(({ callee, check }) => callee && check.test !== "none"),
      );
    }
    return droppedChecks.get(analysis)!;
  }

  function removedFrom(analysis: Analysis, start: Start, visited: Set<string>): SourcePosition[] {
    const { file, scopes, resolver } = analysis;
    const reach = reachOf(start.roots, scopes, resolver);
    const here = droppedChecksOf(analysis).filter(({ path }) => reach.calls.has(path.node));
    const elsewhere = [...start.imports, ...reach.imports].flatMap(({ specifier, name }) => {
      const target = settings.modules.targetsOf(specifier, file.name).map(sources.find).find(Boolean);
      const key = JSON.stringify([target, name]);
      const next = target && !visited.has(key) && visited.add(key) && analysisOf(target);
      return next ? exportsNamed(next, name).flatMap((one) => removedFrom(next, one, visited)) : [];
    });
    return [...here.map(({ site }) => site), ...elsewhere];
  }

  const warnings = files.flatMap((name) => {
    const analysis = analysisOf(name);
    return (analysis ? startsIn(analysis, settings) : []).flatMap((start) => {
      const removed = [...new Set(removedFrom(analysis!, start, new Set()))];
      return removed.length > 0 ? [{ ...start.place, ...messageFor(start.what, removed) }] : [];
    });
  });
  // A helper has a definition for each variable on the way to it, and a statement is marked along with its call.
  return [...new Map(warnings.map((warning) => [`${warning.file} ${warning.message}`, warning])).values()];
}
