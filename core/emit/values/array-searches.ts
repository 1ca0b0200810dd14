// Finds out which element decided an `every` or a `some`, during the one pass that happens anyway. A second pass could
// give another result.
//
//   rows.every((row) => row.qty > 0)
//
//   m = rows.every, f = (row) => (q = row.qty) > 0 || noted(false, false, "…", q),
//   r = canWatch(m, f) ? m.call(rows, watchEvery, f) : searchNamed("rows.every", m, rows, f),
//   d = decided(), r
//
// `watchEvery` gets the user's callback as its `this`, because V8 does not inline through a closure or `bind`. If the
// method is not the array's own, it gets the callback itself.
import type { CallbackCode } from "../../../runtime/emitted/site-code.ts";
import { labelOf } from "../../../runtime/report/text.ts";
import type { CallSite } from "../../analyse/call-sites.ts";
import type { Expression } from "../../plan.ts";
import { isFunctionOrClassExpression, isSpread } from "../../syntax/expressions.ts";
import { callArguments, child, isFunction, lastName, unwrap, type CallNode, type Path } from "../../syntax/tree.ts";
import * as code from "../code.ts";
import type { EmitContext } from "../context.ts";
import { ValueCapture } from "./capture.ts";
import { isBoolean } from "./operands.ts";
import { RecordedValues } from "./recorded-values.ts";
import type { MethodCall, MethodCallListener } from "./related-values.ts";

const { assign, literal, name, original } = code;

/** What this file needs of a `SiteWriter`. */
interface SearchingSite {
  call: CallSite;
  context: EmitContext;
  runtimeExport(exportName: string): Expression;
  isBranchlessAt(path: Path): boolean;
}

/** For each method, the result of the callback at which it stops. */
const STOPS_AT = new Map([
  ["every", false],
  ["some", true],
]);

export function createSearchWatcher(site: SearchingSite): MethodCallListener {
  return (methodCall) => {
    const { call, blame } = methodCall;
    const stopsAt = STOPS_AT.get(lastName(unwrap(child(call, "callee")).node) ?? "");
    // An element is to blame for `assert(list.every(…))` and for `assert(!list.some(…))`, but not for their opposites.
    if (stopsAt !== (blame?.failsIfTruthy ?? false)) return;
    const args = callArguments(call as Path<CallNode>);
    if (canMoveArguments(call.node as CallNode, args, site.context)) watchSearch(site, methodCall, args, stopsAt);
  };
}

/** An optional chain may skip the arguments. The new code always evaluates them, so that must make no difference. */
function canMoveArguments({ type, optional }: CallNode, args: Path[], { stableVariables }: EmitContext): boolean {
  if (optional || args.length === 0 || args.some(isSpread)) return false;
  const isInert = (argument: Path): boolean =>
    isFunctionOrClassExpression(argument) ||
    (unwrap(argument).node.type === "Identifier" && stableVariables.isDeclared(unwrap(argument)));
  return type === "CallExpression" || args.every(isInert);
}

const callRuntime = (site: SearchingSite, exportName: string, ...args: Expression[]): Expression =>
  code.call(site.runtimeExport(exportName), args);

function watchSearch(site: SearchingSite, methodCall: MethodCall, args: Path[], stopsAt: boolean): void {
  const { call, receiver, values, region } = methodCall;
  const { draft } = site.context;
  const returned = finalReturnOf(unwrap(args[0]!));
  if (returned) captureCallbackResult(site, returned, stopsAt);

  const callee = child(call, "callee");
  const list = values.hold(receiver, region);
  const label = literal(labelOf(draft.file.textOf(callee)));
  const isBranchless = site.isBranchlessAt(call);
  let search: Expression;
  if (isBranchless || args.length > 1)
    search = callRuntime(site, "searchNamed", label, original(callee), list, ...args.map(original));
  else {
    const [method, callback] = [values.takeTemporary(region), values.takeTemporary(region)];
    const watcher = site.runtimeExport(stopsAt ? "watchSome" : "watchEvery");
    search = code.sequence(
      assign(method, original(callee)),
      assign(callback, code.storable(args[0]!)),
      code.conditional(
        callRuntime(site, "canWatch", name(method), name(callback)),
        code.call(code.member(name(method), "call"), [list, watcher, name(callback)]),
        callRuntime(site, "searchNamed", label, name(method), list, name(callback)),
      ),
    );
  }

  const outcome = values.takeTemporary(region);
  const storeOutcome = assign(outcome, callRuntime(site, "decided"));
  const result = isBranchless ? undefined : values.takeTemporary(region);
  const replacement = result
    ? code.sequence(assign(result, search), storeOutcome, name(result))
    : code.pick(0, search, storeOutcome);
  draft.replace(call, replacement);
  values.addSearch(receiver, name(outcome), region);
}

/** The expression that a callback, if it is written in place, returns at its end. */
export function finalReturnOf(callback: Path): Path | undefined {
  const { node } = callback;
  if (!isFunction(node) || node.async || node.generator) return undefined;
  const body = child(callback, "body");
  if (body.node.type !== "BlockStatement") return body;
  const last = body.node.body.length > 0 ? child(body, "body", body.node.body.length - 1) : undefined;
  return last?.node.type === "ReturnStatement" && last.node.argument ? child(last, "argument") : undefined;
}

/** A result that is itself a check, such as `verify(x)` or a checked `x!`, may already have been turned into statements. */
function isCheck(path: Path, context: EmitContext): boolean {
  if (context.rewritten.has(path.node)) return true;
  return unwrap(path).node !== path.node && isCheck(child(path, "expression"), context);
}

/** Records the operands inside a callback, and passes them to `noted` if the truthiness of its result is `stopsAt`. */
export function captureCallbackResult(site: SearchingSite, result: Path, stopsAt: boolean): void {
  const { context } = site;
  if (isCheck(result, context)) return;
  const values = new RecordedValues(context, context.temporaries.forCheck(result), result.node);
  new ValueCapture(values, context, createSearchWatcher(site)).condition(result, {
    failsIfTruthy: stopsAt,
    isCertain: true,
  });
  if (values.rowCount === 0) return;

  const { layout, args } = values.close();
  const description = literal(JSON.stringify([site.call.id, layout] satisfies CallbackCode));
  const note = (value: Expression): Expression =>
    callRuntime(site, "noted", value, literal(stopsAt), description, ...args);
  const reset = (): Expression[] => code.resetToZero(values.skippable);
  if (site.isBranchlessAt(result)) return context.draft.wrap(result, (test) => code.sequence(...reset(), note(test)));

  const valueAtStop = isBoolean(result) ? literal(stopsAt) : values.hold(result);
  const noteAtStop = note(valueAtStop);
  context.draft.wrap(result, (test) => code.sequence(...reset(), code.binary(test, stopsAt ? "&&" : "||", noteAtStop)));
}
