// Hands each call site to the emitter of the form that was chosen for it.
import type { Node } from "@babel/types";
import type { Analysis } from "../analyse/analyse.ts";
import type { CallSite } from "../analyse/call-sites.ts";
import { discardedArguments, type Decision, type Form } from "../decide/form.ts";
import { createEmitContext, type EmitContext } from "./context.ts";
import type { Draft } from "./draft.ts";
import { emitConsole, emitConsoleWithoutRuntime } from "./forms/console.ts";
import { emitFatal } from "./forms/fatal.ts";
import { emitGuarded } from "./forms/guarded.ts";
import { emitInlineAdopted } from "./forms/inline-adopted.ts";
import { emitInline } from "./forms/inline.ts";
import { emitKept } from "./forms/kept.ts";
import { emitNonNull, emitNonNullCall } from "./forms/non-null.ts";
import { emitObserved } from "./forms/observed.ts";
import { emitRemoved } from "./forms/removed.ts";
import { emitTrace } from "./forms/trace.ts";
import { emitUnchecked } from "./forms/unchecked.ts";
import { SiteWriter } from "./site-writer.ts";

const DEBUG_EMITTERS = {
  inline: emitInline,
  "inline-adopted": emitInlineAdopted,
  guarded: emitGuarded,
  trace: emitTrace,
  console: emitConsole,
  "console-without-runtime": emitConsoleWithoutRuntime,
  "non-null": emitNonNull,
  "non-null-call": emitNonNullCall,
};

function emitForm(call: CallSite, form: Form, context: EmitContext): void {
  switch (form.kind) {
    case "untouched":
      return;
    case "removed":
      return emitRemoved(call, form, context);
    case "unchecked":
      return emitUnchecked(call, context);
    case "fatal":
      return emitFatal(call, form, context);
    case "kept":
      return emitKept(call, form, context);
    case "observed":
      return emitObserved(call, form, context);
    default:
      return DEBUG_EMITTERS[form.kind](new SiteWriter(call, form.instrumentation, context));
  }
}

/** `redacted` holds the parts of messages whose values must not be shown. */
export function emitCallSites(
  decisions: Decision[],
  analysis: Analysis,
  draft: Draft,
  redacted: ReadonlySet<Node>,
): void {
  const context = createEmitContext(decisions, analysis, draft, redacted);
  for (const { call, form, isDiscarded } of decisions) {
    if (isDiscarded) continue;
    for (const argument of discardedArguments(call, form)) draft.markGone(argument);
    emitForm(call, form, context);
  }
  // The pauses and the quick tests use temporaries, so the declarations are written last, and go around everything else.
  context.quickTests.emitAll();
  context.pauses.emitAll();
  context.temporaries.declareAll();
}
