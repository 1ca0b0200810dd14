// Traces a parameter to the arguments that the file passes for it. This is needed where no single call is being
// analysed: for a parameter of the function around a check, and for a parameter that is stored for later.
//
//     function check(isValid) { assert(isValid()); }
//     check(() => count++);
//
// Here the name `isValid` suggests a pure function, but a caller passes one that is not. Calls are matched by name
// alone and may belong to another function, so the result is "unknown" at worst, and never "side effect".
import { childValue, memberName } from "../syntax/expressions.ts";
import { child, lastName, withWrappers, type Path } from "../syntax/tree.ts";
import { inputsOfCall, substitutingArguments } from "./calls.ts";
import type { EffectContext } from "./context.ts";
import { UNKNOWN, usesArgument, type EffectFact, type FactListener } from "./facts.ts";

/**
 * If `fact` says that a parameter is called or advanced, this reports "unknown" if a caller in the file passes an
 * argument for which that is not pure.
 */
export function analyseCallers(context: EffectContext, fact: EffectFact, report: FactListener): void {
  const { kind, target, reportedAt, origin, isIntended } = fact;
  if ((kind !== "call" && kind !== "advance") || target.kind !== "parameter" || target.position === "this") return;
  const { position } = target;
  const { functions, callsByName } = context.fileIndex();
  const reportUnknown: FactListener = (found) =>
    report({ ...UNKNOWN, reportedAt, origin: found.origin ?? origin, isIntended });
  const fn = functions.get(target.owner)!;
  const names = new Set(namesOf(fn).filter((name) => name !== undefined));
  if (kind === "call") analyseUntraceableCallers(context, fn, names, reportUnknown);
  for (const name of names) {
    const calls = callsByName.get(name);
    if (!calls) continue;
    context.summaries.subscribe(calls, `${kind} ${position}`, reportUnknown, (add) => {
      for (const call of calls) analysePassedArgument(context, call, position, kind, add);
    });
  }
}

function analysePassedArgument(
  context: EffectContext,
  call: Path,
  position: number,
  use: "call" | "advance",
  report: FactListener,
): void {
  const reportCalleeFact = substitutingArguments(context, inputsOfCall(call), (fact) => {
    if (fact.kind === "call" || fact.kind === "advance") {
      // The caller passes on a parameter of its own.
      analyseCallers(context, fact, report);
    } else if (use === "advance" || fact.target.kind !== "fresh") {
      // A fresh iterator counts too: in `check(map.keys())`, the rest of `check` can see that it was advanced.
      report({ ...UNKNOWN, origin: fact.origin ?? call });
    }
  });
  reportCalleeFact(usesArgument(position, use));
}

/** Reports "unknown" if the file may call the function without naming it as the callee, as in `tests.forEach(check)`. */
function analyseUntraceableCallers(context: EffectContext, fn: Path, names: Set<string>, report: FactListener): void {
  const isDefaultExport = withWrappers(fn).key === "declaration";
  if (names.size === 0 && !isDefaultExport) report(UNKNOWN);
  for (const name of names) {
    context.summaries.subscribe(context.file, `indirect ${name}`, report, (add) => {
      if (context.scopes.occurrences.of(name.replace(/^#/, "")).some(isIndirectUse)) add(UNKNOWN);
    });
  }
}

/** The names by which a function or a class may be called: its own, and that of the variable or member that holds it. */
function namesOf(path: Path): (string | undefined)[] {
  const { node } = path;
  if (node.type === "ClassMethod" && node.kind === "constructor") return namesOf(path.parent!.parent!);
  const ownName = "id" in node && node.id ? lastName(node.id) : memberName(node);
  const { parent, key } = withWrappers(path);
  if (key === "value") return [ownName, memberName(parent!.node)];
  if (key === "init") return [ownName, lastName(child(parent!, "id").node)];
  if (key === "right") return [ownName, lastName(childValue(parent!, "left").node)];
  return [ownName];
}

/** Where a function's name can appear without the function being passed to other code. */
const DIRECT_USE_KEYS = new Set(["callee", "id", "key", "left", "local", "exported", "declaration"]);

function isIndirectUse(occurrence: Path): boolean {
  if (occurrence.node.type === "StringLiteral") return false;
  const name = occurrence.parent!.node.type === "PrivateName" ? occurrence.parent! : occurrence;
  const reference = name.key === "property" ? name.parent! : name;
  return !DIRECT_USE_KEYS.has(withWrappers(reference).key);
}
