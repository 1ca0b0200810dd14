import fc from "fast-check";
import { CHECKS, EXPRESSIONS, LEAVES, PRELUDE, STATEMENTS } from "./forms.js";

/** A tree of choices. Each hole of a form takes the next child, and a hole with no child left takes the simplest form. */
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
const everywhere = (text) => Object.fromEntries(VARIANTS.map((variant) => [variant, text]));
const mapped = (piece, change) => ({
  ...piece,
  ...Object.fromEntries(VARIANTS.map((variant) => [variant, change(piece[variant])])),
});

/**
 * Writes a program three ways: `source`; `deleted`, with its asserts taken out as a person would; and `noted`,
 * where each expression tells `note` its text and its value.
 */
function render(choices) {
  let counter = 0;
  const pick = (list, number) => list[number % list.length];

  /** Fills the holes of a form. The same choices go into each of `texts`. */
  function fill(text, children, context, texts = {}) {
    const number = ++counter;
    const queue = [...children];
    const holes = /\b[ABCSX]\b/g;
    const parts = (text.match(holes) ?? []).map((hole) => {
      const next = queue.shift() ?? [counter * 7, []];
      if (hole === "S") return statement(next, context);
      return hole === "X" ? check(next, context) : operand(next, context);
    });
    const write = (variant) => {
      let index = 0;
      const template = (texts[variant] ?? text).replace(/N\b/g, number).replace(/\bM\b/, `"m${number}"`);
      return template.replace(holes, () => parts[index++][variant]);
    };
    return {
      ...Object.fromEntries(VARIANTS.map((variant) => [variant, write(variant)])),
      parts,
      work: parts.some((part) => part.work),
      unknown: parts.some((part) => part.unknown),
    };
  }

  function check([number, children], context) {
    const { text, removed, deleted } = pick(CHECKS, number);
    const piece = fill(text, children, context, { deleted, noted: `(begin(M), ${text.replace(/\bM\b/, '"mN"')})` });
    if (removed)
      piece.deleted = `(${piece.parts
        .filter(({ work, unknown }) => work || (unknown && text.startsWith("nodeAssert")))
        .map((part) => `${part.deleted}, `)
        .join("")}void 0)`;
    return { ...piece, work: piece.work || (piece.unknown && text.startsWith("verify")) };
  }

  function expression([number, children], context) {
    if (children.length === 0)
      return { ...fill(pick(LEAVES, number), [], context), isTight: number % LEAVES.length > 5 };
    if (number % 12 === 0) return { ...check([number / 12, children], context), isTight: false };
    const form = pick(
      EXPRESSIONS.filter(({ needs }) => !needs || needs === context),
      number,
    );
    const piece = fill(form.text, children, form.isCallback ? "plain" : context, { deleted: form.deleted });
    return {
      ...piece,
      isTight: form.isTight && !form.text.includes("?."),
      work: piece.work || form.work,
      unknown: piece.unknown || form.unknown,
    };
  }

  function operand(tree, context) {
    const piece = expression(tree, context);
    const result = piece.isTight ? piece : mapped(piece, (text) => `(${text})`);
    return { ...result, noted: `note(${JSON.stringify(piece.source)}, (${piece.noted}))` };
  }

  function statement([number, children], context) {
    const { text, enters } = children.length === 0 ? STATEMENTS[0] : pick(STATEMENTS, number);
    const piece = fill(text, children, enters ?? context);
    // Only where a program without semicolons needs one.
    return mapped(piece, (code) => (/^[(["`0-9]/.test(code) ? `;${code}` : code));
  }

  const parts = choices.map((tree) =>
    mapped(
      statement(tree, "plain"),
      (code) => `try {\nlog(0, notes.length, tally.calls)\n${code}\n} catch (error: any) { log(error.name) }\n`,
    ),
  );
  return [everywhere(PRELUDE), ...parts].reduce((all, part) =>
    Object.fromEntries(VARIANTS.map((variant) => [variant, all[variant] + part[variant]])),
  );
}

export const programs = fc
  .tuple(fc.array(choice, { minLength: 1, maxLength: 30, size: "max" }), fc.constantFrom("throw", "continue"))
  .map(([choices, verdict]) => ({
    ...render(choices),
    verdict,
    [fc.toStringMethod]() {
      return `${this.verdict}:${this.source}`;
    },
  }));
