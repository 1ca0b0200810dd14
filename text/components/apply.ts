import type MagicString from "magic-string";
import type { ComponentPart, ComponentScript } from "../../core/components/component.ts";
import { emptyPlan, type Edit, type Plan, type Statement } from "../../core/index.ts";
import { applyPlan } from "../apply.ts";

/** The text of what a plan adds to a file. */
const printed = (added: Partial<Plan>): string => applyPlan({ ...emptyPlan(), ...added }, "").toString();

/**
 * Astro moves each `export` out of the function that it makes of the frontmatter, and would leave a `var` before it
 * behind. So that declaration is taken out, to be exported too.
 */
function takeApart(edit: Edit, text: string): { edit: Edit; exported?: Statement } {
  const [first, ...before] = edit.before ?? [];
  if (first?.kind !== "declare" || !/^export\b/.test(text.slice(edit.target.start, edit.target.end))) return { edit };
  return { edit: { ...edit, before }, exported: first };
}

/** What would go at the end of a file, on one line. */
function closingOf({ epilogue, orphans }: Plan, exported: Statement[]): string {
  // A component is a module whatever it holds, and `<script setup>` may export nothing.
  const own = printed({ epilogue: epilogue.filter(({ kind }) => kind !== "exportNothing"), orphans }).trim();
  return own + exported.map((statement) => `export ${printed({ epilogue: [statement] }).trim()}`).join("");
}

const losesCode = ({ start, end }: ComponentScript, { edits }: Plan): boolean =>
  edits.some(({ target, code }) => !code && start <= target.start && target.start < end);

/** Applies each part's plan, and keeps every line where it is. */
export function applyToParts(planned: { part: ComponentPart; plan: Plan }[], text: string): MagicString {
  const taken = planned.map(({ plan }) => plan.edits.map((edit) => takeApart(edit, text)));
  const edited = applyPlan({ ...emptyPlan(), edits: taken.flat().map(({ edit }) => edit) }, text);
  for (const [index, { part, plan }] of planned.entries()) {
    const { prologue } = plan;
    if (prologue) edited.prependLeft(prologue.offset, printed({ prologue: { ...prologue, offset: 0 } }));

    const exported = taken[index]!.flatMap((item) => item.exported ?? []);
    const closing = closingOf(plan, exported);
    const home = part.scripts.find(({ isInstance }) => !isInstance) ?? part.scripts[0];
    for (const script of part.scripts) {
      if (script === home && closing) {
        const mayEndInComment = text.slice(script.start, script.end).split("\n").at(-1)!.includes("//");
        edited.prependRight(script.end, `${mayEndInComment ? "\n" : ""};${closing} `);
      } else if (losesCode(script, plan)) {
        // Vue passes over a script that is left empty, and with it over the language that it sets for the template.
        edited.prependRight(script.end, ";");
      }
    }
  }
  return edited;
}
