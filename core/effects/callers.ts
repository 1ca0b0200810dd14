// A parameter of the function around a check, or one that is stored, may be whatever this file passes for it.
import { child, lastName, withWrappers, type Path } from "../syntax/tree.ts";
import { applying, givenAt } from "./calls.ts";
import { UNKNOWN, type Fact, type Sink } from "./facts.ts";
import type { Reader } from "./reader.ts";
import { memberName, childValue } from "../syntax/expressions.ts";

/** The names that a function or a class is called by: its own, and that of what it is given to. */
function namesOf(path: Path): (string | undefined)[] {
  const { node } = path;
  if (node.type === "ClassMethod" && node.kind === "constructor") return namesOf(path.parent!.parent!);
  const own = "id" in node && node.id ? lastName(node.id) : memberName(node);
  const { parent, key } = withWrappers(path);
  if (key === "value") return [own, memberName(parent!.node)];
  if (key === "init") return [own, lastName(child(parent!, "id").node)];
  return key === "right" ? [own, lastName(childValue(parent!, "left").node)] : [own];
}

/** Where a function's name can appear without the function being passed to other code. */
const DIRECT_USES = new Set(["callee", "id", "key", "left", "local", "exported", "declaration"]);

/** Whether the function may be called from here with arguments that cannot be traced, as in `check.call(…)`. */
function isIndirectUse(name: Path): boolean {
  if (name.node.type === "StringLiteral") return false;
  const word = name.parent!.node.type === "PrivateName" ? name.parent! : name;
  return !DIRECT_USES.has(withWrappers(word.key === "property" ? word.parent! : word).key);
}

/** Calls are matched by name alone, so what they do is never more than unknown. */
export function usePassed(reader: Reader, { kind, owner, slot, at, origin, isMeant }: Fact, sink: Sink): void {
  if ((kind !== "call" && kind !== "advance") || typeof owner !== "object" || typeof slot !== "number") return;
  const { functions, calls } = reader.survey();
  const tell: Sink = (found) => sink({ ...UNKNOWN, at, origin: found.origin ?? origin, isMeant });
  const fn = functions.get(owner)!;
  const names = new Set(namesOf(fn).filter((name) => name !== undefined));
  if (kind === "call") {
    if (names.size === 0 && withWrappers(fn).key !== "declaration") tell(UNKNOWN);
    for (const name of names) {
      reader.summaries.follow(reader.file, `indirect ${name}`, tell, (add) => {
        if (reader.scopes.occurrences.of(name.replace(/^#/, "")).some(isIndirectUse)) add(UNKNOWN);
      });
    }
  }
  for (const name of names) {
    const named = calls.get(name);
    if (!named) continue;
    reader.summaries.follow(named, `${kind} ${slot}`, tell, (add) => {
      for (const call of named) {
        const given = givenAt(call);
        const judge: Sink = (fact) => {
          if (fact.kind === "call" || fact.kind === "advance") usePassed(reader, fact, add);
          // An iterator that is made for the call still outlives the check.
          else if (kind === "advance" || fact.owner !== "fresh") add({ ...UNKNOWN, origin: fact.origin ?? call });
        };
        applying(reader, given, judge)({ kind, owner: "callee", slot });
      }
    });
  }
}
