import { transform } from "assertsite/transform";
import { expect } from "chai";

const adopt = ["node:assert", { module: "./checks.js", reexports: "assertsite" }];
const warningsOf = (code, mode = "release") => transform(code, { filename: "a.ts", adopt, mode })?.warnings ?? [];

describe("an import() that is not awaited", () => {
  for (const code of [
    'import("assertsite").then(({ assert }) => { assert(x); });',
    'import("./checks.js").then(({ assert: check }) => check(x));',
    'import("node:assert").then(({ default: assert }) => assert(x));',
    'import("node:assert").then(function (m) { m.strict.equal(x, 1); });',
    'await (import("assertsite") as any).then((m) => { const { assert } = m; assert(x); });',
    'import("assertsite").then(({ listeners, ...rest }) => rest.assert(x));',
    'import("node:assert").then((m) => { var { default: a } = m; var { default: a } = a; a(x); });',
    'import("assertsite").then(run);',
    'const [{ assert }] = await Promise.all([import("assertsite")]); assert(x);',
  ]) {
    it(`gets a warning in a release build: ${code}`, () => {
      expect(warningsOf(code)).to.have.length(1);
      expect(JSON.stringify(warningsOf(code))).to.include("are not transformed. Use a static import.");
      expect(warningsOf(code, "debug")).to.deep.equal([]);
    });
  }

  for (const code of [
    'import("assertsite").then(({ listeners }) => listeners.add(log));',
    'import("./checks.js").then((m) => { const { listeners } = m; m.format(listeners); });',
    'import("node:assert").then(({ throws }) => throws(run));',
    'import("assertsite").then(() => start());',
    'import("./checks.js"); void import("assertsite");',
    'import("other").then(({ assert }) => assert(x));',
    'type Checks = typeof import("assertsite");',
    'const { assert } = await import("assertsite"); assert(x);',
  ]) {
    it(`gets no warning: ${code}`, () => expect(warningsOf(code)).to.deep.equal([]));
  }
});
