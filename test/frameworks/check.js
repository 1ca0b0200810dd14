// A program whose one assert fails, and what each kind of build must make of it.
import { expect } from "chai";

export const PROGRAM = {
  "src/check.ts": `import { assert } from "assertsite";
interface Unused {
  n: number;
}
export function check(n: number): never {
  assert(n > 1, "too small");
  throw new Error("went on");
}`,
  "src/main.ts":
    'import { check } from "./check";\n// Stored, so that no minifier inlines it.\nObject.assign(globalThis, { check });\ncheck(1);',
};

/** `output` is that of a run which follows source maps. */
export function expectRun(kind, output) {
  const isRelease = kind === "release";
  expect(output).to.match(
    isRelease ? /rror: went on/ : /too small\n\s+src\/check\.ts:6:3 in check\n\s+n > 1\n\s+n = 1/,
  );
  expect(/^ +at .*src\/check\.ts:(\d+):/m.exec(output)?.[1], output).to.equal(isRelease ? "7" : "6");
}

export function expectBundle(kind, code) {
  expect(code).to.include("went on");
  if (kind === "release") expect(code).not.to.match(/too small|assertsite|AssertionError/);
}

/** A recipe's files with assertsite's plugin left out, as a tool that ignores it would have them. */
export function withoutPlugin(files) {
  const without = (code) =>
    code.replace(/assertsite\(.*?\),? ?|"assertsite\/babel-plugin",? ?/g, "").replace("withAssertsite(", "(");
  const result = Object.fromEntries(Object.entries(files).map(([name, code]) => [name, without(code)]));
  expect(result).not.to.deep.equal(files);
  return result;
}
