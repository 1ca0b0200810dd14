// During `assertsite audit`, one debug build serves every test run. A build for each run would be slow, and would fill the
// project's caches. So each site gets a switch, `s` below, which tells it whether to behave as in a release build:
//
//   assert.equal(size(a), 3)
//   s.enter(…) && ((...all) => s.checks && assert.equal(...all))(size(a), 3)
//
// Where a release build still evaluates an argument, the call is always entered, and the other arguments ask the switch:
//
//   assert(queue.shift(), format(job))
//   s.enter(…), ((...all) => s.checks && assert(...all))(queue.shift(), s.evaluates && format(job))
//
// A built-in check has no callee left to skip. Instead, the runtime does not pass its failure to the listeners.
import { DEBUG_KEY } from "../../runtime/audit/log.ts";
import type { CallSite } from "../analyse/call-sites.ts";
import type { ModuleUses } from "../analyse/module-uses.ts";
import type { Expression } from "../plan.ts";
import type { AuditedCall } from "../queries/audited-sites.ts";
import { child, isFunction, unwrap, type Path } from "../syntax/tree.ts";
import {
  and,
  array,
  block,
  call,
  callLike,
  literal,
  member,
  name,
  not,
  or,
  returning,
  sequence,
  spread,
} from "./code.ts";
import { flagReplacement } from "./debug-flags.ts";
import type { Draft } from "./draft.ts";

/** `folder` is where the audit keeps the state of its switches. */
export function addAuditSwitches(sites: AuditedCall[], { debugFlags }: ModuleUses, draft: Draft, folder: string): void {
  // This call has no `origin`: a source map should point from the check to the user's call, and not from the switch.
  const switchFor = (key: string): Expression =>
    call(member(draft.useRuntime(), "audit"), [literal(folder), literal(key)]);

  for (const flag of debugFlags) {
    const isOn = call(member(switchFor(DEBUG_KEY), "enter"), [literal("")]);
    const { path, code } = flagReplacement(flag, not(not(isOn)));
    draft.wrap(path, () => code);
  }
  // Inner calls come first. Where a call is an argument, its own switch belongs inside the switch of that argument.
  for (const audited of sites.toReversed()) addSwitch(audited, switchFor(audited.site.key), draft);
}

function addSwitch({ call: callSite, site, evaluated }: AuditedCall, siteSwitch: Expression, draft: Draft): void {
  // The site describes itself, because the command may not find it: it can be in built output, or outside the root.
  const description = literal(JSON.stringify(site));
  const enter = call(member(siteSwitch, "enter"), evaluated ? [description, literal(callSite.id)] : [description]);
  draft.wrap(callSite.path, (check) => (evaluated?.length === 0 ? and(enter, check) : sequence(enter, check)));
  if (!evaluated) return;

  const { check, args, checked, shape } = callSite;
  if (check.isWrittenToRun) gateCallee(callSite, member(siteSwitch, "checks"), draft);
  for (const argument of args) {
    if (evaluated.includes(argument)) continue;
    const runsOnlyOnFailure = !check.isWrittenToRun && shape !== "message" && !checked.includes(argument);
    if (runsOnlyOnFailure) gateArgument(argument, member(siteSwitch, "checks"), draft);
    else if (evaluated.length > 0) gateArgument(argument, member(siteSwitch, "evaluates"), draft);
  }
}

/** Evaluating one of these has no effect that a test could notice. */
const INERT_TYPES = new Set(["Identifier", "StringLiteral", "NumericLiteral", "BooleanLiteral", "NullLiteral"]);

/** `value` becomes `isOpen && value`, and `...items` becomes `...((isOpen && items) || [])`. */
function gateArgument(argument: Path, isOpen: Expression, draft: Draft): void {
  const { node } = unwrap(argument);
  if (node.type === "SpreadElement")
    draft.wrap(child(argument, "argument"), (items) => or(and(isOpen, items), array([])));
  else if (!INERT_TYPES.has(node.type) && !isFunction(node)) draft.wrap(argument, (value) => and(isOpen, value));
}

/** `check` becomes `(...all) => isOpen && check(...all)`. */
function gateCallee({ path, callee }: CallSite, isOpen: Expression, draft: Draft): void {
  const rest = draft.freshName();
  draft.wrap(callee!, (fn) => ({
    kind: "arrow",
    rest,
    body: block(returning(and(isOpen, callLike(path, fn, [spread(name(rest))])))),
  }));
}
