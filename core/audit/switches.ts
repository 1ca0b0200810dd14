// During `assertsite audit`, one debug build serves every run. Each site asks its switch, `s`, what to do:
//
//   assert.equal(size(a), 3)
//   s.enter(…) && ((...all) => s.checks && assert.equal(...all))(size(a), 3)
//
// Where a release build keeps an argument, the call is always entered, and it is the other arguments that ask:
//
//   assert(queue.shift(), format(job))
//   s.enter(…), ((...all) => s.checks && assert(...all))(queue.shift(), s.evaluates && format(job))
//
// Our own checks have no callee to skip. The runtime keeps their failures from the listeners instead.
import { DEBUG_KEY } from "../../runtime/audit/log.ts";
import type { Analysis } from "../analysis/analyse.ts";
import type { Call } from "../analysis/sites.ts";
import type { Expression } from "../plan.ts";
import type { Settings } from "../settings/settings.ts";
import { child, inner, isFunction, keyName, type Path } from "../syntax/tree.ts";
import { auditCalls, type AuditedCall } from "./sites.ts";
import * as code from "../rewrite/code.ts";
import type { Draft } from "../rewrite/draft.ts";

const { and, array, block, literal, member, name, not, returning, sequence } = code;

/** Arguments that can be evaluated without anyone noticing. */
const INERT = new Set(["Identifier", "StringLiteral", "NumericLiteral", "BooleanLiteral", "NullLiteral"]);

/** Without an origin: a source map should lead from the check to the user's call, and not from its gates. */
function switchFor(path: Path, key: string, folder: string, draft: Draft): Expression {
  const { callee } = draft.callRuntime({ path } as Call, "audit", []) as { callee: Expression };
  return code.call(callee, [literal(folder), literal(key)]);
}

function gateArgument(argument: Path, gate: Expression, draft: Draft): void {
  const { node } = inner(argument);
  if (node.type === "SpreadElement") {
    draft.wrap(child(argument, "argument"), (items) => ({
      kind: "binary",
      operator: "||",
      left: and(gate, items),
      right: array([]),
    }));
  } else if (!INERT.has(node.type) && !isFunction(node)) draft.wrap(argument, (value) => and(gate, value));
}

function gateCallee({ path }: Call, gate: Expression, draft: Draft): void {
  const rest = draft.freshName();
  const args: Expression[] = [{ kind: "spread", value: name(rest) }];
  const optional = path.node.type === "OptionalCallExpression";
  draft.wrap(child(path, "callee"), (callee) => ({
    kind: "arrow",
    rest,
    body: block(returning(and(gate, { kind: "call", callee, args, optional }))),
  }));
}

function gateCall({ call, site, kept }: AuditedCall, folder: string, draft: Draft): void {
  const own = switchFor(call.path, site.key, folder, draft);
  // The site describes itself, since the command may not find it: it can be in built output, or outside the root.
  const description = literal(JSON.stringify(site));
  const enter = code.call(member(own, "enter"), kept ? [description, literal(call.id)] : [description]);
  draft.wrap(call.path, (check) => (kept?.length === 0 ? and(enter, check) : sequence(enter, check)));
  if (!kept) return;

  const isAdopted = call.check.kind === "adopted";
  if (isAdopted) gateCallee(call, member(own, "checks"), draft);
  call.args.forEach((argument, index) => {
    if (kept.includes(argument)) return;
    if (!isAdopted && call.subjects > 0 && index >= call.subjects) gateArgument(argument, member(own, "checks"), draft);
    else if (kept.length > 0) gateArgument(argument, member(own, "evaluates"), draft);
  });
}

function gateFlag(path: Path, folder: string, draft: Draft): void {
  const enter = code.call(member(switchFor(path, DEBUG_KEY, folder, draft), "enter"), [literal("")]);
  const value = not(not(enter));
  const parent = path.parent!;
  if (parent.node.type === "ObjectProperty" && parent.node.shorthand) {
    draft.wrap(parent, () => ({ kind: "property", key: keyName(path.node)!, value }));
  } else draft.wrap(path, () => value);
}

/** Comes before the debug rewrite, so that what that declares around a call goes around the gate as well. */
export function addSwitches(analysis: Analysis, draft: Draft, settings: Settings): void {
  const folder = settings.audit!;
  for (const path of analysis.uses.flags) gateFlag(path, folder, draft);
  // Inner calls first: where a call is an argument, its own gate belongs inside that of the argument.
  for (const audited of auditCalls(analysis, settings).reverse()) gateCall(audited, folder, draft);
}
