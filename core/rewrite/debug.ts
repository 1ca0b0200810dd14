import type { Node } from "@babel/types";
import type { Analysis } from "../analysis/analyse.ts";
import type { Settings } from "../settings/settings.ts";
import { Capture } from "./capture.ts";
import { rewriteAdopted } from "./debug-adopted.ts";
import { rewriteOwn, rewriteTrace } from "./debug-own.ts";
import type { Draft } from "./draft.ts";
import { Frames } from "./frames.ts";

export function rewriteForDebug({ calls, uses }: Analysis, draft: Draft, settings: Settings): void {
  const frames = new Frames(draft);
  const rewritten = new Map<Node, "call" | "flag">();
  for (const { path } of calls) rewritten.set(path.node, "call");
  for (const { node } of uses.flags) rewritten.set(node, "flag");

  for (const call of calls) {
    const { kind } = call.check;
    if (draft.isGone(call.path)) continue;
    if (kind === "trace") {
      rewriteTrace(call, draft);
      continue;
    }
    const placement = frames.place(call.path, kind === "verify" || kind === "defined");
    const capture = new Capture(draft, placement.frame, rewritten);
    for (const subject of settings.values ? call.args.slice(0, call.subjects) : []) {
      if (call.shape === "comparison" || kind === "defined" || kind === "unreachable") capture.value(subject);
      else capture.condition(subject);
    }
    (kind === "adopted" ? rewriteAdopted : rewriteOwn)(call, draft, placement, capture);
  }
  frames.finish();
}
