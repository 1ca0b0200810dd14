import { assert, fail, invariant, trace } from "assertsite";
import chaiPlugin from "assertsite/chai";
import { allow, expectFailure, record } from "assertsite/testing";
import { expect, use } from "chai";
import { execute } from "../support/execute.js";
import { withBabel } from "../support/integrations.js";
import { Project } from "../support/project.js";

use(chaiPlugin);

const tick = () => new Promise((resolve) => setTimeout(resolve));
const rejectionOf = (promise) => promise.then(() => "resolved", String);

async function compiled(mode) {
  const project = new Project();
  const source =
    'import { assert } from "assertsite"; globalThis.open = function open(n) { assert(n > 0, "too low", { n }); };';
  await execute(withBabel(source, project.path("src/a.js"), { root: project.root, mode }), project.path("a.js"));
  return globalThis.open;
}

describe("expectFailure", () => {
  it("stops the code at its first failure and returns it", () => {
    const failure = expectFailure(() => (fail("first"), expect.fail("went on")));
    expect(failure.message).to.equal("first");
    expect(expectFailure(() => invariant(0)).fatal).to.equal(true);
  });

  it("sees a failure that the code swallowed, after an await too", async () => {
    const failure = await expectFailure(
      () =>
        tick()
          .then(() => fail("late"))
          .catch(() => {}),
      /lat/,
    );
    expect(failure.message).to.equal("late");
  });

  it("keeps concurrent calls apart, and leaves other code alone", async () => {
    const failing = (message) => expectFailure(() => tick().then(() => fail(message)), message);
    const pending = Promise.all([failing("a"), failing("b")]);
    expect(() => fail("outside")).to.throw("outside");
    expect((await pending).map(({ message }) => message)).to.deep.equal(["a", "b"]);
  });

  it("matches on every field", async () => {
    const open = await compiled("debug");
    const { id } = expectFailure(() => open(0));
    const match = { message: /low/g, detail: "{ n: 0 }", function: "open", file: "src/a.js", expression: "n > 0", id };
    expectFailure(() => open(0), match);
    for (const key of Object.keys(match)) {
      expect(() => expectFailure(() => open(0), { ...match, [key]: "o" }), key).to.throw(
        /but got:\ntoo low\n {2}src\/a.js/,
      );
    }
  });

  it("refuses a match with a misspelt field", () => {
    expect(() => expectFailure(fail, { mesage: "a" })).to.throw(TypeError, '"mesage"');
    expect(() => expectFailure(fail, { message: 3 })).to.throw(TypeError, "but it is 3");
  });

  it("explains a release build, and passes on other errors", async () => {
    const open = await compiled("release");
    expect(() => expectFailure(() => open(0))).to.throw("is a release build");
    expect(await rejectionOf(expectFailure(tick))).to.include("none did");
    expect(() => expectFailure(() => JSON.parse("{"))).to.throw(SyntaxError);
  });
});

describe("record", () => {
  it("takes the listeners' place until it is disposed of", () => {
    const recording = record();
    assert(0, "one");
    trace("note");
    expect(recording.failures.map(({ message }) => message)).to.deep.equal(["one"]);
    expect(recording.traces).to.deep.equal([{ message: "note" }]);
    recording.clear();
    recording[Symbol.dispose]();
    expect(() => assert(0)).to.throw();
    expect([recording.failures, recording.traces]).to.deep.equal([[], []]);
  });
});

describe("allow", () => {
  it("says how to install a guard", () => {
    expect(() => allow("a")).to.throw("--require assertsite/mocha");
  });
});

describe("failAssertion", () => {
  it("passes and fails as chai's own assertions do", async () => {
    expect(() => fail("a")).to.failAssertion("a");
    expect(() => fail("a")).not.to.failAssertion("b");
    expect(() => {}).not.to.failAssertion();
    await expect(() => tick().then(() => fail("a"))).to.failAssertion({ message: /a/ });
    expect(() => expect(() => fail("a")).to.failAssertion("b")).to.throw(
      'matches "b" to fail, but this assertion failed:\na',
    );
    expect(() => expect(() => fail("a")).not.to.failAssertion()).to.throw("did not expect");
    expect(await rejectionOf(expect(tick).to.failAssertion())).to.include("none did");
  });
});
