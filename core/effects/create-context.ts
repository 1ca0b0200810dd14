// Connects the parts of the side-effect analysis for one file.
import type { Analysis } from "../analyse/analyse.ts";
import { alternativesOf, unwrapValue } from "../syntax/expressions.ts";
import type { Path } from "../syntax/tree.ts";
import { analyseCallee } from "./callees.ts";
import type { DynamicWrites, EffectContext } from "./context.ts";
import { isDebugState } from "./debug-state.ts";
import { createDeclaredPureTest } from "./declared-pure.ts";
import { findDynamicWrites } from "./dynamic-writes.ts";
import { isObjectUse, type FactListener, type ValueUse } from "./facts.ts";
import { indexFile, type FileIndex } from "./file-index.ts";
import { MemberIndex } from "./member-index.ts";
import { analyseObjectUse } from "./mutations.ts";
import { Summaries } from "./summaries.ts";
import { ValueTracer } from "./value-tracer.ts";

export function createEffectContext(analysis: Analysis, pureNames: string[]): EffectContext {
  const { file, scopes, resolver, calls, debugOnly, keepComments } = analysis;
  const members = new MemberIndex(scopes, resolver);
  let fileIndex: FileIndex | undefined;
  let dynamicWrites: DynamicWrites | undefined;
  const context: EffectContext = {
    file,
    scopes,
    resolver,
    debugOnly,
    keepComments,
    checks: new Map(calls.filter(({ callee }) => callee).map((call) => [call.path.node, call])),
    summaries: new Summaries(),
    members,
    values: new ValueTracer(scopes, resolver, members),
    fileIndex: () => (fileIndex ??= indexFile(file.root)),
    dynamicWrites: () => (dynamicWrites ??= findDynamicWrites(context)),
    isDeclaredPure: createDeclaredPureTest(file, pureNames),
    analyseUse: (expression, use, report) => analyseUse(context, expression, use, report),
  };
  return context;
}

function analyseUse(context: EffectContext, expression: Path, use: ValueUse, report: FactListener): void {
  const value = unwrapValue(expression);
  if (isDebugState(context, value)) return;
  const alternatives = alternativesOf(value);
  if (alternatives) {
    // `(a || b).push(1)` may mutate either array.
    for (const alternative of alternatives) analyseUse(context, alternative, use, report);
  } else if (isObjectUse(use)) {
    analyseObjectUse(context, value, use, report);
  } else {
    analyseCallee(context, value, use, report);
  }
}
