// The Node hook's inline source maps leave out what a stack trace does not need. These tests check that a stack trace
// loses nothing by that, and that a debugger still gets the whole map.
import { expect } from "chai";
import { Project } from "./support/project.js";

const THROWING_STATEMENTS = [
  "nothing.a",
  "object.a.b.c",
  "object . a\n  . b",
  "object['a'] ['b']",
  "object.a.b = 1",
  "object.a.b++",
  "object.a()",
  "(0, object.a) ()",
  "object?.a()",
  "(() => fail)()()",
  "new  object.a()",
  "fail`text`",
  "`${ symbol }`",
  "1 + symbol",
  "- symbol",
  "'a' in nothing",
  "object instanceof nothing",
  "[... nothing]",
  "fail(... nothing)",
  "const { a } = nothing",
  "const [ a ] = nothing",
  "for (const a of nothing);",
  "(function ({ a }) {})()",
  "class A extends symbol {}",
  "new (class { a = fail(); })",
  "new (class extends Object { constructor() { } })",
  "new (class { #a; constructor() { object.#a; } })",
  "[1].map((a) => { return fail(a); })",
  "throw new Error()",
  "missing",
];

describe("the source maps of assertsite/register", () => {
  it("give a stack trace the same lines and columns as without the hook", async () => {
    // The assert before each statement shifts the columns of the transformed text.
    const cases = THROWING_STATEMENTS.map(
      (statement) => `try { assert(object); ${statement}; } catch (error) { report(error); }`,
    );
    const project = new Project({
      "main.cjs": `const { assert } = require("assertsite");
        const object = {}, nothing = undefined, symbol = Symbol();
        function fail() { throw new Error(); }
        const report = ({ stack }) => console.log(stack.match(/main\\.cjs:\\d+:\\d+/g).join(" "));
        ${cases.join("\n")}`,
    });
    const linesOf = async (flags) => {
      const { stdout } = await project.succeed(process.execPath, [...flags, "main.cjs"]);
      return stdout.trimEnd().split("\n");
    };
    const expected = await linesOf([]);
    expect(expected).to.have.length(THROWING_STATEMENTS.length);
    expect(await linesOf(["--import", "assertsite/register"])).to.deep.equal(expected);
  });

  it("include the source, and a mapping for every token, only for a debugger", async () => {
    const project = new Project({
      "main.cjs": `require("assertsite").assert(true);
        console.log(JSON.stringify(require("node:module").findSourceMap(__filename).payload));`,
    });
    const mapWith = async (flags) => {
      const args = [...flags, "--import", "assertsite/register", "main.cjs"];
      return JSON.parse((await project.succeed(process.execPath, args)).stdout);
    };
    // This flag prepares for a debugger without opening a port.
    const [plain, inspected] = [await mapWith([]), await mapWith(["--inspect-port=0"])];
    expect(plain.sourcesContent).to.equal(undefined);
    expect(inspected.sourcesContent).to.deep.equal([project.read("main.cjs")]);
    expect(inspected.mappings.length).to.be.above(plain.mappings.length);
  });
});
