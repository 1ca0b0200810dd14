// Generates programs of deeply nested expressions and statements with checks in them, from `expression-forms.js`.
// They test the order of evaluation, short circuits, `this`, and the values that a failure reports.
import fc from "fast-check";
import { CHECKS, EXPRESSIONS, LEAVES, PRELUDE, STATEMENTS } from "./expression-forms.js";

/** A tree of choices. Each placeholder of a form takes the next child, or the simplest form if no child is left. */
const { choice } = fc.letrec((tie) => ({
  choice: fc.tuple(
    fc.noBias(fc.nat(9999)),
    fc.oneof(
      { maxDepth: 4, depthSize: "max" },
      fc.constant([]),
      fc.array(tie("choice"), { minLength: 2, maxLength: 3 }),
      fc.array(tie("choice"), { minLength: 1, maxLength: 3 }),
    ),
  ),
}));

const VARIANTS = ["source", "deleted", "noted"];
const inEveryVariant = (text) => Object.fromEntries(VARIANTS.map((variant) => [variant, text]));
const mapVariants = (piece, change) => ({
  ...piece,
  ...Object.fromEntries(VARIANTS.map((variant) => [variant, change(piece[variant])])),
});

/**
 * Writes three variants of one program:
 *
 * - `source` is the program itself.
 * - `deleted` has its asserts deleted as a person would delete them. A release build must behave like this variant.
 * - `noted` passes the text and the value of each expression to `note`. A failure must report those values.
 */
function writeVariants(choices) {
  let counter = 0;
  const pick = (list, number) => list[number % list.length];

  /** Fills the placeholders of a form in every variant. `texts` has the form's text for the variants where it differs. */
  function fill(text, children, context, texts = {}) {
    const number = ++counter;
    const queue = [...children];
    const placeholders = /\b[ABCSX]\b/g;
    const parts = (text.match(placeholders) ?? []).map((placeholder) => {
      const next = queue.shift() ?? [counter * 7, []];
      if (placeholder === "S") return statement(next, context);
      return placeholder === "X" ? check(next, context) : operand(next, context);
    });
    const write = (variant) => {
      let index = 0;
      const template = (texts[variant] ?? text).replace(/N\b/g, number).replace(/\bM\b/, `"m${number}"`);
      return template.replace(placeholders, () => parts[index++][variant]);
    };
    return {
      ...Object.fromEntries(VARIANTS.map((variant) => [variant, write(variant)])),
      parts,
      hasSideEffect: parts.some((part) => part.hasSideEffect),
      isUnknown: parts.some((part) => part.isUnknown),
    };
  }

  function check([number, children], context) {
    const { text, removed, deleted } = pick(CHECKS, number);
    const piece = fill(text, children, context, { deleted, noted: `(begin(M), ${text.replace(/\bM\b/, '"mN"')})` });
    if (removed)
      piece.deleted = `(${piece.parts
        .filter(({ hasSideEffect, isUnknown }) => hasSideEffect || (isUnknown && text.startsWith("nodeAssert")))
        .map((part) => `${part.deleted}, `)
        .join("")}void 0)`;
    return { ...piece, hasSideEffect: piece.hasSideEffect || (piece.isUnknown && text.startsWith("verify")) };
  }

  function expression([number, children], context) {
    if (children.length === 0)
      return { ...fill(pick(LEAVES, number), [], context), needsNoParentheses: number % LEAVES.length > 5 };
    if (number % 12 === 0) return { ...check([number / 12, children], context), needsNoParentheses: false };
    const form = pick(
      EXPRESSIONS.filter(({ needs }) => !needs || needs === context),
      number,
    );
    const piece = fill(form.text, children, form.isCallback ? "plain" : context, { deleted: form.deleted });
    return {
      ...piece,
      needsNoParentheses: form.needsNoParentheses && !form.text.includes("?."),
      hasSideEffect: piece.hasSideEffect || form.hasSideEffect,
      isUnknown: piece.isUnknown || form.isUnknown,
    };
  }

  function operand(tree, context) {
    const piece = expression(tree, context);
    const result = piece.needsNoParentheses ? piece : mapVariants(piece, (text) => `(${text})`);
    return { ...result, noted: `note(${JSON.stringify(piece.source)}, (${piece.noted}))` };
  }

  function statement([number, children], context) {
    const { text, enters } = children.length === 0 ? STATEMENTS[0] : pick(STATEMENTS, number);
    const piece = fill(text, children, enters ?? context);
    // The programs omit semicolons, except before a statement that would otherwise continue the previous line.
    return mapVariants(piece, (code) => (/^[(["`0-9]/.test(code) ? `;${code}` : code));
  }

  const parts = choices.map((tree) =>
    mapVariants(
      statement(tree, "plain"),
      (code) => `try {\nlog(0, notes.length, tally.calls)\n${code}\n} catch (error: any) { log(error.name) }\n`,
    ),
  );
  return [inEveryVariant(PRELUDE), ...parts].reduce((all, part) =>
    Object.fromEntries(VARIANTS.map((variant) => [variant, all[variant] + part[variant]])),
  );
}

/** `verdict` is what the listener answers when a check fails. */
export const expressionPrograms = fc
  .tuple(fc.array(choice, { minLength: 1, maxLength: 30, size: "max" }), fc.constantFrom("throw", "continue"))
  .map(([choices, verdict]) => ({
    ...writeVariants(choices),
    verdict,
    [fc.toStringMethod]() {
      return `${this.verdict}:${this.source}`;
    },
  }));
