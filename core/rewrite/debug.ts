import type { Node } from "@babel/types";
import type { Analysis } from "../analysis/analyse.ts";
import { Locals } from "../analysis/locals.ts";
import { Receivers } from "../analysis/receivers.ts";
import type { Call } from "../analysis/sites.ts";
import { localOriginOf } from "../analysis/stand-alone.ts";
import type { Expression } from "../plan.ts";
import { NON_NULL } from "../settings/checks.ts";
import { RUNTIME } from "../settings/modules.ts";
import type { Settings } from "../settings/settings.ts";
import * as code from "./code.ts";
import { rewriteAdopted } from "./debug/adopted.ts";
import type { Build } from "./debug/build.ts";
import { Check } from "./debug/check.ts";
import { rewriteConsole } from "./debug/console.ts";
import { Endings } from "./debug/endings.ts";
import { Frames } from "./debug/frames.ts";
import { rewriteNonNull, rewriteNonNullAsCall } from "./debug/non-null.ts";
import { rewriteOwn } from "./debug/own.ts";
import type { Draft } from "./draft.ts";

/** How a check reaches the runtime. One whose function stands alone loads it there, or does without. */
function runtimeFor(call: Call, analysis: Analysis, draft: Draft): (() => Expression) | undefined {
  if (!analysis.loader) return undefined;
  const { path, check } = call;
  const source = localOriginOf(call, analysis);
  const origin = source?.node;
  if (origin && check.kind === "adopted") return undefined;
  if (origin?.type !== "CallExpression" || origin.callee.type !== "Identifier") return () => draft.runtime;
  const { scopes } = analysis;
  const { name } = origin.callee;
  if (scopes.scopeOf(path, name) !== scopes.scopeOf(source!, name)) return () => draft.runtime;
  const load = code.name(name);
  return () => code.call(load, [code.literal(RUNTIME)]);
}

export function createBuild(
  { calls, uses, file, scopes, variables }: Analysis,
  draft: Draft,
  settings: Settings,
): Build {
  const rewritten = new Map<Node, "call" | "flag">();
  for (const { path } of calls) rewritten.set(path.node, "call");
  for (const { node } of uses.flags) rewritten.set(node, "flag");
  return {
    draft,
    settings,
    scopes,
    rewritten,
    frames: new Frames(draft),
    endings: new Endings(draft),
    locals: new Locals(scopes, rewritten),
    receivers: new Receivers(file, scopes, variables),
  };
}

export function rewriteForDebug(analysis: Analysis, draft: Draft, settings: Settings): void {
  const build = createBuild(analysis, draft, settings);
  for (const call of analysis.calls) {
    if (draft.isGone(call.path)) continue;
    const check = new Check(call, build, runtimeFor(call, analysis, draft));
    // React Compiler takes no arrow in a parameter's default. A call still checks there, without a site.
    const allowsNoTemporary = check.style.react && !check.temporaries.hasStatement && !settings.audit;
    if (allowsNoTemporary && call.path.node.type === "TSNonNullExpression") rewriteNonNullAsCall(check);
    else if (call.check.kind === NON_NULL) rewriteNonNull(check);
    else if (allowsNoTemporary) continue;
    else if (call.check.kind !== "adopted") rewriteOwn(check);
    else if (call.check.isConsole) rewriteConsole(check);
    else rewriteAdopted(check);
  }
  build.endings.finish();
  build.frames.finish();
}
