import { transform } from "assertsite/transform";
import { expect } from "chai";
import { withBabel } from "./support/integrations.js";

const HEAD = `import ok from "node:assert"; import { assert, verify, invariant } from "assertsite"; import lib from "lib";
function isOpen() {} const isShut = () => {}; async function admits() {} let hook; hook = isOpen;
`;
const adopt = ["node:assert", { module: "lib", names: ["assert", "shape", "ensure"] }];

const MISTAKES = {
  "it is a string": [
    'assert("ready", n > 0)',
    "ok(`bad ${n}`)",
    'invariant("bad " + n)',
    'assert(n === "a" || "b")',
    'lib.assert("m")',
  ],
  "it is an array": ["assert([n > 0, 'm'])", "ok.ok([] as unknown)"],
  "it is an object": ["verify({ n })"],
  "it is a function": [
    "assert(isOpen)",
    'lib.assert(isShut, "m")',
    "assert(() => n > 0)",
    "class A { isOk() {} m() { assert(this.isOk) } }",
  ],
  "it returns a promise": [
    "assert(admits(n))",
    "ok(n > 0 && admits(n))",
    "class A { async isOk() {} m() { assert(this.isOk()) } }",
  ],
  "its async callback returns a promise": ["assert(list.every(async (x) => x))", "assert(list.some(admits))"],
};

const INTENTIONAL = [
  'assert(n && "a note")',
  'assert(!"unreachable")',
  "assert(`${n}`)",
  "assert(true)",
  "assert(hook)",
  "assert(isOpen && isOpen())",
  "assert(await admits(n))",
  "assert(lib.isOpen)",
  "function f(isOpen) { assert(isOpen) }",
  "class A { get isOk() {} m() { assert(this.isOk) } }",
  "class A { isOk() {} m() { this.isOk = null; assert(this.isOk) } }",
  'ok.equal("a", n)',
  'lib.assert("message first", n > 0)',
  "lib.shape({ n })",
  'lib.ensure("m", n)',
];

describe("a check that cannot fail", () => {
  function warningsFor(code, mode) {
    const options = { mode, adopt, effects: "drop" };
    const messages =
      transform(HEAD + code, { filename: "a.ts", ...options })?.warnings.map(({ message }) => message) ?? [];
    expect(withBabel(HEAD + code, "a.ts", options).warnings).to.have.length(messages.length);
    return messages;
  }

  for (const mode of ["debug", "release"]) {
    it(`gets a warning in a ${mode} build`, () => {
      for (const [what, calls] of Object.entries(MISTAKES)) {
        for (const call of calls)
          expect(warningsFor(call, mode).join("\n"), call).to.match(
            new RegExp(`(^This check cannot fail on .*|adds nothing to this check), because ${what}.*$`),
          );
      }
    });

    it(`gets no warning when it is intentional, in a ${mode} build`, () => {
      for (const call of INTENTIONAL) expect(warningsFor(call, mode), call).to.deep.equal([]);
    });
  }
});
