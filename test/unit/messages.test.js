import path from "node:path";
import { AssertionError, listeners } from "assertsite";
import { record } from "assertsite/testing";
import { expect } from "chai";
import ts from "typescript";
import { Project, repository } from "../support/project.js";
import { errorOf } from "../support/reports.js";

const BUILDS = { debug: {}, release: { mode: "release" }, untransformed: null };
const FATAL = ["invariant(globalThis.no, %)", "unreachable(1, %)"];
const OTHERS = ["assert(globalThis.no, %)", "verify(0, %)", "defined(null, %)", "fail(%)"];

describe("a message", () => {
  let failures, handle;
  beforeEach(() => {
    failures = [];
    handle = listeners.add({ fail: (failure) => void failures.push(failure) });
  });
  afterEach(() => handle.dispose());

  for (const [build, options] of Object.entries(BUILDS)) {
    const calls = build === "release" ? FATAL : [...FATAL, ...OTHERS];
    const errorsWith = async (message) => {
      const errors = [];
      for (const call of calls) errors.push(await errorOf(call.replace("%", message), options));
      return errors;
    };

    it(`that is a function is called once, and only on failure: ${build}`, async () => {
      globalThis.made = 0;
      await errorOf("invariant(true, () => made++); assert(true, () => made++);", options);
      const messages = (await errorsWith("() => `late ${++made}`")).map((error) => /^late \d/.exec(error.message)[0]);
      expect(messages).to.deep.equal(calls.map((_, index) => `late ${index + 1}`));
      expect(failures.map(({ message }) => message)).to.deep.equal(messages);
    });

    it(`that is an error is thrown untouched, after the listeners are notified: ${build}`, async () => {
      const mine = (globalThis.mine = Object.freeze(new RangeError("mine")));
      const errors = [...(await errorsWith("mine")), ...(await errorsWith("() => mine"))];
      expect(errors.map((error) => error === mine)).to.deep.equal([...calls, ...calls].map(() => true));
      expect(failures).to.have.length(errors.length);
      for (const failure of failures) expect(failure).to.include({ message: "mine", error: mine });
    });

    it(`that is a number is kept, even 0: ${build}`, async () => {
      for (const error of await errorsWith("0")) expect(error.message).to.match(/^0\b/);
      expect(failures.map(({ message }) => message)).to.deep.equal(calls.map(() => "0"));
    });

    it(`that throws does not lose the failure: ${build}`, async () => {
      for (const error of await errorsWith("() => null.x")) expect(error).to.be.instanceOf(AssertionError);
      expect(failures).to.have.length(calls.length);
    });
  }

  it("has types that take each kind, and no other", () => {
    const project = new Project({
      "a.ts": `import * as checks from ${JSON.stringify(path.join(repository, "runtime/index.ts"))};
        declare const message: string | number | Error | (() => string) | (() => Error);
        checks.assert(1, message), checks.invariant(1, message), checks.verify(1, message), checks.defined(1, message);
        checks.fail(message), checks.trace(message), checks.unreachable(undefined, message);
        checks.assert(1, { text: "" });`,
    });
    const options = { strict: true, skipLibCheck: true, allowImportingTsExtensions: true, noEmit: true };
    const program = ts.createProgram([project.path("a.ts")], options);
    const faults = program.getSemanticDiagnostics(program.getSourceFile(project.path("a.ts")));
    expect(faults.map(({ file, start }) => file.text.slice(start, start + 4))).to.deep.equal(["text"]);
  });

  it("may be an error from another realm", async () => {
    globalThis.mine = process.getBuiltinModule("vm").runInNewContext("Error('far')");
    for (const options of Object.values(BUILDS))
      expect(await errorOf("invariant(0, mine)", options)).to.equal(globalThis.mine);
  });

  it("that is an error is not thrown if the listeners ask to continue", async () => {
    const recording = record();
    const thrown = await errorOf("assert(0, Error('mine'))").finally(recording.dispose);
    expect([thrown, recording.failures[0].message]).to.deep.equal([undefined, "mine"]);
  });

  it("of a trace may be of each kind", async () => {
    const recording = record();
    for (const options of [{}, null]) await errorOf("trace(() => 'f'); trace(7); trace(Error('e'));", options);
    recording.dispose();
    expect(recording.traces.map(({ message }) => message)).to.deep.equal(["f", "7", "e", "f", "7", "e"]);
  });
});
