// Decides whether the builds of a program from `combinations.js` are right, by comparing them with the same program
// compiled without assertsite. Every allowance below is a difference that the manual promises.
import { isDeepStrictEqual } from "node:util";
import { simplerRecipes, writeProgram } from "./combinations.js";
import { COMPILERS } from "./compilers.js";
import { ADOPT } from "./dimensions.js";
import { evaluate } from "./evaluate-combinations.js";

/** One way in which a build is wrong. `rule` says what should have held. */
class Difference extends Error {
  constructor(rule, details) {
    super(`${rule}\n${details}`);
    this.rule = rule;
  }
}

/** Throws unless `actual` equals one of `allowed`. */
function expectOneOf(rule, actual, allowed) {
  if (allowed.some((expected) => isDeepStrictEqual(actual, expected))) return;
  throw new Difference(rule, `expected ${JSON.stringify(allowed[0])}\nactual   ${JSON.stringify(actual)}`);
}

/** Returns what is compared of a run: its trace without the `ignored` events, and the message of its exception. */
function outcome({ trace, message }, cases, ignored = []) {
  const { message: written, check } = cases.at(-1);
  // A check with no message gets the report as its message.
  const isMessageFixed = written.code !== "" && !written.showsSecret && check.kind !== "x!";
  return [...trace.filter((event) => !ignored.includes(event)), ...(message && isMessageFixed ? [message] : [])];
}

/** A built-in check evaluates its message only when it fails. Untransformed, the message is an argument like any other. */
function skippedMessages(cases, doesFail) {
  return cases
    .filter((each) => each.check.kind === "built-in" && each.check.name !== "trace" && !doesFail(each))
    .map(({ number }) => `message ${number}`);
}

const warningsOf = ({ warnings }, { line }) => warnings.filter((text) => text.includes(`program.ts:${line}:`));

const isLeftWithWarning = (release, { spelling, setupLines }) =>
  spelling.mayBeUntransformed && setupLines.some((line) => warningsOf(release, { line }).length > 0);

function checkDebug({ cases, plain, debug, release }) {
  const last = cases.at(-1);
  // Untransformed, a failed `x!` does not throw. So the listener lets the program continue.
  const verdict = last.check.kind === "x!" ? "continue" : "throw";
  const actual = evaluate(debug.code, { verdict });
  const skipped = skippedMessages(cases, ({ fails }) => fails);
  expectOneOf("A debug build behaves as the untransformed program does", outcome(actual, cases, skipped), [
    outcome(evaluate(plain.code), cases, skipped),
  ]);

  const isExcused = isLeftWithWarning(release, last) || (last.position.callsHaveNoSite && last.check.kind !== "x!");
  if (last.fails && !isExcused)
    expectOneOf("A failed check is reported with its site, or the build warns", actual.failedLines, [[last.line]]);
}

function checkRelease({ cases, plain, release }) {
  const last = cases.at(-1);
  const droppedWithWarning = cases
    .filter((each) => each.check.name === "assert" && each.operand.effect === "untraceable")
    .filter((each) => warningsOf(release, each).length > 0)
    .map(({ number }) => `operand ${number}`);
  const ignored = [
    ...droppedWithWarning,
    ...skippedMessages(cases, ({ fails, check }) => fails && check.staysInRelease),
  ];

  const allowed = [evaluate(plain.code, { disableChecks: true })];
  // A helper's call stays whole if its result is used or its callback has a side effect.
  const mayStay = last.check.kind === "helper" || isLeftWithWarning(release, last);
  if (mayStay) allowed.push(evaluate(plain.code));
  expectOneOf(
    "A release build behaves as the untransformed program does with its checks disabled",
    outcome(evaluate(release.code), cases, ignored),
    allowed.map((run) => outcome(run, cases, ignored)),
  );

  for (const each of cases) {
    const { check, spelling, operand, message } = each;
    const isPure = !operand.effect && !message.isFunction && !message.setup && !message.code.includes("$effect");
    if (isPure && !operand.isAlwaysTruthy && !spelling.mayBeUntransformed && check.kind !== "helper")
      expectOneOf("A pure check gets no warning", warningsOf(release, each), [[]]);
  }
}

/** Returns how many failures the observer was notified of. */
function checkObserved({ cases, release, observed }) {
  const expected = [outcome(evaluate(release.code), cases)];
  expectOneOf(
    "With no observer, an observed build behaves as the release build does",
    outcome(evaluate(observed.code), cases),
    expected,
  );
  const run = evaluate(observed.code, { withObserver: true });
  expectOneOf("With an observer, an observed build behaves as the release build does", outcome(run, cases), expected);
  expectOneOf("An observer causes no unhandled rejection", run.unhandledRejections, [
    evaluate(release.code).unhandledRejections,
  ]);
  return run.observations;
}

/**
 * Builds a recipe in every mode through one of COMPILERS, and runs the builds. `project` gives the root folder.
 * Returns `{ differences, observations }`, with at most one difference for each mode.
 */
export async function checkRecipe(recipe, compiler, project) {
  const { source, cases } = writeProgram(recipe);
  const compile = (options) => COMPILERS[compiler](source, project.path("program.ts"), options);
  const builds = { cases, plain: await compile(null) };
  const differences = [];
  let observations = 0;

  async function checkMode(name, options, check) {
    try {
      builds[name] = await compile({ ...options, adopt: ADOPT, root: project.root });
    } catch (error) {
      differences.push(new Difference(`The ${name} build compiles`, error.message));
      return;
    }
    try {
      // Each check needs the release build: for its warnings, or to compare with.
      if (builds.release) check(builds);
    } catch (error) {
      if (!(error instanceof Difference)) throw error;
      differences.push(error);
    }
  }

  await checkMode("release", { mode: "release" }, checkRelease);
  await checkMode("debug", { mode: "debug" }, checkDebug);
  await checkMode("observed", { mode: "release", observe: true }, () => (observations = checkObserved(builds)));
  return { differences, observations };
}

/** Reduces a recipe for as long as it breaks the same rule, and returns a report with the smallest program. */
export async function describeDifference(recipe, difference, compiler, project) {
  for (const simpler of simplerRecipes(recipe)) {
    const { differences } = await checkRecipe(simpler, compiler, project);
    const same = differences.find(({ rule }) => rule === difference.rule);
    if (same) return describeDifference(simpler, same, compiler, project);
  }
  return `Through ${compiler}, this does not hold: ${difference.message}\n\n${writeProgram(recipe).source}`;
}
