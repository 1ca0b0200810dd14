// The audit's search and its plan of rounds. Each test suite here is only a rule about which sites have to be on.
import { expect } from "chai";
import fc from "fast-check";
import { internals } from "./support/internals.js";

const { planRounds, search, Trials } = await internals(
  "cli/audit/rounds.ts",
  "cli/audit/search.ts",
  "cli/audit/trials.ts",
);

/** `passes(on, evaluated)` is given two sets of keys. `flakes(run)` says which runs fail whatever is on. */
async function searchWith(suspects, passes, flakes = () => false) {
  let runs = 0;
  async function runWithSwitches({ levels }) {
    const on = Object.keys(levels).filter((key) => levels[key] === "on");
    const hasPassed = !flakes(++runs) && passes(new Set(on), new Set(Object.keys(levels)));
    return { outcome: hasPassed ? "passes" : "fails", reachedSites: new Map(), output: "", pathsAtStart: new Set() };
  }
  const trials = new Trials({ runWithSwitches, progress: {} });
  const needs = await search(trials, suspects, { off: "all", on: [], debug: false }).catch((error) => {
    expect(error.code).to.equal("audit-unstable-tests");
    return undefined;
  });
  return { needs: needs && Object.fromEntries(needs), runs };
}

const keys = (prefix, length) => Array.from({ length }, (_, index) => prefix + index);

describe("the audit's search", () => {
  const suspects = [keys("failed", 4), keys("calls", 30), keys("other", 200)];
  const needsOf = fc.dictionary(fc.constantFrom(...suspects.flat()), fc.constantFrom("throw", "work"), {
    maxKeys: 5,
    noNullPrototype: true,
  });
  const ruleFor = (needs) => (on, evaluated) =>
    Object.entries(needs).every(([key, need]) => (need === "throw" ? on : evaluated).has(key));

  it("finds exactly the needed sites, whichever group of suspects they are in", async () => {
    const property = fc.asyncProperty(needsOf, async (needs) => {
      expect((await searchWith(suspects, ruleFor(needs))).needs).to.deep.equal(needs);
    });
    await fc.assert(property, { seed: 1 });
  });

  it("blames no site for a test that fails once, or at any steady interval", async () => {
    let verdicts = 0;
    const flakes = fc.tuple(fc.integer({ min: 1, max: 40 }), fc.constantFrom(2, 3, 4, 5, 7, 1000)).map(
      ([first, step]) =>
        (run) =>
          run >= first && (run - first) % step === 0,
    );
    const property = fc.asyncProperty(needsOf, flakes, async (needs, isFlaky) => {
      const found = await searchWith(suspects, ruleFor(needs), isFlaky);
      if (!found.needs) return;
      verdicts++;
      expect(Object.keys(found.needs)).to.have.members(Object.keys(needs));
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
    expect(verdicts).to.be.within(10, 290);
  });

  it("takes one run if nothing is needed, and at most 30 to find one site among 200", async () => {
    expect((await searchWith(suspects, () => true)).runs).to.equal(1);
    expect((await searchWith(suspects, ruleFor({ other77: "work" }))).runs).to.be.at.most(30);
  });

  it("keeps the first of two sites if either would satisfy the tests", async () => {
    const { needs } = await searchWith(suspects, (on) => on.has("failed1") || on.has("failed3"));
    expect(needs).to.deep.equal({ failed1: "throw" });
  });

  it("does not keep a side effect that only a removed check depends on", async () => {
    const passes = (on, evaluated) => evaluated.has("calls9") && (!on.has("calls2") || evaluated.has("calls20"));
    expect((await searchWith(suspects, passes)).needs).to.deep.equal({ calls9: "work" });
  });
});

describe("the audit's plan of rounds", () => {
  it("switches every group off in a round in which each other group is on", () => {
    for (const passingCount of [0, 1, 2, 3, 4, 7, 21, 40]) {
      for (const failingCount of [0, 1, 2, 3, 5, 11]) {
        const [passing, failing] = [keys("passing", passingCount), keys("failing", failingCount)];
        // The audit makes the run with all failing groups off before the planned rounds.
        const rounds = [failing, ...planRounds(passing, failing)];
        for (const off of [...passing, ...failing]) {
          const offRounds = rounds.filter((round) => round.includes(off));
          expect(offRounds, off).not.to.be.empty;
          const neverOn = [...passing, ...failing].filter((on) => offRounds.every((round) => round.includes(on)));
          expect(neverOn).to.deep.equal([off]);
        }
      }
    }
  });

  it("takes the number of runs that docs/audit.md gives", () => {
    const runCounts = [1, 3, 6, 20, 70, 252].map((fileCount) => planRounds(keys("file", fileCount), []).length);
    expect(runCounts).to.deep.equal([1, 3, 4, 6, 8, 10]);
  });
});
