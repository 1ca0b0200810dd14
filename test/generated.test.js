// Compiles and runs random programs, and compares each build with the untransformed program. There are three generators:
//
//   generated/combinations.js     small programs where features meet. Start at generated/dimensions.js to add one
//   generated/expressions.js      large programs of nested expressions, for the order of evaluation and reported values
//   generated/function-bodies.js  asserts that call random functions, for the side-effect analysis
//
// By default the run is short and always the same. `npm run test:fuzz` is a long run from a new seed: FUZZ_RUNS is the
// number of combinations, and the other generators scale with it. Set FUZZ_SEED to repeat a run.
import { observe } from "assertsite";
import { expect } from "chai";
import fc from "fast-check";
import { drawRecipes } from "./generated/combinations.js";
import { COMPILER_ROTATION } from "./generated/compilers.js";
import { evaluateExpressions } from "./generated/evaluate-expressions.js";
import { expressionPrograms } from "./generated/expressions.js";
import { functionBodyPrograms } from "./generated/function-bodies.js";
import { ADOPT_AND_REMOVE as adopt, generatePrograms } from "./generated/index.js";
import { KNOWN_FAULTS } from "./generated/known-faults.js";
import { checkRecipe, describeDifference } from "./generated/oracle.js";
import { execute } from "./support/execute.js";
import { asText, covered, mainIntegrations, sitesIn, withEsbuild } from "./support/integrations.js";
import { Project } from "./support/project.js";

const { FUZZ_RUNS, FUZZ_SEED } = process.env;
const seed = Number(FUZZ_SEED ?? (FUZZ_RUNS ? Date.now() % 1e9 : 1));
const combinationCount = Number(FUZZ_RUNS ?? 60);
const expressionCount = Math.max(6, Math.round(combinationCount / 100));
const functionBodyCount = Math.max(30, Math.round(combinationCount / 10));

/** Returns a function that gives the items one after the other, and then starts again. */
function inTurn(items) {
  let turn = 0;
  return () => items[turn++ % items.length];
}

describe("generated combinations of features", () => {
  // A project with no node_modules has no cache, which a long run would fill.
  const project = new Project({}, { linked: false });

  /** Fails with the smallest program that shows a difference. Returns how many failures were observed. */
  async function expectNoDifference(recipe, compiler) {
    const { differences, observations } = await checkRecipe(recipe, compiler, project);
    if (differences.length > 0) expect.fail(await describeDifference(recipe, differences[0], compiler, project));
    return observations;
  }

  it(`behave as they do untransformed, in every mode (${combinationCount} programs from seed ${seed})`, async () => {
    const nextCompiler = inTurn(COMPILER_ROTATION);
    let observations = 0;
    for (const recipe of drawRecipes(seed, combinationCount))
      observations += await expectNoDifference(recipe, nextCompiler());
    // An observed build that checked nothing would also behave as the release build does.
    expect(observations).to.be.above(combinationCount / 20);
  }).timeout(0);

  for (const [title, recipe] of Object.entries(KNOWN_FAULTS))
    it(`are right for ${title}`, async () => {
      for (const compiler of ["text", "Babel", "TypeScript"]) await expectNoDifference(recipe, compiler);
    });
});

describe(`generated expressions (${expressionCount} programs from seed ${seed})`, () => {
  const project = new Project();
  const file = project.path("program.ts");
  const options = { adopt, root: project.root };
  const integrations = { ...mainIntegrations, "esbuild under a coverage tool": covered(withEsbuild) };

  const forEachProgram = (numRuns, check) =>
    fc.assert(fc.asyncProperty(expressionPrograms, check), {
      numRuns,
      seed,
      includeErrorInReport: true,
    });

  /** Compiles and runs one variant of a program. With `settings` null, it compiles without assertsite. */
  async function run(compile, source, settings, verdict) {
    const compiled = await compile(source, file, settings);
    return { ...compiled, ...(await evaluateExpressions(compiled, file, verdict)) };
  }

  /** Compares the values in `failures` with those that the program computed. Returns how many it compared. */
  async function expectTrueValues(failures, { noted, verdict }) {
    // This variant is transformed only so that the listener is notified of node:assert's failures.
    const reference = await run(mainIntegrations.babel, noted, { values: false, root: project.root }, verdict);
    expect(reference.failures.map(({ message }) => message)).to.deep.equal(failures.map(({ message }) => message));
    // Some forms have fixed operands, which are not passed to `note`.
    const isNoted = ({ expression }) =>
      noted.includes(`note(${JSON.stringify(expression)},`) && !/^(one|spy\.\w+)$/.test(expression);
    let compared = 0;
    for (const [index, { reported }] of failures.entries()) {
      const values = reported.filter(isNoted).map(({ text }) => text);
      expect(reference.failures[index].computed).to.include.members(values);
      compared += values.length;
    }
    return compared;
  }

  it("behave as written in a debug build, with the same sites and true values in every integration", async () => {
    let valuesCompared = 0;
    let nonNullsFailed = 0;
    // This test compiles each program nine times, so it takes only half of the programs.
    const count = Math.ceil(expressionCount / 2);

    await forEachProgram(count, async (program) => {
      const { source, verdict } = program;
      const results = [];
      for (const [name, compile] of Object.entries(integrations)) {
        const debug = await run(compile, source, { ...options, mode: "debug" }, verdict);
        expect(debug.log, name).to.deep.equal((await run(compile, source, null, verdict)).log);
        // esbuild drops the code of a check that cannot fail, so its sites are read from the text that it is given.
        const emitted = name.startsWith("esbuild") ? asText(source, file, options) : debug;
        const sites = sitesIn([emitted]).sort((a, b) => a.line - b.line || a.column - b.column);
        results.push({ sites, failures: debug.failures, nonNulls: debug.nonNulls });
      }
      for (const result of results) expect(result).to.deep.equal(results[0]);
      valuesCompared += await expectTrueValues(results[0].failures, program);
      nonNullsFailed += results[0].nonNulls.length;
    });
    expect(valuesCompared).to.be.above(count);
    expect(nonNullsFailed).to.be.above(count / 5);
  }).timeout(0);

  it("behave in a release build as if their asserts were deleted, and the same when they are observed", async () => {
    const nextIntegration = inTurn(Object.entries(mainIntegrations));
    const observed = { failed: 0, thrown: 0, fatal: 0 };
    // An observed check reads its operands. The log has those reads too, and they are all that may differ.
    const withoutReads = (log) => log.filter((line) => !/^((yes|no|nil|box)\d+|valueOf) /.test(line));

    await forEachProgram(expressionCount, async ({ source, deleted, verdict }) => {
      const [name, compile] = nextIntegration();
      const releaseOptions = { ...options, mode: "release" };
      const release = await run(compile, source, releaseOptions, verdict);
      expect(release.log, `${name}: release`).to.deep.equal((await run(compile, deleted, null, verdict)).log);

      const logOf = async (build) => (await evaluateExpressions(build, file, verdict, { isListenerQuiet: true })).log;
      const expected = await logOf(release);
      const observedBuild = await compile(source, file, { ...releaseOptions, observe: true });
      expect(await logOf(observedBuild), `${name}: with no observer`).to.deep.equal(expected);

      const observer = observe(({ failure: { fatal, values } }) => {
        observed[fatal ? "fatal" : values[0]?.expression === "(thrown)" ? "thrown" : "failed"]++;
        throw new Error("An observer's error must not reach the program");
      });
      const log = await logOf(observedBuild).finally(() => observer.dispose());
      expect(withoutReads(log), `${name}: with an observer`).to.deep.equal(withoutReads(expected));
    });
    // A condition that throws is rare, so a run of a few dozen programs from another seed may have none.
    expect(Math.min(...Object.values(observed)), JSON.stringify(observed)).to.be.above(0);
  }).timeout(0);
});

describe(`generated function bodies (${functionBodyCount} programs from seed ${seed})`, () => {
  it("keep every side effect in a release build", async () => {
    const project = new Project();
    const file = project.path("program.js");
    const nextCompiler = inTurn(Object.values(mainIntegrations));
    const countConditions = (code) => code.split('"mark"').length - 1;
    const conditions = { kept: 0, dropped: 0 };

    async function checkProgram(source) {
      const release = await nextCompiler()(source, file, { mode: "release", adopt, root: project.root });
      expect(await execute(release, file)).to.deep.equal(await execute({ code: source }, file));
      conditions.kept += countConditions(release.code);
      conditions.dropped += countConditions(source) - countConditions(release.code);
    }

    const settings = { numRuns: functionBodyCount, seed, includeErrorInReport: true };
    await fc.assert(fc.asyncProperty(functionBodyPrograms, checkProgram), settings);
    // A build that kept every condition would also pass the comparison.
    expect(Math.min(conditions.kept, conditions.dropped), JSON.stringify(conditions)).to.be.above(functionBodyCount);
  }).timeout(0);
});

describe("generatePrograms", () => {
  it("gives the same programs for the same seed, and others for another seed", () => {
    const programs = generatePrograms(1, 12);
    expect(new Set(programs.map(({ name }) => name)).size).to.equal(12);
    expect(generatePrograms(1, 12)).to.deep.equal(programs);
    expect(generatePrograms(2, 12)).not.to.deep.equal(programs);
  });
});
