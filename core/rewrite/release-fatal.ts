import { placeInReact } from "../analysis/react.ts";
import type { Call } from "../analysis/sites.ts";
import type { Expression } from "../plan.ts";
import type { Settings } from "../settings/settings.ts";
import { outer } from "../syntax/tree.ts";
import { and, discard, evaluate, inPlaceOf, literal, not, onlyIf, original, sequence, UNDEFINED } from "./code.ts";
import type { Draft } from "./draft.ts";
import { isSpread, withOperands } from "./operands.ts";

/** Rewrites an `invariant` or an `unreachable`, which a release build keeps. An observed file gives it a `site`. */
export function keepCheck(
  call: Call,
  keepsSubject: boolean,
  draft: Draft,
  settings: Settings,
  site?: Expression,
): void {
  const isInvariant = call.check.kind === "invariant";
  const notes = settings.messages === "drop" ? 0 : isInvariant ? 2 : 1;
  function violation(rest: Expression[]): Expression {
    const given = rest.slice(0, notes);
    const [message = UNDEFINED, detail = UNDEFINED] = given;
    return draft.callRuntime(call, "violated", [literal(call.id), ...(site ? [message, detail, site] : given)]);
  }
  const kept = isSpread(call, 0) ? call.args : call.args.slice(keepsSubject ? 0 : 1, 1 + notes);
  const statement = outer(call.path).parent!;
  const [first, ...others] = call.args.map(original);
  // React Compiler takes an `if` inside a `try`, and no `&&` or comma.
  if (
    first &&
    !isSpread(call, 0) &&
    statement.node.type === "ExpressionStatement" &&
    placeInReact(call.path, draft.file)?.isInTry
  ) {
    const failure = evaluate(violation(others));
    const body = isInvariant
      ? [onlyIf(not(first), failure)]
      : keepsSubject
        ? [evaluate(discard(first)), failure]
        : [failure];
    draft.dropRest(call, kept);
    return draft.replace(statement, inPlaceOf(statement, body));
  }
  const replacement = withOperands(call, draft, (subject, rest) => {
    if (isInvariant) return discard(and(not(subject), violation(rest)));
    return keepsSubject ? sequence(subject, violation(rest)) : violation(rest);
  });
  draft.replaceCall(call, replacement, kept);
}
