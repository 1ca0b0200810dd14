// Replaces each `DEBUG` with its value, so that a minifier can drop the code under it.
//
//   if (DEBUG) verifyTree(root);      if (false) verifyTree(root);
//   const flags = { DEBUG };          const flags = { DEBUG: false };
import type { Code, Expression } from "../plan.ts";
import { keyName, type Path } from "../syntax/tree.ts";
import { literal } from "./code.ts";
import type { Draft } from "./draft.ts";

/** The node to replace so that `flag` has this value, and its new code. A shorthand property must be written out. */
export function flagReplacement(flag: Path, value: Expression): { path: Path; code: Code } {
  const parent = flag.parent!;
  if (parent.node.type !== "ObjectProperty" || !parent.node.shorthand) return { path: flag, code: value };
  return { path: parent, code: { kind: "property", key: keyName(parent.node.key)!, value } };
}

export function inlineDebugFlags(flags: Path[], isDebug: boolean, draft: Draft): void {
  for (const flag of flags) {
    if (draft.isGone(flag)) continue;
    const { path, code } = flagReplacement(flag, literal(isDebug));
    draft.replace(path, code);
    draft.markGone(flag);
  }
}
