// How a release build classifies the arguments of a check (pure, side effect or unknown), and the warnings that it gives.
import { transform } from "assertsite/transform";
import { expect } from "chai";
import * as cases from "../effects/cases.js";
import { withBabel } from "../support/integrations.js";

const HEAD = `import nodeAssert from "node:assert"; import { assert, verify, DEBUG } from "assertsite"; import lib from "lib";
let n = 0, list = [], state = {}, text = "";
`;

const release = (code, options) =>
  transform(HEAD + code, { filename: "a.ts", mode: "release", adopt: ["node:assert"], ...options });
const messages = (code, options) => release(code, options).warnings.map(({ message }) => message);

const CASES = { pure: cases.pure, "side effect": cases.sideEffect, unknown: cases.unknown };

function classificationIn(warnings) {
  if (warnings.length === 0) return "pure";
  return warnings.some(({ code }) => code === "side-effect") ? "side effect" : "unknown";
}

describe("the side-effect analysis", () => {
  for (const [kind, lines] of Object.entries(CASES)) {
    describe(`classifies as ${kind}:`, () => {
      for (const line of lines.trim().split("\n")) {
        it(line, () => {
          const [before, condition] = line.split("=>>");
          const check = () => `assert((${condition}) !== "mark")`;
          const code = before.includes("ASSERT") ? before.replace("ASSERT", check) : `${before};\n${check()}`;
          const { warnings, code: output } = release(code);
          const printed = warnings.map((warning) => `${warning.message} [${warning.code}]`);
          expect(classificationIn(warnings), printed.join("\n")).to.equal(kind);
          expect(output.includes('"mark"')).to.equal(kind === "side effect");
          // The Babel plugin must agree, although its tree has no nodes for parentheses.
          const babel = withBabel(HEAD + code, "a.ts", { mode: "release" });
          expect(babel.warnings.map((text) => text.replace(/^\S+ /, ""))).to.deep.equal(printed);
        });
      }
    });
  }

  describe("warnings", () => {
    const body = (code, options) => release(code, options).code.split("\n").slice(2).join("\n");

    it("say what was kept, why, and how to fix it", () => {
      expect(messages("function isReady() {\n  return ++n;\n}\nassert(isReady());")).to.deep.equal([
        "`isReady()` seems to have a side effect, because of `++n` on line 4. The release build still evaluates it, " +
          "without the check. If a failure must stop the program, put // assertsite-keep on the line before the " +
          "assert, or write invariant(…). If the code must run whatever its result is, write verify(…). " +
          'If it does not need to run, add "isReady" to the "pure" option, or put /* @__PURE__ */ before the assert.',
      ]);
    });

    it("are given once for each call, and name every unknown function in it", () => {
      for (const check of ["assert", "nodeAssert"]) {
        const awaited = messages(`${check}(await lib.admit(n));`);
        expect(awaited).to.have.length(1);
        expect(awaited[0]).to.match(/must stop the program.*invariant.*verify.*add "lib.admit" to/);
        expect(messages(`${check}(await lib.admit(n));`, { pure: ["lib.admit"] })).to.deep.equal([]);
      }
      const [only, ...others] = messages("nodeAssert.equal(lib.a() + lib.b(), list.pop());");
      expect(only).to.match(/^`list.pop\(\)` seems to have a side effect.*add "lib.a" and "lib.b" to/);
      expect(others).to.deep.equal([]);
    });

    it("cover every argument of a helper whose message may come first", () => {
      const adopt = ["node:assert", { module: "lib", names: ["ensure", "ensureEqual"] }];
      for (const first of ['"must be new"', "`${n} must be new`", '"no " + n', "WHY"]) {
        for (const call of [`lib.ensure(${first}, enrol(1))`, `lib.ensureEqual(${first}, 1, enrol(1))`]) {
          const code = `const WHY = "must be new"; ${call};`;
          expect(messages(code, { adopt }), call).to.have.length(1);
          expect(body(code, { adopt }), call).to.include("enrol(1)");
        }
      }
      expect(messages('lib.ensure(n, format(1)); nodeAssert.equal("a", text, format(1));', { adopt })).to.deep.equal(
        [],
      );
      expect(body('lib.ensure("not reached", false);', { adopt })).to.include("lib.ensure");
    });

    it("are given once for each unknown function, separately for kept and dropped calls", () => {
      const code = "assert(lib.a(1)); assert(lib.a(2) && lib.b()); assert(lib.a(3)); nodeAssert(lib.a(4));";
      const [first, second, third, ...others] = messages(code);
      expect(first).to.match(/^`lib.a\(1\)` may have a side effect.* drops it \(and likewise in 2 more asserts/);
      expect(second).to.match(/^`lib.b\(\)` may have a side effect.* drops it\./);
      expect(third).to.match(/^`lib.a\(4\)` may have a side effect.* still evaluates it/);
      expect(others).to.deep.equal([]);
      expect(body(code).match(/lib\.\w\(\d?\)/g)).to.deep.equal(["lib.a(4)"]);
    });

    it("suggest an entry for the `pure` option that ends the warning", () => {
      const callees = ["lib.a(1)", "lib?.a.b()", "(0, lib.a)()", "new lib.A()", "list[0].a()", "this.a()", "lib.a``"];
      for (const call of [...callees, "list.every(lib.a)", "list.some((x) => lib.a(x))", "lib.a.call(1)", "f()"]) {
        const code = `function f() { n++ } nodeAssert(${call});`;
        const [, name] = /add "(.*)" to the "pure" option/.exec(messages(code)[0]);
        expect(messages(code, { pure: [name] }), call).to.deep.equal([]);
        expect(body(code, { pure: [name] })).not.to.include("void");
      }
    });

    it("remain for functions that `pure` does not list, and for side effects in the arguments of those it does", () => {
      const pure = ["lib.geo.*", "check"];
      const quiet = "assert(lib.geo.area(1) && lib.geo.flat.set() && check());";
      expect(messages(quiet, { pure })).to.deep.equal([]);
      for (const call of ["lib.geometry()", "lib.check()", "checks()", "check(n++)", "check(() => n++)"]) {
        expect(messages(`assert(${call})`, { pure }), call).to.have.length(1);
      }
    });

    it("are not given for an unknown call in a message, or for code inside `verify`", () => {
      const code = "nodeAssert(n, lib.format(n)); assert(n, n++); assert(verify(lib.stir()) > 0);";
      expect(messages(code)).to.deep.equal([]);
      expect(body(code))
        .to.include("lib.stir()")
        .and.not.match(/format|n\+\+/);
      expect(messages("nodeAssert(n, list.pop())")).to.have.length(1);
    });

    it('become errors with effects: "error", but only for known side effects', () => {
      expect(messages("nodeAssert(lib.stir()); assert(await state)", { effects: "error" })).to.have.length(2);
      const code = "const isOk = () => n++; assert(lib.stir()); assert(isOk())";
      expect(() => release(code, { effects: "error" })).to.throw(/^assertsite: a.ts:3:45: `isOk\(\)`.* forbids/);
    });

    it('are not given with effects: "drop", which removes side effects and unknown calls', () => {
      const code = "nodeAssert(lib.stir()); assert(n++)";
      expect(messages(code, { effects: "drop" })).to.deep.equal([]);
      expect(body(code, { effects: "drop" })).not.to.match(/stir|n\+\+/);
    });
  });
});
