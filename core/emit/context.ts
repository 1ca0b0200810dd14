// What the emitters share while they write the call sites of one file.
import type { Node } from "@babel/types";
import type { Analysis } from "../analyse/analyse.ts";
import type { ReactComponents } from "../analyse/react.ts";
import { Receivers } from "../analyse/receivers.ts";
import { StableVariables } from "../analyse/stable-variables.ts";
import type { Decision } from "../decide/form.ts";
import type { Scopes } from "../syntax/scopes.ts";
import type { Draft } from "./draft.ts";
import { QuickTests } from "./observing/quick-tests.ts";
import { Pauses, type RewrittenNodes } from "./pauses.ts";
import { TemporaryPool } from "./temporaries.ts";

export interface EmitContext {
  draft: Draft;
  scopes: Scopes;
  temporaries: TemporaryPool;
  pauses: Pauses;
  quickTests: QuickTests;
  stableVariables: StableVariables;
  receivers: Receivers;
  react: ReactComponents;
  rewritten: RewrittenNodes;
  /** The parts of messages whose values must not be shown. */
  redacted: ReadonlySet<Node>;
  /** The calls that have the `unchecked` form, and so are replaced by their first argument. */
  uncheckedCalls: ReadonlySet<Node>;
}

export function createEmitContext(
  decisions: Decision[],
  analysis: Analysis,
  draft: Draft,
  redacted: ReadonlySet<Node>,
): EmitContext {
  const { calls, uses, scopes } = analysis;
  const rewritten = new Map<Node, "call" | "flag">();
  for (const { path } of calls) rewritten.set(path.node, "call");
  for (const { node } of uses.debugFlags) rewritten.set(node, "flag");
  const temporaries = new TemporaryPool(draft, analysis.react);
  return {
    draft,
    scopes,
    temporaries,
    pauses: new Pauses(draft),
    quickTests: new QuickTests(draft, temporaries),
    stableVariables: new StableVariables(scopes, rewritten),
    receivers: new Receivers(analysis),
    react: analysis.react,
    rewritten,
    redacted,
    uncheckedCalls: new Set(
      decisions.filter(({ form }) => form.kind === "unchecked").map(({ call }) => call.path.node),
    ),
  };
}
