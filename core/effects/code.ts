// Finds each thing that a piece of code does when it runs.
import type { Node } from "@babel/types";
import { hasKeepComment } from "../analyse/keep-comment.ts";
import type { CallSite } from "../analyse/call-sites.ts";
import {
  child,
  children,
  contains,
  unwrap,
  isCall,
  isField,
  isFunction,
  isMember,
  isTypeOnly,
  lastName,
  runsInside,
  type Path,
} from "../syntax/tree.ts";
import { applying, readCall } from "./calls.ts";
import { isDebugState } from "./debug-state.ts";
import { ABSENT, blaming, UNKNOWN, WORK, type Fact, type Sink } from "./facts.ts";
import { useDefinitions } from "./holders.ts";
import { changesSomething } from "./names.ts";
import type { Reader } from "./reader.ts";
import { isText, ITERATOR_KEY, memberName, argumentIndexOf, enclosingFunctionOrField } from "../syntax/expressions.ts";

/** An argument that is always evaluated, and where its facts go. */
export type Part = [path: Path, sink: Sink];

/** Whether an adopted call may read `(message, condition)`. Then none of its arguments is known to be a message. */
function mayHaveMessageFirst(
  { values }: Reader,
  { check, args, checked, shape, hasKnownCondition }: CallSite,
): boolean {
  if (!check.isWrittenToRun || shape === "message" || args.length === checked.length) return false;
  if (check.family === "helper" && check.hasKnownShape) return !hasKnownCondition;
  if (check.family === "node" && shape === "comparison") return false;
  return values.of(args[0]!).some(isText);
}

const mayBeWork = ({ kind, name }: Fact): boolean =>
  kind === "change" || kind === "advance" || changesSomething(name ?? "");

/** In a message only work counts. The message of one of our own checks is evaluated only when its condition fails. */
export function partsOfCheck(reader: Reader, call: CallSite, sinkFor: (argument: Path) => Sink): Part[] {
  const { check, args, checked, shape } = call;
  const isUnsorted = mayHaveMessageFirst(reader, call);
  return (check.isWrittenToRun || shape === "message" ? args : checked).map((argument) => {
    const sink = sinkFor(argument);
    if (isUnsorted || checked.includes(argument)) return [argument, sink];
    return [argument, (fact) => mayBeWork(fact) && sink(fact)];
  });
}

/** Whether all that a function returns is text or an error, so that it only builds a message. */
function isMessageFunction({ values }: Reader, fn: Path): boolean {
  const isMessage = (value: Path): boolean =>
    isText(value) || (value.node.type === "NewExpression" && /Error$/.test(lastName(value.node.callee) ?? ""));
  const results = values.returnedBy(fn).flatMap((result) => values.of(result));
  return results.length > 0 && results.every(isMessage);
}

/** A helper is assumed to call each callback that it is given, as in `debugAssert(() => queue.pop() === 2)`. */
export function readCallbacks(reader: Reader, call: CallSite, sink: Sink): void {
  const { check, args, checked } = call;
  if (check.family !== "helper") return;
  const isUnsorted = mayHaveMessageFirst(reader, call);
  args.forEach((argument) => {
    const isSubject = checked.includes(argument);
    const functions = reader.values.functionsOf(argument) ?? [];
    const areAll = (test: (fn: Path) => boolean): boolean => functions.length > 0 && functions.every(test);
    // With the option `condition`, the helper does nothing while its check passes.
    if (!isSubject && (check.hasKnownShape || areAll((fn) => isMessageFunction(reader, fn)))) return;
    const takesNothing = ({ node }: Path): boolean => isFunction(node) && node.params.length === 0;
    const mayBeMessage = !isSubject && !isUnsorted && areAll(takesNothing);
    const judge: Sink = (fact) => (!mayBeMessage || mayBeWork(fact)) && sink(fact);
    applying(reader, { args: [argument], hasMore: false }, judge)({ kind: "offer", owner: "callee", slot: 0 });
  });
}

/** `_a` in `(_a = order.buyer) == null ? void 0 : _a.name`, which a compiler wrote for `order.buyer?.name`. */
function isTemporary(reader: Reader, target: Path, argument: Node): boolean {
  const { node } = target;
  if (node.type !== "Identifier" || !node.name.startsWith("_")) return false;
  const { scope, reads, writes } = reader.scopes.variableOf(target);
  const declarator = writes.find(({ key }) => key === "id")?.parent;
  if (!scope || declarator?.node.type !== "VariableDeclarator" || declarator.node.init) return false;
  if (declarator.parent!.parent!.node.type === "ExportNamedDeclaration") return false;
  return reads.every((read) => contains(argument, read.node));
}

function assign(reader: Reader, path: Path, sink: Sink): void {
  const target = unwrap(path);
  const { node } = target;
  if (isDebugState(reader, target)) return;
  if (node.type === "Identifier") sink({ kind: "change", owner: reader.resolver.ownerOf(target) });
  else if (isMember(node)) {
    const receiver = child(target, "object");
    reader.use(receiver, "change", sink);
    const name = memberName(node);
    const setters = name === undefined ? [] : reader.members.named(name).setters;
    useDefinitions(reader, setters, "call", applying(reader, { receiver, args: [], hasMore: true }, sink));
  } else if (node.type === "AssignmentPattern") assign(reader, child(target, "left"), sink);
  else if (node.type === "ObjectProperty") assign(reader, child(target, "value"), sink);
  else if (node.type !== "VariableDeclaration") for (const part of children(target)) assign(reader, part, sink);
}

function iterate(reader: Reader, path: Path, sink: Sink): void {
  reader.use(path, "advance", sink);
  const call = applying(reader, { receiver: path, args: [], hasMore: false }, sink);
  for (const group of reader.values.candidatesFor(path, ITERATOR_KEY).own) useDefinitions(reader, group, "call", call);
}

/** `[first] = list` takes from `list`. */
function destructure(reader: Reader, pattern: Path, sink: Sink): void {
  const { parent, key } = pattern;
  if (key === "params") sink({ kind: "advance", owner: parent!.node, slot: argumentIndexOf(pattern) });
  else if (parent!.node.type === "VariableDeclarator") {
    if (parent!.node.init) iterate(reader, child(parent!, "init"), sink);
  } else if (key === "left" && "operator" in parent!.node) iterate(reader, child(parent!, "right"), sink);
  else if (parent!.node.type === "AssignmentPattern") destructure(reader, parent!, sink);
}

/** Whether the user has said that a call need not run. Then there is no need to wait for it either. */
const isPromisedCall = (reader: Reader, call: Path): boolean =>
  isCall(call.node) && (reader.file.isMarkedPure(call.node) || reader.isPromisedPure(child(call, "callee")));

const isRead = ({ key, parent }: Path): boolean =>
  (key !== "property" && key !== "key") || (parent!.node as { computed?: boolean }).computed === true;

/** What one node does, apart from its children. `argument` is the check's argument that is being read, if one is. */
function readNode(reader: Reader, path: Path, found: Sink, argument: Node | undefined): void {
  const { node } = path;
  const sink = blaming(path, found);
  switch (node.type) {
    case "Identifier":
    case "MemberExpression":
    case "OptionalMemberExpression":
      if (isRead(path) && isDebugState(reader, path)) sink(ABSENT);
      return;
    case "AssignmentExpression": {
      const target = unwrap(child(path, "left"));
      if (!argument || node.operator !== "=" || !isTemporary(reader, target, argument)) assign(reader, target, sink);
      return;
    }
    case "UpdateExpression":
      return assign(reader, child(path, "argument"), sink);
    case "UnaryExpression":
      if (node.operator === "delete") assign(reader, child(path, "argument"), sink);
      return;
    case "CallExpression":
    case "OptionalCallExpression":
    case "NewExpression":
    case "TaggedTemplateExpression":
      return readCall(reader, path, sink);
    case "ForOfStatement":
    case "ForInStatement":
      assign(reader, child(path, "left"), sink);
      if (node.type === "ForInStatement") return;
      if (node.await) sink(UNKNOWN);
      return iterate(reader, child(path, "right"), sink);
    case "SpreadElement":
      if (path.key !== "properties") iterate(reader, child(path, "argument"), sink);
      return;
    case "ArrayPattern":
      return destructure(
        reader,
        path,
        blaming(path.parent!.node.type === "AssignmentExpression" ? path.parent! : path, found),
      );
    case "YieldExpression":
      // It hands control to the generator's caller, which matters only to a check in the generator itself.
      sink({ ...WORK, owner: enclosingFunctionOrField(path)?.node });
      if (node.delegate) iterate(reader, child(path, "argument"), sink);
      return;
    case "VariableDeclaration":
      if (node.kind.endsWith("using")) sink(UNKNOWN);
      return;
    case "AwaitExpression":
      if (!isPromisedCall(reader, unwrap(child(path, "argument")))) sink(UNKNOWN);
      return;
    case "ImportExpression":
    case "WithStatement":
    case "Decorator":
      return sink(UNKNOWN);
    default:
  }
}

/** Whether a child runs later than its parent, if at all. */
function isDeferred(part: Path): boolean {
  const { node } = part.parent!;
  return isFunction(node) ? runsInside(part) : isField(node) && !("static" in node && node.static) && runsInside(part);
}

/** Sends the facts of each part to its sink. A function in it is read only where it is called. */
export function readCode(reader: Reader, parts: Part[], argument?: Node): void {
  const pending = parts.toReversed();
  for (let part; (part = pending.pop());) {
    const [path, sink] = part;
    const { node } = path;
    if (isTypeOnly(node) || reader.debugOnly.isSkipped(path)) continue;
    const check = reader.checks.get(node);
    let inside: Part[];
    if (check) {
      const isMeant = check.check.kind === "verify" || hasKeepComment(node, reader.file);
      const marked: Sink = isMeant ? (fact) => sink({ ...fact, isMeant }) : sink;
      inside = partsOfCheck(reader, check, () => marked);
      readCallbacks(reader, check, marked);
    } else {
      if (!reader.file.isMarkedPure(node)) readNode(reader, path, sink, argument);
      inside = children(path).flatMap((next): Part[] => (isDeferred(next) ? [] : [[next, sink]]));
    }
    for (const next of inside.reverse()) pending.push(next);
  }
}
