// A write that names no member may replace any method of its object, so a call of such a method is unknown:
//
//     const hooks = { isReady: () => true };
//     hooks[key] = replacement;      // Or `Object.assign(hooks, options)`.
//     assert(hooks.isReady());       // Unknown.
import { childValue, dottedName, memberName, unwrapValue } from "../syntax/expressions.ts";
import { child, childList, stringValue, type Path } from "../syntax/tree.ts";
import type { DynamicWrites, EffectContext } from "./context.ts";
import { UNKNOWN, type FactListener } from "./facts.ts";
import type { MemberDefinition } from "./member-index.ts";
import { wordSet } from "./word-list.ts";

/** The built-in functions that add members to their first argument. */
const MEMBER_WRITERS = wordSet(`Object.assign Object.defineProperties Object.defineProperty Object.setPrototypeOf
  Reflect.defineProperty Reflect.set Reflect.setPrototypeOf`);

const WRITER_METHOD_NAMES = new Set([...MEMBER_WRITERS].map((writer) => writer.split(".")[1]!));

export function findDynamicWrites({ fileIndex, resolver, members, values }: EffectContext): DynamicWrites {
  const writes: DynamicWrites = new Map();
  function addWrite(object: Path, write: Path): void {
    const objectName = dottedName(object);
    if (objectName !== undefined) writes.set(objectName, write);
    for (const holder of values.holdersOf(object)) {
      for (const { node } of members.inheritanceChainOf(holder)) writes.set(node, write);
    }
  }

  const { computedWrites, callsByName } = fileIndex();
  for (const write of computedWrites) {
    // Neither `list[0] = f` nor `counts[key] = 1` installs a method.
    const target = childValue(write, "left");
    const isIndex = childValue(target, "property").node.type === "NumericLiteral";
    if (!isIndex && !values.isData(child(write, "right"))) addWrite(childValue(target, "object"), write);
  }
  for (const call of [...WRITER_METHOD_NAMES].flatMap((name) => callsByName.get(name) ?? [])) {
    const writer = resolver.externalNameOf(child(call, "callee")) ?? "";
    const [object, ...otherArguments] = childList(call, "arguments");
    if (object && MEMBER_WRITERS.has(writer) && !namesEachMember(writer, otherArguments)) {
      addWrite(unwrapValue(object), call);
    }
  }
  return writes;
}

/** Whether a call names each member that it writes, as `Object.assign(a, { b })` does. The member index has those. */
function namesEachMember(writer: string, otherArguments: Path[]): boolean {
  if (writer.endsWith(".defineProperty")) {
    const [key] = otherArguments;
    return !key || stringValue(key.node) !== undefined;
  }
  const hasOnlyNamedMembers = ({ node }: Path): boolean =>
    node.type === "ObjectExpression" && node.properties.every(memberName);
  return writer === "Object.assign" && otherArguments.map(unwrapValue).every(hasOnlyNamedMembers);
}

/** Reports "unknown" if a dynamic write may replace one of these definitions. */
export function analyseDynamicWrites(context: EffectContext, group: MemberDefinition[], report: FactListener): void {
  const writes = context.dynamicWrites();
  if (writes.size === 0) return;
  context.summaries.subscribe(group, "dynamic writes", report, (add) => {
    for (const { holder, objectName = "" } of group) {
      const keys = holder ? context.members.inheritanceChainOf(holder).map(({ node }) => node) : [objectName];
      for (const key of keys) if (writes.has(key)) add({ ...UNKNOWN, origin: writes.get(key) });
    }
  });
}
