// The search, against test suites that are only a rule about which sites are on.
import { expect } from "chai";
import fc from "fast-check";
import { internals } from "./support/internals.js";

const { search, Trials } = await internals("cli/audit/search.ts", "cli/audit/trials.ts");

/** `passes(on, evaluated)` takes two sets. `flakes(run)` says which runs fail whatever is on. */
async function searchWith(suspects, passes, flakes = () => false) {
  let runs = 0;
  const trials = new Trials(async ({ levels }) => {
    const on = Object.keys(levels).filter((key) => levels[key] === "on");
    const hasPassed = !flakes(++runs) && passes(new Set(on), new Set(Object.keys(levels)));
    return { result: hasPassed ? "passes" : "fails", sites: new Map(), output: "", present: new Set() };
  });
  const needs = await search(trials, suspects, { on: [] }).catch((error) => {
    expect(error.message).to.include("different results from run to run");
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

  it("finds exactly what is needed, wherever it is", async () => {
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

  it("takes one run where nothing is needed, and halves its way to one site in 200", async () => {
    expect((await searchWith(suspects, () => true)).runs).to.equal(1);
    expect((await searchWith(suspects, ruleFor({ other77: "work" }))).runs).to.be.at.most(30);
  });

  it("keeps the first of two sites that will each do", async () => {
    const { needs } = await searchWith(suspects, (on) => on.has("failed1") || on.has("failed3"));
    expect(needs).to.deep.equal({ failed1: "throw" });
  });

  it("does not keep work that only a removed check looks at", async () => {
    const passes = (on, evaluated) => evaluated.has("calls9") && (!on.has("calls2") || evaluated.has("calls20"));
    expect((await searchWith(suspects, passes)).needs).to.deep.equal({ calls9: "work" });
  });
});
