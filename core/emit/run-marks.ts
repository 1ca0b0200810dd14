// During `assertsite run`, a file tells the runtime which checks it has, and each check says that it is about to run.
// Otherwise a check has the form that it has in any debug build.
//
//   assert(size > 0);
//
//   loadedChecks("/app/queue.js", '{"k3f9x2ab":"removable"}');   // at the top of the file
//   globalThis.__assertsiteRan = "k3f9x2ab"; if (!(size > 0)) …
//
// The mark is an assignment to a setter, and not a call, because an assignment also works where there is no runtime, as
// in a function that was sent to a worker as text. A call would need a guard, which a coverage tool counts as a branch.
import { posix } from "node:path";
import type { CheckCategory } from "../../runtime/audit/log.ts";
import { RAN_GLOBAL } from "../../runtime/emitted/site-code.ts";
import type { Analysis } from "../analyse/analyse.ts";
import type { CallSite } from "../analyse/call-sites.ts";
import type { Decision } from "../decide/form.ts";
import { findKeepReason } from "../decide/keep-rules.ts";
import type { Expression } from "../plan.ts";
import { call, GLOBAL_THIS, literal, member } from "./code.ts";
import type { Draft } from "./draft.ts";

/** React Compiler 1.0 skips a component that assigns to a global, so in a component the mark uses `Reflect.set`. */
export function runMark({ id }: CallSite, isInComponent: boolean): Expression {
  if (!isInComponent) return { kind: "store", target: member(GLOBAL_THIS, RAN_GLOBAL), value: literal(id) };
  return call(member(member(GLOBAL_THIS, "Reflect"), "set"), [GLOBAL_THIS, literal(RAN_GLOBAL), literal(id)]);
}

function categoryOf(site: CallSite, analysis: Analysis): CheckCategory {
  const { family, release } = site.check;
  if (family === "non-null") return "x!";
  const isRemovable = family === "built-in" && release !== "keep-throwing" && !findKeepReason(site, analysis);
  return isRemovable ? "removable" : "kept";
}

/** Makes the file register the checks that have a mark. `root` is the folder that the file's name starts from. */
export function registerMarkedChecks(decisions: Decision[], analysis: Analysis, draft: Draft, root: string): void {
  const categories = decisions
    .filter(({ form, isDiscarded }) => !isDiscarded && "instrumentation" in form && form.instrumentation?.hasRunMark)
    .map((decision) => [decision.call.id, categoryOf(decision.call, analysis)]);
  if (categories.length === 0) return;
  const path = posix.join(root.replaceAll("\\", "/"), analysis.file.name);
  draft.setupCalls.set("loadedChecks", [literal(path), literal(JSON.stringify(Object.fromEntries(categories)))]);
}
