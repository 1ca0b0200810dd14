// Recognises state that exists only in a debug build:
//
//     const used = DEBUG ? new Set() : undefined;
//     assert(used.add(id));
//
// A change to such state does not count as a side effect. A release build that kept `used.add(id)` would throw.
import { alternativesOf, memberName, unwrapValue } from "../syntax/expressions.ts";
import { isVoid } from "../syntax/position.ts";
import { child, isCall, isField, isMember, type Path } from "../syntax/tree.ts";
import type { EffectContext } from "./context.ts";
import type { MemberDefinition } from "./member-index.ts";

/** Whether an expression is such state, or is reached through it, as `used.size` and `used.values()` are. */
export function isDebugState(context: EffectContext, expression: Path): boolean {
  if (!context.debugOnly.isUsed) return false;
  const path = unwrapValue(expression);
  const { node } = path;
  if (node.type === "Identifier") return isDebugVariable(context, path);
  if (isCall(node)) return isDebugState(context, child(path, "callee"));
  if (!isMember(node)) return false;
  const object = child(path, "object");
  const name = memberName(node);
  return isDebugState(context, object) || (name !== undefined && isDebugMember(context, object, name));
}

function isDebugVariable(context: EffectContext, identifier: Path): boolean {
  const sources = context.resolver.sourcesOf(identifier);
  const values = sources.flatMap((source) => (source.kind === "value" ? [source.value] : []));
  // Another file may set a global.
  const isGlobal = !context.scopes.variableOf(identifier).scope;
  return values.length === sources.length && !isGlobal && areSetOnlyInDebug(context, values);
}

function isDebugMember(context: EffectContext, object: Path, name: string): boolean {
  const definitions = context.values.lookUpMember(object, name).ownGroups.flat();
  const values = definitions.flatMap(({ value }) => value ?? []);
  return definitions.every(hasKnownValue) && areSetOnlyInDebug(context, values);
}

/** A field without an initialiser has a known value too, which is `undefined`. */
const hasKnownValue = ({ value, declaration, isDecorated }: MemberDefinition): boolean =>
  !isDecorated && (value !== undefined || (declaration !== undefined && isField(declaration.node)));

/** Given everything that is assigned to a variable or a member: whether only a debug build assigns a real value. */
function areSetOnlyInDebug({ debugOnly }: EffectContext, assigned: Path[]): boolean {
  const realValues = assigned
    .flatMap(allAlternativesOf)
    .filter((value) => !isEmptyValue(value) && debugOnly.truthOf(value) !== false);
  return realValues.length > 0 && realValues.every((value) => debugOnly.contains(value));
}

function allAlternativesOf(expression: Path): Path[] {
  const value = unwrapValue(expression);
  return alternativesOf(value)?.flatMap(allAlternativesOf) ?? [value];
}

const isEmptyValue = ({ node }: Path): boolean =>
  node.type === "NullLiteral" ||
  (node.type === "Identifier" && node.name === "undefined") ||
  (node.type === "BooleanLiteral" && !node.value) ||
  isVoid(node);
