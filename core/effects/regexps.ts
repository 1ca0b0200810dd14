// A match may leave something behind: the place of a `g` or `y` expression, and `RegExp.$1` and the like.
import { child, isCall, isMember, withWrappers, type Path } from "../syntax/tree.ts";
import { argumentsOf } from "./calls.ts";
import { UNKNOWN, type Sink } from "./facts.ts";
import type { Reader } from "./reader.ts";
import { unwrapValue, isPrimitive, memberName, childValue } from "../syntax/expressions.ts";

/** Methods of an expression, and methods of a string that take one. */
const MATCHING = new Set(["test", "exec"]);
const TAKING = new Set("match matchAll replace replaceAll search split".split(" "));

const LAST_MATCH = /^(\$.|input|lastMatch|lastParen|leftContext|rightContext)$/;

/** Whether a regular expression keeps its place between matches, by one of `flags`. */
export function keepsPlace(path: Path, flags = /[gy]/): boolean {
  if (path.node.type === "RegExpLiteral") return flags.test(path.node.flags);
  const [pattern, given] = argumentsOf(path).map(unwrapValue);
  if (!given) return pattern?.node.type === "RegExpLiteral" && keepsPlace(pattern, flags);
  return given.node.type !== "StringLiteral" || flags.test(given.node.value);
}

function isUsedInPlace(path: Path): boolean {
  const { parent, key } = withWrappers(path);
  if (key !== "arguments") return key === "object";
  return TAKING.has(memberName(childValue(parent!, "callee").node) ?? "");
}

/** Whether an expression may get further than a variable of its own. */
function escapes(reader: Reader, made: Path): boolean {
  const { parent, key } = withWrappers(made);
  const name = key === "init" ? child(parent!, "id") : undefined;
  const uses = name?.node.type === "Identifier" ? reader.scopes.variableOf(name).reads : [made];
  return !uses.every(isUsedInPlace);
}

/** A sign that an expression which cannot be seen may keep its place. */
function signOfPlace(reader: Reader, flags: RegExp): Path | undefined {
  const { regExpLiterals, calls } = reader.survey();
  const made = [...regExpLiterals, ...(calls.get("RegExp") ?? [])];
  return (
    reader.scopes.occurrences.of("lastIndex").find(({ key }) => key === "property")?.parent ??
    made.find((path) => keepsPlace(path, flags) && escapes(reader, path))
  );
}

function readOfLastMatch(reader: Reader): Path | undefined {
  const uses = reader.scopes.occurrences
    .of("RegExp")
    .map((word) => withWrappers(word.key === "property" ? word.parent! : word));
  return uses.find(({ parent, key }) => {
    if (key === "init") return child(parent!, "id").node.type === "ObjectPattern";
    const name = memberName(parent!.node);
    return key === "object" && (name === undefined || LAST_MATCH.test(name));
  })?.parent;
}

/** What a call of the method `name` may leave behind, as the rest of the file suggests. */
export function readMatch(reader: Reader, object: Path, name: string, [first]: Path[], sink: Sink): void {
  const pattern = MATCHING.has(name) ? object : TAKING.has(name) ? first : undefined;
  if (!pattern) return;
  const values = reader.values.of(pattern);
  // These two make an expression of a string.
  if (name !== "match" && name !== "search" && values.every(({ node }) => isPrimitive(node))) return;
  function suspect(question: string, find: () => Path | undefined): void {
    reader.summaries.follow(reader.file, question, sink, (add) => {
      const origin = find();
      if (origin) add({ ...UNKNOWN, origin });
    });
  }
  suspect("last match", () => readOfLastMatch(reader));
  const isUnseen = (value: Path): boolean =>
    isCall(value.node)
      ? reader.resolver.externalNameOf(child(value, "callee")) !== "RegExp"
      : isMember(value.node) || value.node.type === "Identifier";
  if (!values.some(isUnseen)) return;
  if (MATCHING.has(name)) suspect("place", () => signOfPlace(reader, /[gy]/));
  else if (name === "match" || name === "replace") suspect("sticky place", () => signOfPlace(reader, /y/));
}
