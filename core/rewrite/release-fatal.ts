import type { Call } from "../analysis/sites.ts";
import type { Settings } from "../settings/settings.ts";
import { and, discard, literal, not, sequence } from "./code.ts";
import type { Draft } from "./draft.ts";
import { isSpread, withOperands } from "./operands.ts";

/** Rewrites an `invariant` or an `unreachable`, which a release build keeps. */
export function keepCheck(call: Call, keepsSubject: boolean, draft: Draft, settings: Settings): void {
  const isInvariant = call.check.kind === "invariant";
  const notes = settings.messages === "drop" ? 0 : isInvariant ? 2 : 1;
  const replacement = withOperands(call, draft, (subject, rest) => {
    const violation = draft.callRuntime(call, "violated", [literal(call.id), ...rest.slice(0, notes)]);
    if (isInvariant) return discard(and(not(subject), violation));
    return keepsSubject ? sequence(subject, violation) : violation;
  });
  const kept = isSpread(call, 0) ? call.args : call.args.slice(keepsSubject ? 0 : 1, 1 + notes);
  draft.replaceCall(call, replacement, kept);
}
