// The `removed` form: a release build takes the check away, and keeps only the arguments that have side effects.
//
//   assert(size > 0);                  (nothing)
//   ready && assert(size > 0)          ready && void 0
//   assert(queue.shift(), "empty");    void queue.shift();
import type { CallSite } from "../../analyse/call-sites.ts";
import type { RemovedForm } from "../../decide/form.ts";
import { statementConsistingOf } from "../../syntax/position.ts";
import { discard, sequence, standalone, UNDEFINED } from "../code.ts";
import type { EmitContext } from "../context.ts";

export function emitRemoved({ path, callee }: CallSite, { evaluated }: RemovedForm, { draft }: EmitContext): void {
  draft.markGone(callee!);
  const statement = statementConsistingOf(path);
  if (evaluated.length > 0) draft.replace(path, discard(sequence(...evaluated.map(standalone))));
  else if (statement) draft.removeStatement(statement);
  else draft.replace(path, UNDEFINED);
}
