// Quick and repeatable by default. For a long run: npm run test:fuzz. FUZZ_SEED repeats one.
import { observe } from "assertsite";
import { expect } from "chai";
import fc from "fast-check";
import { programsWithBodies } from "./generated/bodies.js";
import { programs } from "./generated/programs.js";
import { runInWorld } from "./generated/world.js";
import { execute } from "./support/execute.js";
import { asText, covered, mainHosts, sitesIn, withEsbuild } from "./support/hosts.js";
import { Project } from "./support/project.js";

const numRuns = Number(process.env.FUZZ_RUNS ?? 25);
const seed = Number(process.env.FUZZ_SEED ?? (process.env.FUZZ_RUNS ? Date.now() % 1e9 : 1));

// Each statement is in a `try`, where an adopted call would otherwise stay.
const adopt = [{ module: "node:assert", release: "remove" }, "x!"];

describe("generated programs", () => {
  it(`behave as written in every host (${numRuns} from seed ${seed})`, async () => {
    const project = new Project();
    const file = project.path("program.ts");
    let valuesChecked = 0;
    let nonNullsFailed = 0;

    async function checkProgram({ source, deleted, noted, verdict }) {
      const sites = [];
      const reports = [];
      for (const [host, compile] of Object.entries({ ...mainHosts, "esbuild, covered": covered(withEsbuild) })) {
        async function run(text, mode) {
          const compiled = await compile(text, file, mode ? { mode, adopt, root: project.root } : null);
          return { ...compiled, ...(await runInWorld(compiled, file, verdict)) };
        }
        const debug = await run(source, "debug");
        expect(debug.log, `${host}: debug against untransformed`).to.deep.equal((await run(source)).log);
        expect((await run(source, "release")).log, `${host}: release against deleted`).to.deep.equal(
          (await run(deleted)).log,
        );
        // esbuild drops the code of a check that cannot fail.
        const emitted = host.startsWith("esbuild") ? asText(source, file, { adopt, root: project.root }) : debug;
        sites.push(sitesIn([emitted]).sort((a, b) => a.line - b.line || a.column - b.column));
        reports.push([debug.failures, debug.nonNulls]);
        nonNullsFailed += debug.nonNulls.length;
        if (host !== "babel") continue;

        // With its values off, the transform is needed only to hear of node:assert's failures.
        const compiled = await compile(noted, file, { values: false, root: project.root });
        const { failures } = await runInWorld(compiled, file, verdict);
        expect(failures.map(({ message }) => message)).to.deep.equal(debug.failures.map(({ message }) => message));
        debug.failures.forEach(({ reported }, index) => {
          // Some forms have fixed parts, which no note is taken of.
          const noteworthy = reported.filter(
            ({ expression }) =>
              noted.includes(`note(${JSON.stringify(expression)},`) && !/^(one|spy\.\w+)$/.test(expression),
          );
          expect(failures[index].computed).to.include.members(noteworthy.map(({ text }) => text));
          valuesChecked += noteworthy.length;
        });
      }
      for (const found of sites) expect(found).to.deep.equal(sites[0]);
      for (const found of reports) expect(found).to.deep.equal(reports[0]);
    }

    await fc.assert(fc.asyncProperty(programs, checkProgram), { numRuns, seed, includeErrorInReport: true });
    expect(valuesChecked).to.be.above(numRuns);
    expect(nonNullsFailed).to.be.above(numRuns / 5);
  }).timeout(0);

  it(`do what the release build does when they are observed (${numRuns} from seed ${seed})`, async () => {
    const project = new Project();
    const file = project.path("program.ts");
    const tally = { failed: 0, thrown: 0, fatal: 0 };
    // A check that runs has to read. Those reads are logged too, and are all that may differ.
    const effectsIn = (log) => log.filter((line) => !/^((yes|no|nil|box)\d+|valueOf) /.test(line));

    async function checkProgram({ source, verdict }) {
      for (const [host, compile] of Object.entries(mainHosts)) {
        const options = { mode: "release", adopt, root: project.root };
        const run = async (compiled) => (await runInWorld(compiled, file, verdict, { isListenerQuiet: true })).log;
        const release = await run(await compile(source, file, options));
        const observed = await compile(source, file, { ...options, observe: true });
        expect(await run(observed), `${host}: with no observer`).to.deep.equal(release);

        const handle = observe(({ failure: { fatal, values } }) => {
          tally[fatal ? "fatal" : values[0]?.expression === "(thrown)" ? "thrown" : "failed"]++;
          throw new Error("the observer's own");
        });
        const log = await run(observed).finally(() => handle.dispose());
        expect(effectsIn(log), `${host}: with an observer`).to.deep.equal(effectsIn(release));
      }
    }

    await fc.assert(fc.asyncProperty(programs, checkProgram), {
      numRuns,
      seed,
      includeErrorInReport: true,
      endOnFailure: true,
    });
    expect(Math.min(...Object.values(tally)), JSON.stringify(tally)).to.be.above(numRuns / 20);
  }).timeout(0);

  it(`lose no work that hides in their own functions (${numRuns * 4} from seed ${seed})`, async () => {
    const project = new Project();
    const file = project.path("program.js");
    const tally = { kept: 0, dropped: 0 };
    let turn = 0;

    async function checkProgram(source) {
      const compile = Object.values(mainHosts)[turn++ % 3];
      const release = await compile(source, file, { mode: "release", adopt, root: project.root });
      expect(await execute(release, file)).to.deep.equal(await execute({ code: source }, file));
      const kept = release.code.split('"mark"').length - 1;
      tally.kept += kept;
      tally.dropped += source.split('"mark"').length - 1 - kept;
    }

    const settings = { numRuns: numRuns * 4, seed, includeErrorInReport: true };
    await fc.assert(fc.asyncProperty(programsWithBodies, checkProgram), settings);
    // Keeping everything would pass too.
    expect(Math.min(tally.kept, tally.dropped), JSON.stringify(tally)).to.be.above(numRuns * 4);
  }).timeout(0);
});
