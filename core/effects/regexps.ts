// Matching a regular expression can change state in two ways. The match is unknown if the file seems to depend on that
// state:
//
//     assert(/(\d+)/.test(text)); use(RegExp.$1);   // Every match sets `RegExp.$1` and similar properties.
//     assert(this.pattern.test(text));              // A pattern with the `g` or `y` flag moves its `lastIndex`.
//
// If the pattern can be traced to where it is created, the `advance` fact of `test` already covers the second way.
import { childValue, isPrimitive, memberName, unwrapValue } from "../syntax/expressions.ts";
import { child, childList, isCall, isMember, withWrappers, type Path } from "../syntax/tree.ts";
import type { EffectContext } from "./context.ts";
import { UNKNOWN, type FactListener } from "./facts.ts";
import { wordSet } from "./word-list.ts";

const REGEXP_METHODS = wordSet("test exec");

/** The methods of a string whose first argument may be a regular expression. */
const STRING_METHODS = wordSet("match matchAll replace replaceAll search split");

const LAST_MATCH_PROPERTY = /^(\$.|input|lastMatch|lastParen|leftContext|rightContext)$/;

const GLOBAL_OR_STICKY_FLAG = /[gy]/;
const STICKY_FLAG = /y/;

/** Whether a literal or a call of `RegExp` may have one of `flags`, which make it keep its `lastIndex` between matches. */
export function isStatefulRegExp(creation: Path, flags = GLOBAL_OR_STICKY_FLAG): boolean {
  if (creation.node.type === "RegExpLiteral") return flags.test(creation.node.flags);
  const [pattern, flagsArgument] = childList(creation, "arguments").map(unwrapValue);
  if (!flagsArgument) return pattern?.node.type === "RegExpLiteral" && isStatefulRegExp(pattern, flags);
  return flagsArgument.node.type !== "StringLiteral" || flags.test(flagsArgument.node.value);
}

/** Reports "unknown" if `object.method(argument)` is a match whose state the rest of the file may depend on. */
export function analyseRegExpMatch(
  context: EffectContext,
  object: Path,
  method: string,
  argument: Path | undefined,
  report: FactListener,
): void {
  const isRegExpMethod = REGEXP_METHODS.has(method);
  const pattern = isRegExpMethod ? object : argument;
  if (!pattern || !(isRegExpMethod || STRING_METHODS.has(method))) return;
  const patterns = context.values.valuesOf(pattern);
  // `text.split(",")` uses no regular expression. Only `match` and `search` turn a string into one.
  if (method !== "match" && method !== "search" && patterns.every(({ node }) => isPrimitive(node))) return;

  /** Searches the file once for each question. */
  function reportIfFound(question: string, findEvidence: () => Path | undefined): void {
    context.summaries.subscribe(context.file, question, report, (add) => {
      const origin = findEvidence();
      if (origin) add({ ...UNKNOWN, origin });
    });
  }

  reportIfFound("last match", () => findReadOfLastMatch(context));
  if (!patterns.some((value) => isUntraced(context, value))) return;
  if (isRegExpMethod) {
    reportIfFound("lastIndex", () => findSignOfStatefulRegExp(context, GLOBAL_OR_STICKY_FLAG));
  } else if (method === "match" || method === "replace") {
    // These reset the `lastIndex` of a global pattern, so only a sticky one matters.
    reportIfFound("sticky lastIndex", () => findSignOfStatefulRegExp(context, STICKY_FLAG));
  }
}

function isUntraced({ resolver }: EffectContext, value: Path): boolean {
  if (isCall(value.node)) return resolver.externalNameOf(child(value, "callee")) !== "RegExp";
  return isMember(value.node) || value.node.type === "Identifier";
}

/** Finds `RegExp.$1`, `RegExp[key]`, `const { $1 } = RegExp` or the like. */
function findReadOfLastMatch({ scopes }: EffectContext): Path | undefined {
  const references = scopes.occurrences
    .of("RegExp")
    .map((word) => withWrappers(word.key === "property" ? word.parent! : word));
  return references.find(({ parent, key }) => {
    if (key === "init") return child(parent!, "id").node.type === "ObjectPattern";
    const name = memberName(parent!.node);
    return key === "object" && (name === undefined || LAST_MATCH_PROPERTY.test(name));
  })?.parent;
}

/** Finds a use of `.lastIndex`, or a stateful pattern that is passed or stored where it cannot be traced. */
function findSignOfStatefulRegExp({ fileIndex, scopes, values }: EffectContext, flags: RegExp): Path | undefined {
  const useOfLastIndex = scopes.occurrences.of("lastIndex").find(({ key }) => key === "property")?.parent;
  if (useOfLastIndex) return useOfLastIndex;
  const { regExpLiterals, callsByName } = fileIndex();
  const creations = [...regExpLiterals, ...(callsByName.get("RegExp") ?? [])];
  return creations.find(
    (creation) => isStatefulRegExp(creation, flags) && !values.directUsesOf(creation).every(staysInPlace),
  );
}

/** Whether this use of a pattern passes it to no other code, as in `pattern.test(text)` and `text.match(pattern)`. */
function staysInPlace(use: Path): boolean {
  const { parent, key } = withWrappers(use);
  if (key !== "arguments") return key === "object";
  return STRING_METHODS.has(memberName(childValue(parent!, "callee").node) ?? "");
}
