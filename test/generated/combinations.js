// Generates small programs in which features meet: a kind of check, a spelling, an operand, a message and a position.
//
// A *recipe* describes a program as plain data: `{ cases, lastFails }`. Each case names one entry of each table in
// `dimensions.js`. Only the last case may fail, because its exception ends the program.
import fc from "fast-check";
import { DIMENSIONS, PRELUDE } from "./dimensions.js";

const CASES_PER_PROGRAM = 4;

/** Replaces the names in a case with the entries that they stand for. */
function entriesOf(names) {
  return Object.fromEntries(Object.entries(names).map(([dimension, name]) => [dimension, DIMENSIONS[dimension][name]]));
}

function isValidCase(names) {
  const { check, spelling, operand, message, position } = entriesOf(names);
  const fitsCheck = ({ kinds }) => !kinds || kinds.includes(check.kind);
  if (!fitsCheck(spelling) || !fitsCheck(message)) return false;
  // A message can be left out only where it is the last of several arguments, and `trace` takes only text.
  if (message.code === "" && check.code.includes("($message")) return false;
  if (check.name === "trace" && message.kinds) return false;
  if (operand.around && position.isTopLevel) return false;
  return !operand.usesThis || Boolean(position.keepsThis);
}

function isValidRecipe({ cases, lastFails }) {
  const entries = cases.map(entriesOf);
  if (lastFails && entries.at(-1).check.cannotThrow) return false;
  return cases.every(isValidCase) && entries.filter(({ position }) => position.isDefaultExport).length <= 1;
}

/** The kind of check is drawn first, so that the kinds with few valid combinations are no rarer than the others. */
const anyCase = fc.constantFrom(...Object.keys(DIMENSIONS.check)).chain((check) => {
  const tables = Object.entries(DIMENSIONS).map(([dimension, table]) => [
    dimension,
    fc.constantFrom(...Object.keys(table)),
  ]);
  return fc.record({ ...Object.fromEntries(tables), check: fc.constant(check) }).filter(isValidCase);
});

const anyRecipe = fc
  .record({
    cases: fc.array(anyCase, { minLength: CASES_PER_PROGRAM, maxLength: CASES_PER_PROGRAM }),
    lastFails: fc.boolean(),
  })
  .filter(isValidRecipe);

/** The same seed gives the same recipes, and a larger count only adds more at the end. */
export function drawRecipes(seed, count) {
  return fc.sample(fc.noBias(anyRecipe), { seed, numRuns: count });
}

/** Replaces each `$name` that `values` has, and leaves the others for a later call. */
function fill(template, values) {
  return template.replace(/\$([a-z]+)/g, (placeholder, name) => values[name] ?? placeholder);
}

/** Returns the one line of code of a case, and the declarations that it needs. */
function writeCase({ check, spelling, operand, message, position }, number, fails) {
  const operandEffect = { effect: `events.push("operand ${number}")` };
  const messageEffect = { effect: `events.push("message ${number}")` };
  const imported = { module: check.module, name: check.name };

  const checkCode = fill(check.code, {
    callee: fill(spelling.code, imported),
    operand: fill(fails ? `[${operand.code}, nothing][1]` : operand.code, operandEffect),
    message: fill(message.code, messageEffect),
  }).replace(/, \)$/, ")");
  const statements = `${fill(position.code, { check: checkCode })} ${operand.after ?? ""}`.trim();
  const code = fill(operand.around ?? "$case", { ...operandEffect, case: statements });

  const setup = [
    check.code.includes("$callee") && fill(spelling.setup ?? "", imported),
    fill(operand.setup ?? "", operandEffect),
    check.code.includes("$message") && fill(message.setup ?? "", messageEffect),
  ];
  return { code: fill(code, { n: number }), setup: setup.filter(Boolean).map((line) => fill(line, { n: number })) };
}

/** Returns the TypeScript source of a recipe, and for each case its entries, its number, its lines and whether it fails. */
export function writeProgram({ cases: names, lastFails }) {
  const cases = names.map((caseNames, index) => {
    const entries = entriesOf(caseNames);
    const number = index + 1;
    const fails = lastFails && number === names.length;
    return { ...entries, number, fails, ...writeCase(entries, number, fails) };
  });
  // The empty export makes the file a module even if it has no import. Cases may share a line of setup.
  const header = ["export {};", ...PRELUDE.split("\n"), ...new Set(cases.flatMap(({ setup }) => setup))];
  return {
    source: [...header, ...cases.map(({ code }) => code), ""].join("\n"),
    cases: cases.map((written) => ({
      ...written,
      line: header.length + written.number,
      setupLines: written.setup.map((line) => header.indexOf(line) + 1),
    })),
  };
}

/** Returns the recipes that are one step simpler: with a case removed, with no failure, or with one entry reset. */
export function simplerRecipes({ cases, lastFails }) {
  const simpler = [];
  if (cases.length > 1)
    for (const index of cases.keys()) {
      const isLast = index === cases.length - 1;
      simpler.push({ cases: cases.toSpliced(index, 1), lastFails: lastFails && !isLast });
    }
  if (lastFails) simpler.push({ cases, lastFails: false });
  for (const [index, names] of cases.entries())
    for (const [dimension, table] of Object.entries(DIMENSIONS)) {
      const [simplest] = Object.keys(table);
      if (names[dimension] !== simplest)
        simpler.push({ cases: cases.with(index, { ...names, [dimension]: simplest }), lastFails });
    }
  return simpler.filter(isValidRecipe);
}
