// How a release build sorts arguments into harmless, work and unknown, and what it says about them.
import { transform } from "assertsite/transform";
import { expect } from "chai";
import * as cases from "./effects/cases.js";
import { withBabel } from "./support/hosts.js";

const HEAD = `import nodeAssert from "node:assert"; import { assert, verify } from "assertsite"; import lib from "lib";
let n = 0, list = [], state = {}, text = "";
`;

const release = (code, options) =>
  transform(HEAD + code, { filename: "a.ts", mode: "release", adopt: ["node:assert"], ...options });
const messages = (code, options) => release(code, options).warnings.map(({ message }) => message);

function kindIn(warnings) {
  if (warnings.length === 0) return "harmless";
  return warnings.some((message) => message.includes("still evaluates")) ? "work" : "unknown";
}

describe("effects", () => {
  for (const [kind, lines] of Object.entries(cases)) {
    describe(kind, () => {
      for (const line of lines.trim().split("\n")) {
        it(line, () => {
          const [before, condition] = line.split("=>>");
          const check = () => `assert((${condition}) !== "mark")`;
          const code = before.includes("ASSERT") ? before.replace("ASSERT", check) : `${before};\n${check()}`;
          const told = messages(code);
          expect(kindIn(told), told.join("\n")).to.equal(kind);
          expect(release(code).code.includes('"mark"')).to.equal(kind === "work");
          // Babel's own tree has no nodes for parentheses.
          const { warnings } = withBabel(HEAD + code, "a.ts", { mode: "release" });
          expect(warnings.map((text) => text.replace(/^\S+ /, ""))).to.deep.equal(told);
        });
      }
    });
  }
});
