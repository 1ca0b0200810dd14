// Programs in which two features meet. Each one is compiled by every main integration, and run.
import { transform } from "assertsite/transform";
import { expect } from "chai";
import { execute } from "./support/execute.js";
import { mainIntegrations, withBabel, withTypeScript } from "./support/integrations.js";
import { Project } from "./support/project.js";

const MODES = {
  debug: { mode: "debug" },
  release: { mode: "release" },
  observed: { mode: "release", observe: true },
};

const HELPERS = `
export const debugAssert = (test) => { if (!test()) throw new Error("failed"); };
export const assertEach = (items, test) => { if (!items.every(test)) throw new Error("failed"); };
export const check = (ok, message) => { if (!ok) throw new Error(message()); };
export const Rules = { label: "rule", ensure(ok) { if (!this.label || !ok) throw new Error(this.label); } };`;

describe("where two features meet", () => {
  const project = new Project({ "helpers.mjs": HELPERS });
  const names = ["debugAssert", "assertEach", "check", "Rules.ensure"];
  const adopt = ["node:assert", "x!", { module: "./helpers.mjs", names }];
  const optionsFor = (mode) => ({ ...MODES[mode], adopt, root: project.root });

  /** Expects the program to print these lines under each main integration, in each of the modes. */
  async function expectPrints(name, source, lines, modes = Object.keys(MODES)) {
    const file = project.path(name);
    for (const [integration, compile] of Object.entries(mainIntegrations)) {
      for (const mode of modes) {
        const printed = await execute(await compile(source, file, optionsFor(mode)), file);
        expect(printed, `${integration}, ${mode}`).to.deep.equal(lines);
      }
    }
  }

  const release = (source, options) =>
    transform(source, { filename: project.path("a.ts"), ...optionsFor("release"), ...options });

  describe("a check in the decorator of an exported class", () => {
    const SPELLINGS = ["@tag export class A", "export @tag class A", "@tag export default class A"];
    for (const spelling of SPELLINGS) {
      it(`keeps the class in: ${spelling}`, async () => {
        const source = `const config = { path: "/users" };
          const tag = () => {}, route = (path) => () => print(path);
          ${spelling} { @route(config.path!) list() {} }
          print(A.name);`;
        const file = project.path("decorated.ts");
        for (const mode of Object.keys(MODES)) {
          const { code } = withBabel(source, file, optionsFor(mode), { parserOpts: { plugins: ["decorators"] } });
          expect(code).to.match(/export[^;]*class A/);
          expect(await execute(withTypeScript(code, file, null), file), mode).to.deep.equal(["/users", "A"]);
        }
      });
    }
  });

  describe("redaction", () => {
    it("skips no side effect", async () => {
      const source = `import { invariant, trace } from "assertsite";
        const calls = [], apiKey = undefined;
        const clearCookies = () => calls.push("clear"), refresh = () => calls.push("refresh");
        trace(\`cleared \${clearCookies()}\`);
        trace("key " + (apiKey ?? refresh()));
        thrownBy(() => invariant(false, \`cleared \${String(clearCookies())}\`));
        print(calls.join());`;
      await expectPrints("effects.js", source, ["clear,refresh,clear"]);
    });

    it("leaves alone a string that the program uses as data", async () => {
      const source = `import { invariant } from "assertsite";
        const apiKey = "k1", owners = new Map([["key:k1", "shop"]]);
        class Refused extends Error { constructor(key) { super("refused"); this.key = key; } }
        print(thrownBy(() => invariant(false, \`key of \${owners.get(\`key:\${apiKey}\`)}\`)).message.includes("of shop"));
        thrownBy(() => invariant(false, (globalThis.refusal = new Refused(\`key:\${apiKey}\`))));
        print(refusal.key);
        delete globalThis.refusal;`;
      await expectPrints("data.js", source, ["true", "key:k1"]);
    });

    it("hides a secret in each form of message", async () => {
      const messages = [
        "`refused ${user.password}`",
        '"refused " + user.password + "."',
        "() => `refused ${user.password.slice(0, 9)}`",
        "new TypeError(`refused ${user.name ? user.password : ''}`)",
        "`refused ${user.password!} `.trim()",
        '["refused", user.password].join(" ")',
        "`refused ${`${user.password}`}`",
      ];
      const source = `import { invariant } from "assertsite";
        const user = { name: "ann", password: "opensesame" };
        ${messages.map((message) => `print(/refused \\S{10}/.exec(thrownBy(() => invariant(false, ${message})).message)[0]);`).join("\n")}`;
      await expectPrints("forms.ts", source, Array(messages.length).fill("refused [redacted]"));
    });
  });

  describe("an observed check whose argument has a side effect", () => {
    it("reports a failure under each spelling of the callee", async () => {
      const source = `const assert = require("node:assert");
        const { observe } = require("assertsite");
        const queue = [1, 2, 3, 4];
        const observer = observe((error) => print(error.failure.site.line));
        assert?.equal(queue.shift(), 0);
        assert["equal"](queue.shift(), 0);
        require("node:assert").equal(queue.shift(), 0);
        assert.equal?.(queue.shift(), 4);
        observer.dispose();
        print(queue.length);`;
      await expectPrints("spellings.cjs", source, ["5", "6", "7", "0"], ["observed"]);
    });

    it("still calls a helper on its object", async () => {
      const source = `import { observe } from "assertsite";
        import { Rules } from "./helpers.mjs";
        const queue = [1, 0];
        const observer = observe((error) => print(error.failure.site.line));
        Rules["ensure"](queue.shift());
        Rules?.ensure(queue.shift());
        observer.dispose();`;
      await expectPrints("receiver.js", source, ["6"], ["observed"]);
    });
  });

  describe("a callee of this file whose name suggests that it is pure", () => {
    const PROGRAMS = {
      "a loop variable": "for (const isOk of [count]) assert(isOk());",
      "an array pattern": "const [isOk] = [count]; assert(isOk());",
      "a destructured parameter": "function run({ isOk }) { assert(isOk()); } run({ ['is' + 'Ok']: count });",
      "a callback's parameter": "[count].forEach((isOk) => { assert(isOk()); });",
      "a parameter, through call": "function run(isOk) { assert(isOk()); } run.call(null, count);",
      "a parameter, through a spread": "function run(isOk) { assert(isOk()); } run(...[count]);",
      "an entry of a table": "const table = [count], isOk = table[calls]; assert(isOk());",
      "a caught value": "try { throw count; } catch (isOk) { assert(isOk()); }",
      "a getter": "const gate = { get isOk() { return count; } }; assert(gate.isOk());",
      "a parameter property":
        "class Gate { constructor(private isOk = count) {} pass() { assert(this.isOk()); } } new Gate().pass();",
    };
    for (const [kind, code] of Object.entries(PROGRAMS)) {
      it(`is still called if it is ${kind}`, async () => {
        const source = `import assert from "node:assert"; let calls = 0; const count = () => ++calls; ${code} print(calls);`;
        await expectPrints("untraced.ts", source, ["1"]);
      });
    }

    it("is still called if it is a decorated method", () => {
      for (const receiver of ["new Gate()", "gate"]) {
        const { code, warnings } = release(`import assert from "node:assert";
          class Gate { @counted isOk() { return true; } }
          export const pass = (gate) => { assert(${receiver}.isOk()); };`);
        expect(code).to.include(`${receiver}.isOk()`);
        expect(warnings).to.have.length(1);
      }
    });

    it("is judged by its name if it comes from another file", () => {
      const imports = [
        'import { isOk } from "rules";',
        'import isOk = require("rules");',
        'const isOk = require("rules");',
        'const { isOk } = require("rules");',
        'const { isOk } = await import("rules");',
      ];
      for (const line of imports) {
        const { code, warnings } = release(`import assert from "node:assert"; ${line} assert(isOk(1));`);
        expect([code.includes("isOk(1)"), warnings], line).to.deep.equal([false, []]);
      }
    });
  });

  describe("a callback of an adopted helper", () => {
    const IMPORTS = 'import { debugAssert, assertEach, check } from "./helpers.mjs"; import { describe } from "text";';

    it("still runs if it has a side effect", async () => {
      const source = `import { debugAssert, assertEach } from "./helpers.mjs";
        import assert from "node:assert";
        const queue = [9, 1, 2, 3, 4], take = () => queue.pop();
        debugAssert(() => queue.pop() === 4);
        debugAssert(take);
        assertEach([2], (item) => queue.pop() === item);
        function isDrained() { debugAssert(take); return true; }
        assert(isDrained());
        debugAssert(...[take]);
        print(queue.length);`;
      await expectPrints("callbacks.js", source, ["0"]);
    });

    it("keeps the whole call, with a warning, if it cannot be analysed", () => {
      for (const call of ["debugAssert(() => describe(1))", "assertEach([1], (item) => describe(item))"]) {
        const { code, warnings } = release(`${IMPORTS} ${call};`);
        expect(code).to.include(call);
        expect(warnings.map(({ message }) => message).join()).to.include("keeps the whole call");
      }
    });

    it("is not assumed for a function that is only named, or tested for being set", () => {
      const warningsOf = (code) => release(`${IMPORTS} const queue = []; ${code}`).warnings.map(({ code }) => code);
      expect(warningsOf("function take() { check(take); queue.pop(); }")).to.deep.equal([]);
      expect(warningsOf("let next; next = (item) => queue.push(item); check(next);")).to.deep.equal([]);
      for (const code of [
        "let next; next = () => queue.pop(); check(next);",
        "const next = (item) => queue.push(item); check(next);",
        "let next; next = (item) => queue.push(item); assertEach([1], next);",
      ]) {
        expect(warningsOf(code), code).to.deep.equal(["side-effect"]);
      }
    });

    it("is removed if it is pure, or only builds a message", () => {
      const calls = [
        "debugAssert(() => n > 0)",
        "check(n, () => `left: ${queue.pop()}`)",
        "check(n, () => describe(n))",
      ];
      for (const call of calls) {
        const { code, warnings } = release(`${IMPORTS} let n, queue; ${call};`);
        expect([code.includes("=>"), warnings], call).to.deep.equal([false, []]);
      }
    });
  });

  describe("other ways to load node:assert", () => {
    const LOADERS = [
      'const assert = process.getBuiltinModule("node:assert");',
      'const assert = globalThis.process?.getBuiltinModule?.("assert");',
      'import { getBuiltinModule as load } from "node:process"; const assert = load("node:assert");',
      'import { createRequire } from "node:module"; const assert = createRequire(import.meta.url)("node:assert");',
    ];
    for (const loader of LOADERS) {
      it(`are followed: ${loader}`, async () => {
        const source = `${loader} export const size = 1; print(valuesOf(() => assert.ok(size > 1)));`;
        await expectPrints("loaded.js", source, ["size = 1"], ["debug"]);
        await expectPrints("loaded.js", source, ["passed"], ["release"]);
      });
    }

    it("get a warning where they cannot be followed", () => {
      const programs = [
        'import assert from "node:assert"; new assert.Assert().ok(1);',
        'import { Assert } from "node:assert/strict"; const checks = new Assert(); checks.ok(1);',
        'process.getBuiltinModule("node:assert").ok(1);',
      ];
      for (const source of programs) {
        const { code, warnings } = release(source);
        expect(code).to.equal(source);
        expect(warnings.map(({ message }) => message).join(), source).to.include("not transformed");
      }
    });

    it("give no warning about loading one of Node's modules inside a check", () => {
      const { code, warnings } = release(`import assert from "node:assert"; import { createRequire } from "node:module";
        const load = createRequire(import.meta.url);
        assert(load("node:path").basename(file) && process.getBuiltinModule("path").extname(file));`);
      expect([code.includes("basename"), warnings]).to.deep.equal([false, []]);
    });
  });

  it("checks an x! in the default of a React hook's parameter", async () => {
    const source = `export function useThing(model, size = model.size!) { return useMemo(size); }
      const useMemo = (value) => value;
      print(useThing({ size: 2 }), valuesOf(() => useThing({})));`;
    await expectPrints("hook.ts", source, ["2 model.size = undefined"], ["debug"]);
  });

  it("keeps a namespace whose only statement is a check", async () => {
    const source = `import { assert } from "assertsite";
      const size = 1;
      namespace Outer { export namespace Inner { assert(size > 0); } }
      print(typeof Outer.Inner);`;
    await expectPrints("namespace.ts", source, ["object"]);
  });

  it("keeps the name of a function or a class that is followed by a !", async () => {
    const source = "export const one = (() => 1)!, Two = (class {})!; print(one.name, Two.name);";
    const file = project.path("names.ts");
    for (const compile of Object.values(mainIntegrations)) {
      const untransformed = await execute(await compile(source, file, null), file);
      expect(await execute(await compile(source, file, optionsFor("debug")), file)).to.deep.equal(untransformed);
    }
  });
});
