import type { Node } from "@babel/types";
import type { Analysis } from "../analysis/analyse.ts";
import { functionAround, Locals } from "../analysis/locals.ts";
import { Receivers } from "../analysis/receivers.ts";
import type { Call } from "../analysis/sites.ts";
import type { Expression } from "../plan.ts";
import { NON_NULL } from "../settings/checks.ts";
import { RUNTIME } from "../settings/modules.ts";
import type { Settings } from "../settings/settings.ts";
import { child, inner, isMember, type Path } from "../syntax/tree.ts";
import * as code from "./code.ts";
import { rewriteAdopted } from "./debug/adopted.ts";
import type { Build } from "./debug/build.ts";
import { Check } from "./debug/check.ts";
import { rewriteConsole } from "./debug/console.ts";
import { Endings } from "./debug/endings.ts";
import { Frames } from "./debug/frames.ts";
import { rewriteNonNull } from "./debug/non-null.ts";
import { rewriteOwn } from "./debug/own.ts";
import type { Draft } from "./draft.ts";

/** The `require(…)` or `await import(…)` inside a function that a callee comes from, through any variables. */
function localOrigin(wrapped: Path, analysis: Analysis): Path | undefined {
  const path = inner(wrapped);
  const { node } = path;
  if (analysis.origins.has(node)) return functionAround(path) && path;
  if (isMember(node)) return localOrigin(child(path, "object"), analysis);
  if (node.type === "SequenceExpression") return localOrigin(child(path, "expressions", 1), analysis);
  if (node.type === "CallExpression") return node.arguments[0] && localOrigin(child(path, "arguments", 0), analysis);
  if (node.type !== "Identifier") return undefined;
  let declarator: Path | undefined = analysis.scopes.variableOf(path).writes[0];
  while (declarator && declarator.node.type !== "VariableDeclarator" && code.roleOf(declarator.node) !== "statement") {
    declarator = declarator.parent;
  }
  const isSet =
    declarator?.node.type === "VariableDeclarator" && declarator.node.init && declarator.node.end! <= node.start!;
  return isSet ? localOrigin(child(declarator!, "init"), analysis) : undefined;
}

/**
 * How a check reaches the runtime. A function that loads its own assert may be meant to stand alone: to be sent to a
 * worker as text, or hoisted above the imports. It must not come to depend on a variable of its file.
 */
function runtimeFor({ path, check }: Call, analysis: Analysis, draft: Draft): (() => Expression) | undefined {
  if (!analysis.loader) return undefined;
  const source =
    analysis.hasLocalOrigins && check.kind !== NON_NULL ? localOrigin(child(path, "callee"), analysis) : undefined;
  const origin = source?.node;
  if (origin && check.kind === "adopted") return undefined;
  if (origin?.type !== "CallExpression" || origin.callee.type !== "Identifier") return () => draft.runtime;
  const { scopes } = analysis;
  const { name } = origin.callee;
  if (scopes.scopeOf(path, name) !== scopes.scopeOf(source!, name)) return () => draft.runtime;
  const load = code.name(name);
  return () => code.call(load, [code.literal(RUNTIME)]);
}

export function rewriteForDebug(analysis: Analysis, draft: Draft, settings: Settings): void {
  const { calls, uses, file, scopes } = analysis;
  const rewritten = new Map<Node, "call" | "flag">();
  for (const { path } of calls) rewritten.set(path.node, "call");
  for (const { node } of uses.flags) rewritten.set(node, "flag");
  const build: Build = {
    draft,
    settings,
    scopes,
    rewritten,
    frames: new Frames(draft),
    endings: new Endings(draft),
    locals: new Locals(scopes, rewritten),
    receivers: new Receivers(file, scopes),
  };

  for (const call of calls) {
    if (draft.isGone(call.path)) continue;
    const check = new Check(call, build, runtimeFor(call, analysis, draft));
    // React Compiler takes no arrow in a parameter's default. The check is still made there, without a site.
    if (check.style.react && !check.temporaries.hasStatement && !settings.audit) continue;
    if (call.check.kind === NON_NULL) rewriteNonNull(check);
    else if (call.check.kind !== "adopted") rewriteOwn(check);
    else if (call.check.isConsole) rewriteConsole(check);
    else rewriteAdopted(check);
  }
  build.endings.finish();
  build.frames.finish();
}
