// State that exists only under `DEBUG`, as in `const used = DEBUG ? new Set() : undefined`. Work on it is for a debug
// build alone: a release build that kept it would crash.
import { child, isCall, isField, isMember, type Path } from "../syntax/tree.ts";
import type { Reader } from "./reader.ts";
import { unwrapValue, alternativesOf, memberName } from "../syntax/expressions.ts";

const isNothing = ({ node }: Path): boolean =>
  node.type === "NullLiteral" ||
  (node.type === "Identifier" && node.name === "undefined") ||
  (node.type === "BooleanLiteral" && !node.value) ||
  (node.type === "UnaryExpression" && node.operator === "void");

/** Whether a debug build gives one of these values to a variable or a member, and a release build none. */
function isForDebug({ debugOnly }: Reader, values: Path[]): boolean {
  const ends = (value: Path): Path[] => alternativesOf(unwrapValue(value))?.flatMap(ends) ?? [unwrapValue(value)];
  const real = values.flatMap(ends).filter((value) => !isNothing(value) && debugOnly.truthOf(value) !== false);
  return real.length > 0 && real.every((value) => debugOnly.contains(value));
}

function isDebugVariable(reader: Reader, identifier: Path): boolean {
  const sources = reader.resolver.sourcesOf(identifier);
  const values = sources.flatMap((source) => (source.kind === "value" ? [source.value] : []));
  // A global may be set by another file.
  return values.length === sources.length && !!reader.scopes.variableOf(identifier).scope && isForDebug(reader, values);
}

function isDebugMember(reader: Reader, member: Path, name: string): boolean {
  const definitions = reader.values.candidatesFor(child(member, "object"), name).own.flat();
  const isSeen = definitions.every(
    ({ value, declared, isDecorated }) => !isDecorated && (value || (declared && isField(declared.node))),
  );
  return (
    isSeen &&
    isForDebug(
      reader,
      definitions.flatMap(({ value }) => value ?? []),
    )
  );
}

/** Whether an expression is such state, or is reached through it. */
export function isDebugState(reader: Reader, wrapped: Path): boolean {
  if (!reader.debugOnly.isUsed) return false;
  const path = unwrapValue(wrapped);
  const { node } = path;
  if (node.type === "Identifier") return isDebugVariable(reader, path);
  if (isCall(node)) return isDebugState(reader, child(path, "callee"));
  if (!isMember(node)) return false;
  const name = memberName(node);
  return isDebugState(reader, child(path, "object")) || (name !== undefined && isDebugMember(reader, path, name));
}
