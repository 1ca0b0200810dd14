import { keyName, type Path } from "../syntax/tree.ts";
import { literal } from "./code.ts";
import type { Draft } from "./draft.ts";

/** Replaces each `DEBUG` by its value, which is what lets a minifier drop `if (DEBUG) { … }`. */
export function inlineFlags(flags: Path[], isDebug: boolean, draft: Draft): void {
  for (const path of flags) {
    if (draft.isGone(path)) continue;
    const parent = path.parent!;
    if (parent.node.type === "ObjectProperty" && parent.node.shorthand) {
      draft.replace(parent, { kind: "property", key: keyName(parent.node.key)!, value: literal(isDebug) });
    } else draft.replace(path, literal(isDebug));
    draft.drop(path);
  }
}
