// Applies the plans for the parts of a component. It differs from a script in where the prologue and the epilogue go:
// inside the part's own script blocks, and without any new line, since markup follows them.
import type MagicString from "magic-string";
import type { ComponentPart, ComponentScript } from "../../core/components/component.ts";
import { emptyPlan, type Edit, type Plan, type Statement } from "../../core/index.ts";
import { applyPlan } from "../apply.ts";

/** The text that a plan with only these fields adds to a file. */
const textAddedBy = (fields: Partial<Plan>): string => applyPlan({ ...emptyPlan(), ...fields }, "").toString();

/**
 * Astro 7 turns the frontmatter into a function, and moves each `export` out of that function. A `var` that we put
 * before the `export` would stay behind. So this takes the declaration out of the edit, to be exported as well.
 */
function extractDeclarationBeforeExport(edit: Edit, text: string): { edit: Edit; declaration?: Statement } {
  const [first, ...others] = edit.before ?? [];
  if (first?.kind !== "declare" || !/^export\b/.test(text.slice(edit.target.start, edit.target.end))) return { edit };
  return { edit: { ...edit, before: others }, declaration: first };
}

/** The code that would go at the end of a script file, on one line. */
function closingCode({ epilogue, orphans }: Plan, declarationsToExport: Statement[]): string {
  // A component is always a module, so it needs no `export {}`. Vue's `<script setup>` does not even allow one.
  const statements = epilogue.filter(({ kind }) => kind !== "exportNothing");
  const exports = declarationsToExport.map((statement) => `export ${textAddedBy({ epilogue: [statement] }).trim()}`);
  return textAddedBy({ epilogue: statements, orphans }).trim() + exports.join("");
}

const hasRemovalIn = ({ start, end }: ComponentScript, { edits }: Plan): boolean =>
  edits.some(({ target, code }) => !code && start <= target.start && target.start < end);

function mayEndInLineComment({ start, end }: ComponentScript, text: string): boolean {
  const lastLine = text.slice(start, end).split("\n").at(-1)!;
  return lastLine.includes("//");
}

/** Applies the plan of each part, and keeps every line where it is. */
export function applyToParts(plannedParts: { part: ComponentPart; plan: Plan }[], text: string): MagicString {
  const editsByPart = plannedParts.map(({ plan }) =>
    plan.edits.map((edit) => extractDeclarationBeforeExport(edit, text)),
  );
  const edited = applyPlan({ ...emptyPlan(), edits: editsByPart.flat().map(({ edit }) => edit) }, text);

  for (const [index, { part, plan }] of plannedParts.entries()) {
    const { prologue } = plan;
    if (prologue) edited.prependLeft(prologue.offset, textAddedBy({ prologue: { ...prologue, offset: 0 } }));

    const declarationsToExport = editsByPart[index]!.flatMap(({ declaration }) => declaration ?? []);
    const closing = closingCode(plan, declarationsToExport);
    // The script that runs once is preferred to the one that runs for each instance.
    const scriptForClosing = part.scripts.find(({ isInstance }) => !isInstance) ?? part.scripts[0];
    for (const script of part.scripts) {
      if (script === scriptForClosing && closing) {
        edited.prependRight(script.end, `${mayEndInLineComment(script, text) ? "\n" : ""};${closing} `);
      } else if (hasRemovalIn(script, plan)) {
        // Vue 3.5 ignores an empty script, and with it the `lang` that the script sets for the template.
        edited.prependRight(script.end, ";");
      }
    }
  }
  return edited;
}
