// node:assert's own text is left out only if that text could show a secret.
import { expect } from "chai";
import { errorOf } from "../support/reports.js";

const USER = 'const user = { age: 2, password: "hunter2-" + "hunter2" }; const ageOf = (who) => who.age;';
const options = { adopt: ["node:assert"] };

describe("a node:assert comparison beside an unrelated secret", () => {
  for (const operand of ["user.age", "user.height", "ageOf(user)"]) {
    it(`keeps Node's text and fields for ${operand}`, async () => {
      const code = `${USER} nodeAssert.strictEqual(${operand}, 3);`;
      const [ours, original] = [await errorOf(code, options), await errorOf(code, null)];
      expect(ours.message).to.include(original.message.trim()).and.not.include("hunter2");
      expect(Object.keys(ours)).to.deep.equal(Object.keys(original));
    });
  }

  it("leaves Node's text out if an operand contains that secret", async () => {
    const error = await errorOf(
      `${USER} const join = (who) => Object.values(who).join(); nodeAssert.equal(join(user), "");`,
      options,
    );
    expect(error.message).to.include('"2,[redacted]"').and.not.include("hunter2");
  });
});
