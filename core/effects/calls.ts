// A callee's facts speak of its parameters. At each call they become facts about the arguments.
import { isBuiltin } from "node:module";
import { child, isFunction, isMember, type Path } from "../syntax/tree.ts";
import { blaming, FRESH, UNKNOWN, useUnseen, WORK, type Fact, type Sink, type Use } from "./facts.ts";
import { changesSomething } from "./names.ts";
import type { Reader } from "./reader.ts";
import { unwrapValue, dottedName, isClass, memberName, childValue } from "../syntax/expressions.ts";

/** What a function is given. */
export interface Given {
  receiver?: Path | "fresh";
  args: Path[];
  /** Whether more arguments may follow, which cannot be seen. */
  hasMore: boolean;
  /** What it gives to its first argument in turn. */
  passesOn?: Given;
}

export const UNSEEN: Given = { args: [], hasMore: true };

export function argumentsOf(call: Path, key = "arguments"): Path[] {
  const { [key]: list = [] } = call.node as unknown as Record<string, unknown[] | undefined>;
  return list.map((_, index) => child(call, key, index));
}

export function givenBy(receiver: Given["receiver"], args: Path[]): Given {
  const end = args.findIndex(({ node }) => !node || node.type === "SpreadElement");
  return { receiver, args: end === -1 ? args : args.slice(0, end), hasMore: end !== -1 };
}

export function givenAt(call: Path): Given {
  const callee = childValue(call, "callee");
  if (call.node.type === "NewExpression") return givenBy("fresh", argumentsOf(call));
  return givenBy(isMember(callee.node) ? child(callee, "object") : undefined, argumentsOf(call));
}

/** `save` from another file is taken for a function, and `START_TAG` is not. */
function isImportedVerb(reader: Reader, path: Path): boolean {
  const foreign = reader.resolver.externalNameOf(path);
  const names = foreign === undefined ? [] : [foreign, dottedName(path) ?? ""].map((name) => name.split(".").at(-1)!);
  return names.some((name) => /^_*[a-z]/.test(name) && changesSomething(name));
}

/** Turns the facts of a callee into those of one call of it. */
export function applying(reader: Reader, given: Given, sink: Sink): Sink {
  function useArgument(argument: Path, fact: Fact, use: Use): void {
    const traced: Sink = (found) => sink({ ...found, origin: found.origin ?? fact.origin });
    if (use === "change" || use === "advance") {
      reader.use(argument, use, (found) => traced({ ...found, at: fact.at, isMeant: fact.isMeant }));
    } else {
      const passed = (fact.slot === 0 && given.passesOn) || UNSEEN;
      const receiver = use === "construct" ? "fresh" : undefined;
      invoke(reader, argument, use, { ...passed, receiver }, blaming(unwrapValue(argument), sink));
    }
  }

  return (fact) => {
    const { kind, owner, slot } = fact;
    if (owner !== "callee") return sink(fact);
    if (slot === undefined) {
      for (const argument of given.args)
        if (isFunction(unwrapValue(argument).node)) useArgument(argument, fact, "call");
      return;
    }
    const value = slot === "this" ? given.receiver : given.args[slot];
    if (value === "fresh") sink(kind === "change" || kind === "advance" ? FRESH : UNKNOWN);
    else if (!value) {
      if (slot === "this" || given.hasMore) useUnseen(fact, sink);
    } else if (kind !== "offer") useArgument(value, fact, kind as Use);
    else if (reader.values.mayBeFunction(value) || isImportedVerb(reader, value)) useArgument(value, fact, "call");
  };
}

export function invoke(reader: Reader, callee: Path, use: Use, given: Given, sink: Sink): void {
  const named: Sink = (fact) => sink(fact.kind === "unnamed" ? { ...fact, kind: "unknown" } : fact);
  reader.use(callee, use, applying(reader, given, named));
}

/** `fn.call(…)` and `fn.apply(…)`, unless the object has a method of that name. Returns whether it was one. */
function readIndirectCall(reader: Reader, call: Path, callee: Path, name: string, sink: Sink): boolean {
  const target = childValue(callee, "object");
  if (reader.isPromisedPure(callee) || !reader.values.candidatesFor(target, name).isOpen) {
    if (!reader.values.functionsOf(target)) return false;
  }
  const [receiver, ...rest] = argumentsOf(call);
  if (receiver?.node.type === "SpreadElement") invoke(reader, target, "call", UNSEEN, sink);
  else if (name === "call") invoke(reader, target, "call", givenBy(receiver, rest), sink);
  else {
    const list = rest[0] && unwrapValue(rest[0]);
    const isListed = !list || list.node.type === "ArrayExpression";
    const given = isListed ? givenBy(receiver, list ? argumentsOf(list, "elements") : []) : { ...UNSEEN, receiver };
    invoke(reader, target, "call", given, sink);
    // `patch.apply(doc)` is not Function's `apply`, and nothing tells the two apart.
    const isFunctionLike = reader.values.of(target).every(({ node }) => isFunction(node) || isMember(node));
    if (!isFunctionLike && !reader.isPromisedPure(target)) sink(WORK);
  }
  return true;
}

/** Reads a call, a `new` or a tagged template. Its arguments are read apart from this. */
export function readCall(reader: Reader, call: Path, sink: Sink): void {
  if (call.node.type === "TaggedTemplateExpression") {
    const tag = childValue(call, "tag");
    const receiver = isMember(tag.node) ? child(tag, "object") : undefined;
    const args = [child(call, "quasi"), ...argumentsOf(child(call, "quasi"), "expressions")];
    return invoke(reader, tag, "call", givenBy(receiver, args), sink);
  }
  // Loading one of Node's own modules changes nothing.
  if (isBuiltin(reader.resolver.moduleLoadedBy(call) ?? "")) return;
  const callee = childValue(call, "callee");
  const given = givenAt(call);
  if (call.node.type === "NewExpression") return invoke(reader, callee, "construct", given, sink);
  if (callee.node.type === "Super") {
    const holder = reader.members.holderOfThis(callee);
    reader.use(callee, "change", sink);
    if (!holder || !isClass(holder.node) || !holder.node.superClass) return sink(UNKNOWN);
    return invoke(reader, child(holder, "superClass"), "construct", { ...given, receiver: callee }, sink);
  }
  const name = isMember(callee.node) ? memberName(callee.node) : undefined;
  if ((name === "call" || name === "apply") && readIndirectCall(reader, call, callee, name, sink)) return;
  // The callback of `reduce` may fill the object that it is started with.
  if (name === "reduce" || name === "reduceRight") given.passesOn = { args: given.args.slice(1), hasMore: true };
  invoke(reader, callee, "call", given, sink);
}
