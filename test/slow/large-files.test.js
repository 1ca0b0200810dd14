// The side-effect analysis follows very long chains of calls without running out of stack or giving up.
import { transform } from "assertsite/transform";
import { expect } from "chai";
import { large } from "../effects/large.js";

const HEAD = `import nodeAssert from "node:assert"; import { assert, verify, DEBUG } from "assertsite"; import lib from "lib";
let n = 0, list = [], state = {}, text = "";
`;

describe("a side effect in a large file", () => {
  for (const [name, write] of Object.entries(large)) {
    it(`is found at the end of ${name}, 10,000 long`, () => {
      const { warnings } = transform(HEAD + write(10_000), {
        filename: "a.ts",
        mode: "release",
        adopt: ["node:assert"],
      });
      expect(warnings.map(({ message }) => message).join("\n")).to.include("still evaluates");
    });
  }
});
