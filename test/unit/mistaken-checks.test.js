// The diagnostics about checks that do not do what their author meant, and the comment that silences a diagnostic.
import { transform } from "assertsite/transform";
import { expect } from "chai";
import { checkSource } from "../support/check.js";

const IMPORTS = `import { assert, verify, DEBUG } from "assertsite"; import nodeAssert from "node:assert"; import { snapshot, check } from "lib";\n`;
const adopt = ["node:assert", { module: "lib", names: ["check"], condition: 0 }];
const diagnosticsOf = (source, options) => checkSource(IMPORTS + source, { adopt, ...options });
const codesOf = (source, options) => diagnosticsOf(source, options).map(({ code }) => code);

/** Declares one test for each source, which expects these codes and no others. */
function expectCodes(codes, sources) {
  for (const source of sources) it(source, () => expect(codesOf(source)).to.deep.equal(codes));
}

describe("a mistaken condition", () => {
  describe("that cannot be false gets always-passes", () =>
    expectCodes(
      ["always-passes"],
      [
        "assert(rows.length >= 0);",
        "assert(0 <= order.rows.length);",
        "nodeAssert(isOpen || rows.length > -1);",
        "assert(rows.filter((row) => row.isOpen));",
        "check(Object.keys(table));",
        "assert(typeof size !== undefined);",
        'assert("array" != typeof rows);',
        "assert(typeof size);",
      ],
    ));

  describe("that can still fail gets suspicious-condition", () =>
    expectCodes(
      ["suspicious-condition"],
      [
        "assert(0 < size < 10);",
        "assert(isOpen && low <= size <= high);",
        "assert(isOpen && rows.length >= 0);",
        "assert(typeof size === undefined);",
        'assert(typeof rows === "array");',
        "nodeAssert(rows.length, 3);",
        "nodeAssert.ok(offset, -1);",
        "nodeAssert(rows, []);",
      ],
    ));

  describe("is not reported for", () =>
    expectCodes(
      [],
      [
        "assert(rows.length > 0 && rows.length >= 1);",
        "assert(rows?.length >= 0);",
        "assert(rows?.filter((row) => row.isOpen));",
        "class Span { shrink() { this.length--; } } assert(span.length >= 0);",
        "class Query { filter() { return null; } } assert(query.filter());",
        'assert(typeof size !== "undefined" && typeof size === kind);',
        "assert(low < size === size < high);",
        "assert(rows.length, 3); check(rows.length, 3);",
        'nodeAssert(rows.length, "3"); nodeAssert.equal(rows.length, 3);',
      ],
    ));
});

describe("assert-only-value", () => {
  describe("is reported for", () =>
    expectCodes(
      ["assert-only-value"],
      [
        "const before = structuredClone(state); state.run(); assert(before.total <= state.total);",
        "function f(rows) { const copy = [...rows]; assert(copy.length > 0, `${copy}`); if (DEBUG) print(copy); }",
        "const before = snapshot(state); state.run(); nodeAssert.deepEqual(before, state);",
      ],
    ));

  describe("is not reported for", () =>
    expectCodes(
      [],
      [
        "const removed = set.delete(key); state.run(); assert(removed);",
        "const result = snapshot(state); assert(result.ok);",
        "const result = await snapshot(state); state.run(); assert(result.ok);",
        "const size = rows.length, row = table.get(key); assert(size > 0 && row);",
        "const before = DEBUG ? structuredClone(state) : undefined; assert(before.total);",
        "const before = structuredClone(state); assert(before.total); print(before);",
        "export const before = structuredClone(state); assert(before.total);",
        "const before = structuredClone(state); verify(before.total);",
      ],
    ));

  const source = "const before = structuredClone(state);\nassert(before.total);";

  it("points at the declaration, and shows what to write", () => {
    const [{ line, column, endColumn, message }] = diagnosticsOf(source);
    expect([line, column, endColumn]).to.deep.equal([2, 1, 39]);
    expect(message).to.include("`DEBUG ? structuredClone(state) : undefined`");
  });

  it("is not reported if the check is observed, since that uses the value", () => {
    expect(codesOf(source, { observe: true })).to.deep.equal([]);
  });

  it("is not reported by a build", () => {
    expect(transform(IMPORTS + source, { filename: "a.ts", mode: "release", adopt }).warnings).to.deep.equal([]);
  });
});

describe("the ignore comment", () => {
  describe("silences", () =>
    expectCodes(
      [],
      [
        "// assertsite-ignore side-effect\nassert(queue.shift());",
        "// assertsite-ignore always-passes -- side-effect is not meant\n// eslint-disable-next-line\nassert([]);",
        "/* assertsite-ignore side-effect, always-passes */ assert([queue.shift()]);",
        "/* assertsite-ignore assert-only-value */ const copy = [...rows]; assert(copy.length);",
      ],
    ));

  describe("does not silence", () =>
    expectCodes(
      ["side-effect"],
      [
        "// assertsite-ignore always-passes -- side-effect\nassert(queue.shift());",
        "// assertsite-ignore side-effect\n\nassert(queue.shift());",
        "/* assertsite-ignore side-effect */ assert(queue.shift()); assert(queue.pop());",
        "// assertsite-ignore\nassert(queue.shift());",
      ],
    ));

  it("leaves the warning on a later call that has the same cause", () => {
    const source = "// assertsite-ignore possible-side-effect\nassert(snapshot(1));\nassert(snapshot(2));";
    expect(diagnosticsOf(source).map(({ line }) => line)).to.deep.equal([4]);
  });

  it('does not change the emitted code, and also applies under effects: "error"', () => {
    const build = (comment, options) =>
      transform(`${IMPORTS}// ${comment}\nassert(queue.shift());`, {
        filename: "a.ts",
        mode: "release",
        adopt,
        ...options,
      });
    const silenced = build("assertsite-ignore side-effect", { effects: "error" });
    expect(silenced.warnings).to.deep.equal([]);
    expect(silenced.code.replace("assertsite-ignore side-effect", "note")).to.equal(build("note").code);
  });
});
