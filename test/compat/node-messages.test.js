// The message of an adopted node:assert call. Node 22 adds a diff to it, and Node 26 also accepts a function or a format.
import { expect } from "chai";
import { withBabel } from "../support/integrations.js";
import { Project } from "../support/project.js";
import { nodeOf } from "./shared.js";

const PRELUDE = `
  const assert = require("node:assert");
  const password = "hunter2-" + "hunter2";
  const user = { age: 2, password, note: "uses " + password };
  let calls = 0;`;

describe("the message of a node:assert call on Node 26", function () {
  this.timeout(600_000);
  let node;
  before(async () => (node = await nodeOf(26)));

  /** Runs one failing call, and describes its error. With `options` null the call is not transformed. */
  async function errorOf(call, options = { mode: "debug", adopt: ["node:assert"] }) {
    const project = new Project();
    const source = `${PRELUDE}
      try { ${call}; } catch (error) {
        const printed = require("node:util").inspect(error);
        console.log(JSON.stringify({ message: error.message, failure: error.failure?.message, printed, calls }));
      }`;
    project.write({
      "a.cjs": withBabel(source, project.path("a.cjs"), options && { root: project.root, ...options }).code,
    });
    return JSON.parse((await project.succeed(node, ["a.cjs"])).stdout);
  }

  for (const [call, message] of [
    ['assert.ok(user.age > 3, "age is %d", user.age)', "age is 2"],
    ['assert.ok(user.age > 3, "age is", user.age)', "age is 2"],
    ['assert.strictEqual(user.age, 3, "age is %d", user.age)', "age is 2"],
    ["assert.strictEqual(user.age, 3, (a, b) => `call ${++calls}: ${a}, ${b}`)", "call 1: 2, 3"],
    ["assert.deepStrictEqual([user.age], [3], () => `call\\n${++calls}`)", "call\n1"],
    ['assert.match("a", /b/, () => `call ${++calls}`)', "call 1"],
    ['assert.strictEqual(user.age, 3, "m")', "m"],
    ['assert.strictEqual(user.age, 3, "too young for a password")', "too young for a password"],
  ]) {
    it(`is Node's own for ${call}`, async () => {
      const [ours, original] = [await errorOf(call), await errorOf(call, null)];
      expect(ours).to.include({ message: original.message, calls: original.calls, failure: message });
    });
  }

  for (const [call, message] of [
    ['assert.strictEqual(password, "x", () => "wrong")', "wrong"],
    ['assert.strictEqual(password, "x", "attempt %d", 2)', "attempt 2"],
    ['assert.strictEqual(password, "x", () => {})', undefined],
    ["assert.match(password, /x/, () => {})", undefined],
    ['assert.deepStrictEqual(user, {}, () => "wrong")', "wrong"],
    ['assert.strictEqual(((from) => from.note)(user), "x", "m")', "m"],
  ]) {
    it(`shows no secret for ${call}`, async () => {
      const { printed, failure } = await errorOf(call);
      expect(failure).to.equal(message);
      expect(printed).to.include("[redacted]").and.not.include("hunter2");
    });
  }

  it("is made once in an observed build that keeps the call", async () => {
    const options = { mode: "release", observe: true, adopt: [{ module: "node:assert", release: "keep" }] };
    expect(await errorOf("assert.ok(user.age > 3, () => `call ${++calls}`)", options)).to.include({ calls: 1 });
  });
});
