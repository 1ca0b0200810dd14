// Writes that name no member, such as `hooks[key] = f` and `Object.assign(this, options)`, may replace any method.
import { child, stringValue, type Path } from "../syntax/tree.ts";
import { argumentsOf } from "./calls.ts";
import { UNKNOWN, type Sink } from "./facts.ts";
import type { Definition } from "./members.ts";
import type { Reader, Replacements } from "./reader.ts";
import { unwrapValue, dottedName, memberName, childValue } from "../syntax/expressions.ts";

const WRITERS = new Set(
  `Object.assign Object.defineProperties Object.defineProperty Object.setPrototypeOf Reflect.defineProperty
  Reflect.set Reflect.setPrototypeOf`.split(/\s+/),
);

/** Whether the members that a writer's call gives are all among the file's definitions. */
function isSpeltOut(writer: string, sources: Path[]): boolean {
  if (writer.endsWith(".defineProperty")) return !sources[0] || stringValue(sources[0].node) !== undefined;
  const isListed = ({ node }: Path): boolean => node.type === "ObjectExpression" && node.properties.every(memberName);
  return writer === "Object.assign" && sources.map(unwrapValue).every(isListed);
}

export function findReplacements({ survey, resolver, members, values }: Reader): Replacements {
  const found: Replacements = new Map();
  function add(object: Path, write: Path): void {
    const spelling = dottedName(object);
    if (spelling !== undefined) found.set(spelling, write);
    for (const holder of values.holdersOf(object)) {
      for (const { node } of members.lineageOf(holder)) found.set(node, write);
    }
  }
  for (const write of survey().computedWrites) {
    const target = childValue(write, "left");
    const isIndex = childValue(target, "property").node.type === "NumericLiteral";
    if (!isIndex && !values.isData(child(write, "right"))) add(childValue(target, "object"), write);
  }
  for (const name of new Set([...WRITERS].map((writer) => writer.split(".")[1]!))) {
    for (const call of survey().calls.get(name) ?? []) {
      const writer = resolver.externalNameOf(child(call, "callee")) ?? "";
      const [object, ...sources] = argumentsOf(call);
      if (object && WRITERS.has(writer) && !isSpeltOut(writer, sources)) add(unwrapValue(object), call);
    }
  }
  return found;
}

export function useReplacements(reader: Reader, group: Definition[], sink: Sink): void {
  const writes = reader.replacements();
  if (writes.size === 0) return;
  reader.summaries.follow(group, "replaced", sink, (add) => {
    for (const { holder, object } of group) {
      const keys = holder ? reader.members.lineageOf(holder).map(({ node }) => node) : [object ?? ""];
      for (const key of keys) if (writes.has(key)) add({ ...UNKNOWN, origin: writes.get(key) });
    }
  });
}
