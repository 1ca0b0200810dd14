import type { MagicString } from "magic-string";
import type { Part } from "../../core/component.ts";
import { emptyPlan, type Plan } from "../../core/index.ts";
import { applyPlan } from "../apply.ts";

/** The text of what a plan adds to a file. */
const printed = (added: Partial<Plan>): string => applyPlan({ ...emptyPlan(), ...added }, "").toString();

/** Applies each part's plan. What would go at the end of a file goes at the end of a script, on its last line. */
export function applyToParts(planned: { part: Part; plan: Plan }[], text: string): MagicString {
  const edited = applyPlan({ ...emptyPlan(), edits: planned.flatMap(({ plan }) => plan.edits) }, text);
  for (const { part, plan } of planned) {
    const { prologue, orphans } = plan;
    if (prologue) edited.prependLeft(prologue.offset, printed({ prologue: { ...prologue, offset: 0 } }));

    // A component is a module whatever it holds, and `<script setup>` may export nothing.
    const epilogue = plan.epilogue.filter(({ kind }) => kind !== "exportNothing");
    const closing = printed({ epilogue, orphans }).trim();
    const home = part.scripts.find(({ isInstance }) => !isInstance) ?? part.scripts[0];
    for (const script of part.scripts) {
      const code = text.slice(script.start, script.end);
      const lastLine = code.slice(code.lastIndexOf("\n") + 1);
      const lostCode = plan.edits.some(
        ({ target, code: put }) => !put && script.start <= target.start && target.start < script.end,
      );
      // Vue passes over a script that is left empty, and with it over the language that it sets for the template.
      if (script === home && closing)
        edited.prependRight(script.end, `${lastLine.includes("//") ? "\n" : ""};${closing} `);
      else if (lostCode) edited.prependRight(script.end, ";");
    }
  }
  return edited;
}
