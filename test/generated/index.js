// Gives generated programs as plain data, for a script that compares the code which two commits emit.
// Nothing here loads assertsite, compiles a program or runs one.
import fc from "fast-check";
import { drawRecipes, writeProgram } from "./combinations.js";
import { ADOPT } from "./dimensions.js";
import { expressionPrograms } from "./expressions.js";
import { functionBodyPrograms } from "./function-bodies.js";

/** The number of these shares no factor with the ten programs of a round, so each generator meets each of them. */
const SETTINGS = [
  { mode: "debug" },
  { mode: "release" },
  { mode: "release", observe: true },
  { mode: "debug", values: false },
  { mode: "release", messages: "drop" },
  { mode: "release", observe: true, messages: "drop" },
  { mode: "release", observe: true, values: false },
];

/** The programs of `expressions.js` put each statement in a `try`, where a release build would keep an adopted call. */
export const ADOPT_AND_REMOVE = [{ module: "node:assert", release: "remove" }, "x!"];

/**
 * Returns `count` programs as `{ name, source, options }`, always the same ones for the same seed.
 * `name` is a unique file name, and `options` has no `root`. Eight programs in ten are combinations, which use decorators.
 */
export function generatePrograms(seed, count) {
  const rounds = { seed, numRuns: Math.ceil(count / 10) };
  const recipes = drawRecipes(seed, rounds.numRuns * 8).values();
  const expressions = fc.sample(expressionPrograms, rounds).values();
  const functionBodies = fc.sample(functionBodyPrograms, rounds).values();

  function nextProgram(index) {
    if (index % 10 === 8) return [`expressions-${index}.ts`, expressions.next().value.source, ADOPT_AND_REMOVE];
    if (index % 10 === 9) return [`function-bodies-${index}.js`, functionBodies.next().value, ADOPT_AND_REMOVE];
    return [`combination-${index}.ts`, writeProgram(recipes.next().value).source, ADOPT];
  }

  return Array.from({ length: count }, (_, index) => {
    const [name, source, adopt] = nextProgram(index);
    return { name, source, options: { ...SETTINGS[index % SETTINGS.length], adopt } };
  });
}
