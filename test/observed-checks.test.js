// The code that an observed build emits: its quick tests, its promises, and the checks that it cannot observe.
import { transform } from "assertsite/transform";
import { expect } from "chai";
import ts from "typescript";
import { createTransformer } from "assertsite/ts-transformer";
import { execute } from "./support/execute.js";
import { integrations, sitesIn } from "./support/integrations.js";
import { Project } from "./support/project.js";

const LIBRARY = `
exports.isKnown = async () => { throw new RangeError("offline"); };
exports.assertConsistent = exports.isKnown;
exports.describe = () => { throw new Error("describe was called"); };
exports.assert = exports.ensure = (condition) => { if (!condition) throw new Error("failed"); };`;

describe("an observed check", () => {
  const project = new Project({ "library.cjs": LIBRARY });
  const options = {
    mode: "release",
    observe: true,
    root: project.root,
    adopt: ["node:assert", "console.assert", "x!", { module: "./library.cjs", names: ["assert*", "ensure"] }],
  };

  /** Runs `body` with a listener that prints each failure, and expects these lines from every integration. */
  async function expectPrints(body, lines) {
    const source = `import { assert, listeners, observe, verify } from "assertsite";
      import nodeAssert from "node:assert";
      import library from "./library.cjs";
      const show = ({ expression, value }) => expression + " = " + (value instanceof Error ? value.name : value);
      const listener = listeners.add({
        fail: ({ site, message, values }) => print([site.expression, message, ...values.map(show)].filter(Boolean).join("; ")),
      });
      const observer = observe(() => {});
      ${body}
      export const done = new Promise((resolve) => setTimeout(resolve)).then(() => {
        observer.dispose();
        listener.dispose();
      });`;
    const file = project.path("program.ts");
    for (const [name, compile] of Object.entries(integrations)) {
      if (name.endsWith("covered")) continue;
      expect(await execute(await compile(source, file, options), file), name).to.deep.equal(lines);
    }
  }

  describe("in a group of adjacent checks", () => {
    it("reports each check that fails, and carries on after one that throws", () =>
      expectPrints(
        `class Grid {
          size = 2;
          cell(row, options) {
            assert(row >= 0);
            assert(options.depth < row, "too deep");
            assert(row < this.size, \`row \${row}\`);
            return "done";
          }
        }
        print(new Grid().cell(1, { depth: 0 }), new Grid().cell(5, null));`,
        [
          "options.depth < row; too deep; (thrown) = TypeError",
          "row < this.size; row 5; row = 5; this.size = 2",
          "done done",
        ],
      ));

    it("reports a failure without values if the condition passes the second time", () =>
      expectPrints(
        `let reads = 0;
        const clock = { get isLate() { return reads++ > 0; } };
        (function (size) { assert(size > 0); assert(clock.isLate, "early"); assert(size < 9); })(1);`,
        ["clock.isLate; early"],
      ));

    it("gives every copied operator its meaning", () => {
      const conditions = [
        "-a - -b === 1 && +text === 7 && ~a === -2",
        "(a + b) * b % 4 === 2 && b / a == text.length + 1 && a != b",
        "(a << 3 | b) === 10 && (b & 3 ^ 1) === 3 && -8 >> a === -4 && -1 >>> 31 === 1",
        'typeof missing === "undefined" && void a === undefined && "length" in list && list instanceof Array',
        "Math.max(+(a < b), +(b > a + 1), a <= b ? 0 : 5) >= 1 && Array.of(a < b, b > a + 1)[0]",
        "(a > b || (a, list[a - 1]) === 4) && !(a > b ? true : null) && (list as any).includes(4)",
      ];
      const checks = (negation) => conditions.map((condition) => `nodeAssert(${negation}(${condition}));`).join("\n");
      return expectPrints(
        `listener.dispose();
        let failures = 0;
        const counter = listeners.add({ fail: () => void failures++ });
        function holds(a, b, text, list) { ${checks("")} }
        function fails(a, b, text, list) { ${checks("!")} }
        holds(1, 2, "7", [4]);
        print(failures);
        fails(1, 2, "7", [4]);
        print(failures);
        counter.dispose();`,
        ["0", `${conditions.length}`],
      );
    });

    it("can read a member of a const enum, which TypeScript inlines", async () => {
      project.write({
        "enum.ts": `import { assert, observe } from "assertsite";
          declare const print: (value: unknown) => void;
          const enum Kind { Leaf = 3 }
          const observer = observe(() => print("failed"));
          function visit(kind: number) { assert(kind === Kind.Leaf); }
          visit(3);
          print("passed");
          observer.dispose();`,
      });
      const file = project.path("enum.ts");
      const program = ts.createProgram([file], { target: ts.ScriptTarget.ES2022, noResolve: true, noLib: true });
      let code;
      program.emit(undefined, (_, text) => (code = text), undefined, false, { before: [createTransformer(options)] });
      expect(code).not.to.include("var Kind");
      expect(await execute({ code }, file)).to.deep.equal(["passed"]);
    });
  });

  it("reports the rejection of a promise from its condition or its helper", () =>
    expectPrints(
      `const ids = [1];
      assert(library.isKnown(1));
      (() => { assert(ids.length > 0 && !!library.isKnown(2)); })();
      assert(ids.every(library.isKnown));
      assert(ids.some((id) => library.isKnown(id)));
      void library.assertConsistent(ids);`,
      [
        "library.isKnown(1)",
        "ids.length > 0 && !!library.isKnown(2)",
        "ids.every(library.isKnown)",
        "ids.some((id) => library.isKnown(id))",
        "ids",
      ].map((expression) => `${expression}; (rejected) = RangeError`),
    ));

  it("does not start a lazy query by calling its then method", () =>
    expectPrints(
      `const query = { then() { print("started"); } }, getQuery = () => query;
      assert(getQuery());
      print("done");`,
      ["done"],
    ));

  it("does nothing in a function that is sent elsewhere as text", () =>
    expectPrints(
      `function remote(size) {
        console.assert(size > 5);
        size > 0 && console.assert(size?.width, "no width");
        return size.height! === undefined ? [size.height!].length : 0;
      }
      print(new Function("return " + remote)()(1));`,
      ["1"],
    ));

  it("is made without its message if only the message cannot be analysed", () =>
    expectPrints(
      `(function (size) {
        assert(size > 1, library.describe(size));
        nodeAssert.equal(size, 2, library.describe(size));
        library.assert(size > 3, library.describe(size));
        verify(size > 4, "small", library.describe(size));
      })(0);`,
      [
        "size > 1; size = 0",
        "nodeAssert.equal(size, 2, library.describe(size)); size = 0",
        "size > 3; size = 0",
        "size > 4; small; size = 0",
      ],
    ));

  const compile = (source, name = "a.js") => transform(source, { ...options, filename: project.path(name) });

  it("has its site string in the output only once", () => {
    const { code } = compile(`import { assert, verify } from "assertsite"; import nodeAssert from "node:assert";
      export function f(a) { assert(a.isOk()); nodeAssert.equal(a, 1); return verify(a); }`);
    expect(sitesIn([{ code }])).to.have.length(3);
  });

  describe("that cannot be observed", () => {
    const IMPORTS = 'import { assert, DEBUG, trace } from "assertsite"; import library from "./library.cjs";';
    const notObserved = (source) =>
      compile(source).warnings.flatMap(({ code, message }) => (code === "not-observed" ? message : []));

    const CASES = {
      "an unknown call": [`${IMPORTS} assert(library.total() > 0);`, /`library.total\(\) > 0` may have.*"pure"/],
      "an argument that may be a message": [`${IMPORTS} library.ensure(1, library.describe());`, /add "condition"/],
      "state under DEBUG": [`${IMPORTS} const seen = DEBUG ? [] : null; assert(seen.length);`, /only under DEBUG/],
      "an await": [`${IMPORTS} assert(await ready);`, /would make the function wait/],
      "a spread": [`${IMPORTS} assert(...pair);`, /Write the arguments out/],
      "its own require": ['function f(a) { require("node:assert")(a); }', /top of the file/],
      "a classic script": ["console.assert(ready);", /classic script/],
    };
    for (const [cause, [source, message]] of Object.entries(CASES)) {
      it(`gets a warning for ${cause}`, () => {
        expect(notObserved(source)).to.have.length(1);
        expect(notObserved(source)[0]).to.match(message);
      });
    }

    it("gets no warning if it is a trace, or under if (DEBUG)", () => {
      expect(notObserved(`${IMPORTS} trace(library.describe()); if (DEBUG) assert(library.total());`)).to.deep.equal(
        [],
      );
    });
  });
});
