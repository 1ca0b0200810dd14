// Finds out which element decided an `every` or a `some`, in the one pass that happens anyway:
//
//   rows.every((row) => row.qty > 0)
//   m = rows.every, f = (row) => (q = row.qty) > 0 || noted(false, false, "…", q),
//   r = canWatch(m, f) ? m.call(rows, watchEvery, f) : searchNamed("rows.every", m, rows, f), d = decided(), r
//
// A method of the user's own gets the callback itself, and the callback keeps its parameters.
import type { CallbackCode } from "../../../runtime/emitted/site-code.ts";
import { labelOf } from "../../../runtime/report/text.ts";
import type { Expression } from "../../plan.ts";
import {
  callArguments,
  child,
  inner,
  isFunction,
  isMember,
  keyName,
  type CallNode,
  type Path,
} from "../../syntax/tree.ts";
import * as code from "../code.ts";
import { styleAt, type Build } from "./build.ts";
import { Capture } from "./capture.ts";
import type { Surroundings } from "./explain.ts";
import { isBoolean } from "./operands.ts";
import { Record } from "./record.ts";

const { assign, literal, member, name, original } = code;

/** The result of its callback that ends each kind of search. */
const DECIDERS = new Map([
  ["every", false],
  ["some", true],
]);

/** What a callback that is written in place returns at its end. */
function resultOf(callback: Path): Path | undefined {
  const { node } = callback;
  if (!isFunction(node) || node.async || node.generator) return undefined;
  const body = child(callback, "body");
  if (body.node.type !== "BlockStatement") return body;
  const last = body.node.body.length > 0 ? child(body, "body", body.node.body.length - 1) : undefined;
  return last?.node.type === "ReturnStatement" && last.node.argument ? child(last, "argument") : undefined;
}

/** What a capture needs to know, for the check with this id. Without `runtime`, no search is watched. */
export function surroundingsOf(id: string, build: Build, runtime: (() => Expression) | undefined): Surroundings {
  const { draft, receivers, rewritten } = build;
  const callRuntime = (method: string, ...args: Expression[]): Expression =>
    code.call(member(runtime!(), method), args);

  function noteOperands(result: Path, decider: boolean): void {
    if (rewritten.has(inner(result).node)) return;
    const record = new Record(build, build.frames.temporariesFor(result), result.node);
    new Capture(record, surroundings).condition(result, { isTruthy: decider, isCertain: true });
    if (record.size === 0) return;
    const description = literal(JSON.stringify([id, record.layout] satisfies CallbackCode));
    const note = (value: Expression): Expression =>
      callRuntime("noted", value, literal(decider), description, ...record.args);
    const { isFlat } = styleAt(result, build);
    const value = isFlat ? undefined : isBoolean(result) ? literal(decider) : record.hold(result);
    draft.wrap(result, (inside) => {
      const noted = value ? code.binary(inside, decider ? "&&" : "||", note(value)) : note(inside);
      return code.sequence(...code.zeroed(record.skippable), noted);
    });
  }

  const surroundings: Surroundings = {
    text: (path) => draft.file.textOf(path),
    receivers,
    rewritten,
    onMethodCall(call, receiver, record, region, blame) {
      const callee = child(call, "callee");
      const method = inner(callee).node;
      const decider = isMember(method) ? DECIDERS.get(keyName(method.property, method.computed) ?? "") : undefined;
      const args = callArguments(call as Path<CallNode>);
      if (!runtime || decider === undefined || decider !== (blame?.isTruthy ?? false)) return;
      if (args.length === 0 || args.some(({ node }) => node.type === "SpreadElement")) return;
      const [callback] = args.map(inner) as [Path];
      // In an optional chain the arguments may be skipped, and here they never are.
      const isInert = (arg: Path): boolean =>
        code.takesName(arg) || (inner(arg).node.type === "Identifier" && build.locals.isDeclared(inner(arg)));
      const { type, optional } = call.node as CallNode;
      if (optional || (type === "OptionalCallExpression" && !args.every(isInert))) return;

      const returned = resultOf(callback);
      if (returned) noteOperands(returned, decider);
      const list = record.hold(receiver, region);
      const label = literal(labelOf(draft.file.textOf(callee)));
      let search = callRuntime("searchNamed", label, original(callee), list, ...args.map(original));
      const { isFlat } = styleAt(call, build);
      if (args.length === 1 && !isFlat) {
        const [fn, given] = [record.temporary(region), record.temporary(region)];
        const watcher = member(runtime(), decider ? "watchSome" : "watchEvery");
        search = code.sequence(
          assign(fn, original(callee)),
          assign(given, code.storable(args[0]!)),
          code.conditional(
            callRuntime("canWatch", name(fn), name(given)),
            code.call(member(name(fn), "call"), [list, watcher, name(given)]),
            callRuntime("searchNamed", label, name(fn), list, name(given)),
          ),
        );
      }
      const decision = record.temporary(region);
      const take = assign(decision, callRuntime("decided"));
      const result = isFlat ? undefined : record.temporary(region);
      draft.replace(
        call,
        result ? code.sequence(assign(result, search), take, name(result)) : code.pick(0, search, take),
      );
      record.addSearch(receiver, name(decision), region);
    },
  };
  return surroundings;
}
