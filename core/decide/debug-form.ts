// What a debug build does with a call site.
import { isTestFile } from "../../runtime/test-file.ts";
import type { Analysis } from "../analyse/analyse.ts";
import { CHECKED_ARGUMENT_COUNT, type CallSite } from "../analyse/call-sites.ts";
import { localModuleLoadOf } from "../analyse/self-contained.ts";
import { placeTemporaries } from "../analyse/temporary-placement.ts";
import { isNameChain, isSpread } from "../syntax/expressions.ts";
import type { DecisionContext } from "./context.ts";
import type { DebugForm, Instrumentation, RuntimeAccess, UntouchedForm } from "./form.ts";
import { isHelperResultUsed } from "./helper-result.ts";

export function chooseDebugForm(call: CallSite, context: DecisionContext): DebugForm | UntouchedForm {
  const instrumentation = debugInstrumentation(call, context);
  const form = (kind: DebugForm["kind"]): DebugForm => ({ kind, instrumentation });
  const { check, args } = call;
  const { hasAuditSwitch, runtime } = instrumentation;

  const canDeclareTemporaries = hasAuditSwitch || !wouldStopReactCompiler(call, context.analysis);
  if (check.family === "non-null") {
    const isPlainValue = call.path.node.type === "TSNonNullExpression";
    return form(isPlainValue && !canDeclareTemporaries ? "non-null-call" : "non-null");
  }
  if (!canDeclareTemporaries) return { kind: "untouched", reason: "no-place-for-temporaries" };

  switch (check.family) {
    case "built-in":
      return form(check.test === "none" ? "trace" : "inline");
    case "console": {
      // An audit switches a site off by skipping its callee, and has no use for a report that is only logged.
      const hasNothingToAdd = hasAuditSwitch || args.length === 0 || (runtime.kind === "none" && isSpread(args[0]));
      if (hasNothingToAdd) return { kind: "untouched", reason: "nothing-to-report" };
      return form(runtime.kind === "none" ? "console-without-runtime" : "console");
    }
    case "node":
    case "helper":
      return form(canTestInline(call, instrumentation) ? "inline-adopted" : "guarded");
  }
}

function debugInstrumentation(call: CallSite, { analysis, settings }: DecisionContext): Instrumentation {
  const hasAuditSwitch = settings.audit !== undefined;
  // A coverage tool would count a new statement or branch as the user's. An audit needs one expression to switch off.
  const mustStayPlain = settings.isCovered || hasAuditSwitch;
  const runtime = runtimeAccessFor(call, analysis);
  return {
    runtime,
    recordsValues: settings.values,
    // A passing `x!` must not need the runtime, since any function may be sent to a browser or a worker as text.
    watchesSearches: runtime.kind !== "none" && call.check.family !== "non-null",
    isIdOnly: false,
    isObserved: false,
    redact: settings.redact,
    mayAddStatements: !mustStayPlain,
    mayAddBranches: !mustStayPlain,
    hasAuditSwitch,
    hasRunMark: settings.isRun && belongsInSummary(call, runtime, analysis),
  };
}

/** The summary of `run` leaves out a `trace`, a test's own expectation, and a check that cannot report a failure. */
function belongsInSummary({ check }: CallSite, runtime: RuntimeAccess, { file, moduleSystem }: Analysis): boolean {
  const canReportFailure = moduleSystem !== undefined && !(check.family === "console" && runtime.kind === "none");
  return canReportFailure && check.test !== "none" && !(check.isWrittenToRun && isTestFile(file.name));
}

/** A function that loads its own assert must not come to depend on its file. See `analyse/self-contained.ts`. */
function runtimeAccessFor(call: CallSite, analysis: Analysis): RuntimeAccess {
  if (!analysis.moduleSystem) return { kind: "none" };
  const load = localModuleLoadOf(call, analysis);
  if (!load) return { kind: "import" };
  if (call.check.family !== "built-in") return { kind: "none" };

  // The function can load assertsite, so the same `require` can load the runtime, unless that name is hidden here.
  if (load.node.type !== "CallExpression" || load.node.callee.type !== "Identifier") return { kind: "import" };
  const { name } = load.node.callee;
  const isVisible = analysis.scopes.scopeOf(call.path, name) === analysis.scopes.scopeOf(load, name);
  return isVisible ? { kind: "require", name } : { kind: "import" };
}

/** React Compiler 1.0 skips a component that has an arrow with a body in a parameter's default value. */
function wouldStopReactCompiler({ path }: CallSite, { file, react }: Analysis): boolean {
  return react.placeOf(path) !== undefined && placeTemporaries(path, file).kind === "iife";
}

/** Whether emitted code can make the test itself, and call the adopted function only after the test has failed. */
function canTestInline(call: CallSite, { runtime, hasAuditSwitch }: Instrumentation): boolean {
  const { check, args, checked } = call;
  if (check.test === "opaque" || runtime.kind === "none" || hasAuditSwitch) return false;
  // A helper may return something when its check passes.
  if (check.result === "unknown" && isHelperResultUsed(call)) return false;
  const hasAllArguments = checked.length === CHECKED_ARGUMENT_COUNT[call.shape] && !args.some(isSpread);
  return hasAllArguments && isNameChain(call.callee!);
}
