// What it comes to when a value is called, or is given to `new`.
import {
  child,
  children,
  isCall,
  isField,
  isFunction,
  isMember,
  withWrappers,
  runsInside,
  type Path,
} from "../syntax/tree.ts";
import { builtInFacts, COPYING, factsOfMethod } from "./builtins.ts";
import { applying, argumentsOf, givenBy, UNSEEN } from "./calls.ts";
import { readCode } from "./code.ts";
import { OFFER, UNKNOWN, UNNAMED, WORK, type Sink } from "./facts.ts";
import { useDefinitions, useMember, useResult, useVariable } from "./holders.ts";
import type { Reader } from "./reader.ts";
import { readMatch } from "./regexps.ts";
import { constructorOf, dottedName, isClass, isPrimitive, memberName, childValue } from "../syntax/expressions.ts";

type CalleeUse = "call" | "construct";

/** A method that only throws stands in for one that a subclass has to write. */
function isPlaceholder({ node }: Path): boolean {
  return node.type === "ClassMethod" && node.body.body.length === 1 && node.body.body[0]!.type === "ThrowStatement";
}

/** Runs a function, or the initialiser of a field. A generator's body counts as run by the call that starts it. */
function run(reader: Reader, unit: Path, sink: Sink): void {
  if (isPlaceholder(unit)) return sink(UNNAMED);
  reader.summaries.follow(unit.node, "run", sink, (add) => {
    const leave: Sink = (fact) => {
      if (fact.owner !== unit.node) {
        if (fact.owner !== "fresh") add(fact);
      } else if (fact.slot !== undefined) add({ ...fact, owner: "callee" });
    };
    const parts = children(unit).filter(runsInside);
    readCode(
      reader,
      parts.map((part) => [part, leave]),
    );
  });
}

function construct(reader: Reader, made: Path, sink: Sink): void {
  reader.summaries.follow(made.node, "construct", sink, (add) => {
    const { superClass, decorators } = made.node as { superClass?: unknown; decorators?: unknown[] };
    const maker = constructorOf(made);
    if (decorators?.length) add(UNKNOWN);
    if (maker) run(reader, maker, add);
    else if (superClass) reader.use(child(made, "superClass"), "construct", add);
    for (const member of children(child(made, "body"))) {
      if (isField(member.node) && !(member.node as { static?: boolean }).static) run(reader, member, add);
    }
  });
}

/** What a built-in method does that depends on its object or its arguments. Returns whether that is all. */
function readSpecialMethod(reader: Reader, object: Path, name: string, args: Path[], sink: Sink): boolean {
  if (name === "exec") {
    const isRegExp = (value: Path): boolean =>
      value.node.type === "RegExpLiteral" ||
      (value.node.type === "NewExpression" && dottedName(child(value, "callee")) === "RegExp");
    factsOfMethod("test", "call").forEach((fact) => sink(fact));
    return reader.values.of(object).every(isRegExp);
  }
  if ((name === "match" || name === "replace") && args[0]) {
    const isSticky = ({ node }: Path): boolean => node.type === "RegExpLiteral" && node.flags.includes("y");
    if (reader.values.of(args[0]).some(isSticky)) reader.use(args[0], "advance", sink);
  } else if (name === "join") {
    // `room.join(user)` is not an array's.
    if (args[0] && !reader.values.of(args[0]).every(({ node }) => isPrimitive(node))) sink(UNKNOWN);
  } else if (name === "bind") {
    // Nor is `socket.bind(port)` a function's.
    const isGivenThis = args[0]?.node.type === "ThisExpression" || args[0]?.node.type === "NullLiteral";
    if (!isGivenThis && !reader.values.mayBeFunction(object)) sink(UNKNOWN);
  } else if (name === "add" || name === "set" || name === "delete" || name === "clear") {
    // No array has these, so in `rows.filter(…).delete()` the result of `filter` is no copy.
    const isCopy = (value: Path): boolean =>
      isCall(value.node) && COPYING.has(memberName(childValue(value, "callee").node) ?? "");
    if (reader.values.of(object).some(isCopy)) sink(WORK);
  }
  return false;
}

function callMember(reader: Reader, path: Path, name: string, use: CalleeUse, sink: Sink): void {
  const object = child(path, "object");
  const { parent, key } = withWrappers(path);
  const args = key === "callee" ? argumentsOf(parent!) : undefined;
  readMatch(reader, object, name, args ?? [], sink);
  if (readSpecialMethod(reader, object, name, args ?? [], sink)) return;
  useMember(reader, object, name, use, sink, args?.length);
}

function callResult(reader: Reader, call: Path, use: CalleeUse, sink: Sink): void {
  const callee = childValue(call, "callee");
  if (isMember(callee.node) && memberName(callee.node) === "bind") {
    const [receiver, ...args] = argumentsOf(call);
    const bound = childValue(callee, "object");
    // `Function.prototype.call.bind(method)` makes a function of a method.
    if (receiver && memberName(bound.node) === "call") return reader.use(receiver, use, applying(reader, UNSEEN, sink));
    return reader.use(bound, use, applying(reader, { ...givenBy(receiver, args), hasMore: true }, sink));
  }
  const functions = reader.values.functionsOf(callee);
  if (functions) for (const fn of functions) useResult(reader, call, fn, use, sink);
  else sink(UNNAMED);
}

/** Returns whether the callee is a built-in. What the file has put in its place counts as well. */
function callBuiltIn(reader: Reader, path: Path, use: CalleeUse, sink: Sink): boolean {
  const name = reader.resolver.externalNameOf(path) ?? "";
  const facts = builtInFacts(name, use);
  if (!facts) return false;
  const { parent, key } = withWrappers(path);
  // Its only option is `transfer`, which empties what it lists.
  if (name === "structuredClone" && key === "callee" && argumentsOf(parent!).length > 1) sink(UNKNOWN);
  facts.forEach((fact) => sink(fact));
  if (isMember(path.node)) {
    const { own } = reader.values.candidatesFor(child(path, "object"), memberName(path.node)!);
    for (const group of own) useDefinitions(reader, group, use, sink);
    return true;
  }
  // A global that the file assigns to is read like any variable.
  return reader.scopes.variableOf(path).scope !== undefined || reader.resolver.sourcesOf(path).length === 0;
}

export function useCallee(reader: Reader, path: Path, use: CalleeUse, sink: Sink): void {
  const { node } = path;
  // The comment may stand before a callback. Before a call it speaks of that call, and not of what it returns.
  const isMarked = withWrappers(path).key === "arguments" && !isCall(node) && reader.file.isMarkedPure(node);
  if (isPrimitive(node) || isMarked) return;
  if (reader.isPromisedPure(path)) sink(OFFER);
  else if (isFunction(node)) run(reader, path, sink);
  else if (isClass(node)) construct(reader, path, sink);
  else if (isCall(node)) callResult(reader, path, use, sink);
  else if (callBuiltIn(reader, path, use, sink)) return;
  else if (node.type === "Identifier") useVariable(reader, path, use, sink);
  else {
    const name = isMember(node) ? memberName(node) : undefined;
    if (name === undefined) sink(UNNAMED);
    else callMember(reader, path, name, use, sink);
  }
}
