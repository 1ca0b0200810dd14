// Each warning about source code has a stable code, and a range that an editor can underline.
import { transform } from "assertsite/transform";
import { expect } from "chai";

const IMPORT = 'import { assert } from "assertsite";\n';

function warningsOf(source, options) {
  const { warnings } = transform(source, { filename: "a.js", mode: "release", adopt: [], ...options });
  return warnings.map(
    ({ code, line, column, endLine, endColumn }) => `${code} ${line}:${column}-${endLine}:${endColumn}`,
  );
}

describe("the code and the range of a warning", () => {
  for (const [source, expected] of [
    ["assert(queue.shift());", "side-effect 2:1-2:22"],
    ["assert(total(rows) > 0);", "possible-side-effect 2:1-2:24"],
    ['assert("too small", size > 1);', "always-passes 2:1-2:30"],
    ["assert(isAllowed); // assertsite-keep", "misplaced-keep-comment 2:1-2:18"],
    ['import("assertsite").then((module) => module.assert(1));', "not-transformed 2:1-2:21"],
  ]) {
    it(`are ${expected} for ${source}`, () => {
      expect(warningsOf(IMPORT + source)).to.deep.equal([expected]);
    });
  }

  it("cover the first node:assert call that is removed by default", () => {
    const source = 'import assert from "node:assert";\nassert(a);\nassert(b);';
    expect(warningsOf(source, { adopt: undefined })).to.deep.equal(["default-adoption 2:1-2:10"]);
  });

  for (const lineEnd of ["\n", "\r\n"]) {
    it(`end on the last line of a call whose lines end in ${JSON.stringify(lineEnd)}`, () => {
      const source = `${IMPORT}  assert(\n    queue.shift(),\n  );`.replaceAll("\n", lineEnd);
      expect(warningsOf(source)).to.deep.equal(["side-effect 2:3-4:4"]);
    });
  }

  it("do not count a byte-order mark as a column", () => {
    const source = `${IMPORT.trim()} assert(n++);`;
    expect(warningsOf(source)).to.deep.equal(["side-effect 1:38-1:49"]);
    expect(warningsOf(`\uFEFF${source}`)).to.deep.equal(["side-effect 1:38-1:49"]);
  });

  it("count lines from the start of a component, and not of its script", () => {
    const source = `<template></template>\n<script>\n${IMPORT}assert(n++);\n</script>`;
    expect(warningsOf(source, { filename: "a.vue" })).to.deep.equal(["side-effect 4:1-4:12"]);
  });
});
