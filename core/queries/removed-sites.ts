// The code of a file that must not appear in a release build. `assertsite scan` looks for it in the built output.
import type { Node } from "@babel/types";
import type { Site } from "../../runtime/types.ts";
import type { Input } from "../analyse/analyse-input.ts";
import type { Analysis } from "../analyse/analyse.ts";
import { enclosingFunctionOf } from "../analyse/stable-variables.ts";
import { chooseForms } from "../decide/choose-form.ts";
import { discardedArguments, dropsCheck, withoutObserving } from "../decide/form.ts";
import type { Settings } from "../settings/settings.ts";
import type { OffsetRange } from "../syntax/source-file.ts";
import { child, children, descendantsOf, isCall, isMember, unwrap, withWrappers, type Path } from "../syntax/tree.ts";
import { asRelease, queryFile, type QueryResult } from "./query-file.ts";

interface RemovedCode extends Pick<Site, "file" | "line" | "column" | "expression"> {
  /** The whole call, or the read of `DEBUG`. */
  range: OffsetRange;
  /** The code that goes away with the site: the arguments of a call, or the code that only runs if `DEBUG` is true. */
  discarded: OffsetRange[];
  /** Whether a minifier has to leave a trace of `discarded` in a build that was not transformed. */
  isTraceable: boolean;
  /** The enclosing function, or else the whole file. */
  enclosing: OffsetRange;
}

/** A call whose check a release build drops. */
export interface RemovedCall extends RemovedCode {
  kind: "built-in" | "adopted";
  id: string;
  /** The kind of check, as in `ListedSite`, such as `"verify"`. */
  checkKind: string;
  /** The last name in the callee. A source map may point there from the code that replaces the call. */
  calleeName: OffsetRange;
}

/** A read of `DEBUG`, which a release build replaces with `false`. */
export interface RemovedDebugFlag extends RemovedCode {
  kind: "debug-flag";
  /** For the flag and each negation of it: where a map may put its value, and what that is in a release build. */
  releaseValues: { range: OffsetRange; value: boolean }[];
  /** The branch that only a release build takes: `100` in `DEBUG ? 1 : 100`. */
  releaseBranch?: OffsetRange;
}

export type RemovedSite = RemovedCall | RemovedDebugFlag;

const offsetsOf = ({ start, end }: Node): OffsetRange => ({ start: start!, end: end! });

const enclosingRange = (path: Path, { file }: Analysis): OffsetRange =>
  offsetsOf((enclosingFunctionOf(path) ?? file.root).node);

function removedCalls(analysis: Analysis, settings: Settings): RemovedCall[] {
  return chooseForms(analysis, asRelease(settings)).flatMap(({ call, form }): RemovedCall | [] => {
    const releaseForm = withoutObserving(form);
    // An `x!` has no callee, and leaves no trace in the output whether it was transformed or not.
    if (!dropsCheck(releaseForm) || !call.callee) return [];
    const { node: callee } = unwrap(call.callee);
    const discarded = discardedArguments(call, releaseForm).map(({ node }) => offsetsOf(node));
    return {
      ...call.site,
      kind: call.check.kind === "adopted" ? "adopted" : "built-in",
      id: call.id,
      checkKind: call.check.kind,
      range: offsetsOf(call.path.node),
      calleeName: offsetsOf(isMember(callee) ? callee.property : callee),
      discarded,
      isTraceable: discarded.length > 0,
      enclosing: enclosingRange(call.path, analysis),
    };
  });
}

/** The outermost pieces of code that a release build never runs, because `DEBUG` is false there. */
function debugOnlyCode(path: Path, analysis: Analysis): Path[] {
  if (analysis.debugOnly.isSkipped(path)) return [path];
  return children(path).flatMap((part) => debugOnlyCode(part, analysis));
}

/** A minifier keeps the names of `var` and function declarations when it drops the code around them. */
function withoutHoistedNames(path: Path): Path[] {
  const { node } = path;
  if (node.type === "BlockStatement") return children(path).flatMap(withoutHoistedNames);
  if (node.type === "FunctionDeclaration") return [];
  if (node.type !== "VariableDeclaration" || node.kind !== "var") return [path];
  return children(path).flatMap((declarator) => children(declarator).filter(({ key }) => key === "init"));
}

/** A minifier can fold a plain value, such as the `1` of `DEBUG ? 1 : 100`, into other code without leaving a mapping. */
const survivesMinifying = (path: Path): boolean =>
  path.node.type.endsWith("Statement") || descendantsOf(path).some(({ node }) => isCall(node));

/**
 * The character at `offset`, with the punctuation mark or the white space before it, unless that is a `!`. The bundler
 * plugins map the `false` that replaces a flag to that preceding token.
 */
function withPrecedingToken(offset: number, text: string): OffsetRange {
  const [token = ""] = /\s+$|[^!\w]$/.exec(text.slice(Math.max(0, offset - 100), offset)) ?? [];
  return { start: offset - token.length, end: offset + 1 };
}

/** Follows a flag out through its negations, to the conditional expression that it decides, if there is one. */
function valuesInRelease(flag: Path, text: string): Pick<RemovedDebugFlag, "releaseValues" | "releaseBranch"> {
  let value = false;
  const releaseValues = [{ range: withPrecedingToken(flag.node.start!, text), value }];
  let test = withWrappers(flag);
  while (test.parent!.node.type === "UnaryExpression" && test.parent!.node.operator === "!") {
    value = !value;
    const start = test.parent!.node.start!;
    releaseValues.push({ range: { start, end: start + 1 }, value });
    test = withWrappers(test.parent!);
  }
  if (test.parent!.node.type !== "ConditionalExpression" || test.key !== "test") return { releaseValues };
  return { releaseValues, releaseBranch: offsetsOf(child(test.parent!, value ? "consequent" : "alternate").node) };
}

function removedDebugFlags(analysis: Analysis, calls: RemovedCall[], { sitePrefix }: Settings): RemovedDebugFlag[] {
  const { file, uses, debugOnly } = analysis;
  const discardedByCalls = calls.flatMap(({ discarded }) => discarded);
  const isDiscarded = ({ node }: Path): boolean =>
    discardedByCalls.some(({ start, end }) => start <= node.start! && node.end! <= end);
  // A flag inside other code that goes away is covered by the site of that code.
  const flags = uses.debugFlags
    .filter((flag) => !isDiscarded(flag) && !debugOnly.contains(flag))
    .sort((first, second) => first.node.start! - second.node.start!);
  if (flags.length === 0) return [];

  const debugCode = debugOnlyCode(file.root, analysis).flatMap(withoutHoistedNames);
  return flags.map((flag, index) => {
    // Code always comes after the flag that guards it, so it is attributed to the last flag before it.
    const nextFlagStart = flags[index + 1]?.node.start ?? Infinity;
    const guarded = debugCode.filter(({ node }) => node.start! > flag.node.start! && node.start! < nextFlagStart);
    const { line, column } = file.positionOf(flag.node);
    return {
      kind: "debug-flag",
      file: sitePrefix + file.name,
      line,
      column,
      expression: "DEBUG",
      range: offsetsOf(flag.node),
      discarded: guarded.map(({ node }) => offsetsOf(node)),
      isTraceable: guarded.some(survivesMinifying),
      enclosing: enclosingRange(flag, analysis),
      ...valuesInRelease(flag, file.text),
    };
  });
}

export interface RemovedSitesResult extends QueryResult<RemovedSite> {
  /** The ids of all the file's call sites, including those that a release build keeps. */
  ids: string[];
}

export function findRemovedSites(input: Input, settings: Settings): RemovedSitesResult {
  const ids: string[] = [];
  const result = queryFile<RemovedSite>(input, settings, (analysis) => {
    for (const { id } of analysis.calls) ids.push(id);
    const calls = removedCalls(analysis, settings);
    return [...calls, ...removedDebugFlags(analysis, calls, settings)];
  });
  return { ...result, ids };
}
