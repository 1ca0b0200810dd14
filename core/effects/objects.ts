// What it comes to when an object is changed, or an iterator is advanced.
import type { Node } from "@babel/types";
import { child, children, isCall, isFunction, isMember, withWrappers, type Path } from "../syntax/tree.ts";
import { builtInFacts, CHAINING, COPYING, ITERATOR_HELPERS, MAKING, MAKING_ITERATORS, VIEWS } from "./builtins.ts";
import { argumentsOf } from "./calls.ts";
import { FRESH, UNKNOWN, useUnseen, WORK, type Sink } from "./facts.ts";
import { hasIteratorType, useMember, useResult, useVariable } from "./holders.ts";
import type { Reader } from "./reader.ts";
import { keepsPlace } from "./regexps.ts";
import {
  unwrapValue,
  constructorOf,
  dottedName,
  hasArrayType,
  isClass,
  isPrimitive,
  memberName,
  childValue,
  thisBinderOf,
} from "../syntax/expressions.ts";

type ObjectUse = "change" | "advance";

const isLiteralObject = (node: Node): boolean =>
  ["ObjectExpression", "ArrayExpression", "RegExpLiteral"].includes(node.type) || isFunction(node) || isClass(node);

const RESIZING = new Set("push pop shift unshift splice".split(" "));

/** Whether it is asked for a method that no buffer has, at once or through its variable. */
function isResized(reader: Reader, path: Path): boolean {
  const { parent, key } = withWrappers(path);
  const name = key === "init" ? child(parent!, "id") : undefined;
  const uses = name?.node.type === "Identifier" ? reader.scopes.variableOf(name).reads : [path];
  return uses.map(withWrappers).some((use) => use.key === "object" && RESIZING.has(memberName(use.parent!.node) ?? ""));
}

/** A Buffer's `slice` shares its memory, and an array's is a copy. It is taken for a copy only where that is plain. */
function isView(reader: Reader, slice: Path): boolean {
  const isArray = (value: Path): boolean => {
    if (value.node.type === "ArrayExpression" || isPrimitive(value.node)) return true;
    if (value.node.type !== "Identifier") return false;
    const [declared] = reader.scopes.variableOf(value).writes;
    return !!declared && (declared.parent!.node.type === "RestElement" || hasArrayType(declared));
  };
  const object = childValue(childValue(slice, "callee"), "object");
  return !isResized(reader, slice) && !isArray(object) && !reader.values.of(object).every(isArray);
}

const isSize = (path: Path): boolean =>
  isPrimitive(path.node) || /(^n|length|len|size|count)$/i.test(dottedName(path) ?? "");

function useNew(reader: Reader, path: Path, use: ObjectUse, sink: Sink): void {
  const callee = childValue(path, "callee");
  const name = reader.resolver.externalNameOf(callee) ?? "";
  if (use === "advance") return name === "RegExp" && keepsPlace(path) ? sink(FRESH) : undefined;
  const made = reader.resolver.soleValueOf(callee);
  const isOwn = isClass(made.node) || isFunction(made.node);
  sink(isOwn || builtInFacts(name, "construct") ? FRESH : WORK);
  // A constructor may return an object that it made earlier.
  const maker = isClass(made.node) ? constructorOf(made) : made;
  if (isOwn && maker) useResult(reader, path, maker, use, sink);
  const [first] = argumentsOf(path).map(unwrapValue);
  if (first && VIEWS.has(name) && !isSize(first)) reader.use(first, use, sink);
}

function useCallResult(reader: Reader, call: Path, use: ObjectUse, sink: Sink): void {
  const callee = childValue(call, "callee");
  const functions = reader.values.functionsOf(callee);
  if (functions) return functions.forEach((fn) => useResult(reader, call, fn, use, sink));
  const foreign = reader.resolver.externalNameOf(callee) ?? "";
  const method = (isMember(callee.node) && memberName(callee.node)) || "";
  const [first] = argumentsOf(call);
  if (MAKING.has(foreign)) return use === "change" ? sink(FRESH) : undefined;
  if (foreign === "RegExp") return use === "change" || keepsPlace(call) ? sink(FRESH) : undefined;
  if (first && (foreign === "Object.assign" || foreign === "Buffer.from")) return reader.use(first, use, sink);
  if (use === "advance") {
    if (MAKING_ITERATORS.has(method) && (!first || method === "matchAll")) sink(FRESH);
    else if (ITERATOR_HELPERS.has(method)) reader.use(child(callee, "object"), use, sink);
  } else if (CHAINING.has(method) || (method === "slice" && isView(reader, call))) {
    reader.use(child(callee, "object"), use, sink);
  } else sink(COPYING.has(method) && !reader.members.named(method).hasBody ? FRESH : WORK);
}

/** `table[key]` may be each entry that the table is written with. */
function advanceEntries(reader: Reader, table: Path, sink: Sink): void {
  for (const literal of reader.values.of(table)) {
    if (literal.node.type !== "ObjectExpression" && literal.node.type !== "ArrayExpression") continue;
    reader.summaries.follow(literal.node, "entries", sink, (add) => {
      for (const entry of children(literal)) {
        const value = entry.node.type === "ObjectProperty" ? child(entry, "value") : entry;
        reader.use(value, "advance", ({ kind }) => kind === "change" && add({ ...UNKNOWN, origin: value }));
      }
    });
  }
}

export function useObject(reader: Reader, path: Path, use: ObjectUse, sink: Sink): void {
  const { node } = path;
  if (isPrimitive(node)) return;
  if (use === "advance" && hasIteratorType(reader, path)) return useObject(reader, path, "change", sink);
  if (node.type === "Identifier") useVariable(reader, path, use, sink);
  else if (node.type === "NewExpression") useNew(reader, path, use, sink);
  else if (isCall(node)) useCallResult(reader, path, use, sink);
  else if (node.type === "ThisExpression" || node.type === "Super") {
    const unit = thisBinderOf(path);
    if (unit) sink({ kind: use, owner: unit.node, slot: "this" });
    else useUnseen({ kind: use }, sink);
  } else if (isLiteralObject(node)) {
    if (use === "change" || (node.type === "RegExpLiteral" && keepsPlace(path))) sink(FRESH);
  } else {
    const name = isMember(node) ? memberName(node) : undefined;
    if (name !== undefined) useMember(reader, child(path, "object"), name, use, sink);
    else if (use === "advance" && isMember(node)) advanceEntries(reader, child(path, "object"), sink);
    else useUnseen({ kind: use }, sink);
  }
}
