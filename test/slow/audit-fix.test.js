// The edits that `audit --fix` makes. To save running any tests, a site counts as needed here if its message is "throw"
// or "work".
import fs from "node:fs";
import { expect } from "chai";
import { Project } from "../support/project.js";
import { internals } from "../support/internals.js";

const { fixSources, auditFile, loadSettings, readText, inputsOf } = await internals(
  "cli/audit/fix.ts",
  "core/queries/audit.ts",
  "config/index.ts",
  "config/read-text.ts",
  "text/transform.ts",
);

const project = new Project();
const adopt = ["node:assert", { module: "./barrel.js", reexports: "assertsite" }];
const settings = loadSettings({ adopt }, { root: project.root });

function fixOnce(path, since) {
  const sites = inputsOf(path, readText(path)).flatMap((input) => auditFile(input, settings).sites);
  // A release build evaluates the argument of `verify`, so that call needs no further fix.
  const needOf = ({ isRemoved, listed: { kind, message } }) =>
    isRemoved && (message === "throw" || (message === "work" && kind !== "verify")) ? message : undefined;
  const judged = sites.map((site) => ({ ...site, need: needOf(site) }));
  return [...fixSources([{ path, settings, sites }], judged, since).values()];
}

/** Returns the fixed content. It also checks that a second fix finds nothing more to change. */
function fixed(content, name = "a.js") {
  const path = project.write({ [name]: content }).path(name);
  const left = fixOnce(path, Infinity).filter(({ isFixed }) => !isFixed);
  const bytes = fs.readFileSync(path);
  expect(fixOnce(path, Infinity)).to.deep.equal(left);
  expect(fs.readFileSync(path)).to.deep.equal(bytes);
  return typeof content === "string" ? bytes.toString() : bytes;
}

const NODE = 'import assert from "node:assert";';
const own = (names) => `import { ${names} } from "assertsite";`;

describe("audit --fix", () => {
  const CASES = {
    "puts the keep comment on a line of its own, with the call's indentation and line ending": [
      `${NODE}\r\nif (a)\r\n\tassert.ok(\r\n\t\tb, "throw");\r\nassert(c);`,
      `${NODE}\r\nif (a)\r\n\t// assertsite-keep\r\n\tassert.ok(\r\n\t\tb, "throw");\r\nassert(c);`,
    ],
    "keeps only one of two calls on a line": [
      `${NODE}\nassert(a, "work"); assert(b);\nf(() => assert(c, "throw"));`,
      `${NODE}\n/* assertsite-keep */ assert(a, "work"); assert(b);\nf(() => /* assertsite-keep */ assert(c, "throw"));`,
    ],
    "does not separate a line from a directive comment above it": [
      `${NODE}\n// @ts-expect-error\nassert(a, "throw");`,
      `${NODE}\n// @ts-expect-error\n/* assertsite-keep */ assert(a, "throw");`,
    ],
    "replaces an import that has lost its last use": [
      `${own("assert")} assert(a, "throw"); assert(b, "work");`,
      `${own("invariant, verify")} invariant(a, "throw"); verify(b, "work");`,
    ],
    "follows the layout of the import that it adds to": [
      'import {\r\n  assert,\r\n} from "assertsite";\r\nassert(a, "throw"); assert(b);',
      'import {\r\n  assert,\r\n  invariant,\r\n} from "assertsite";\r\ninvariant(a, "throw"); assert(b);',
    ],
    "reuses a function that is already imported": [
      `${own("assert, invariant as must")} assert(a, "throw");`,
      `${own("invariant as must")} must(a, "throw");`,
    ],
    "avoids a name that is taken": [
      `const { assert: ok } = require("assertsite"); (invariant) => { ok(a, "throw"); };`,
      `const { invariant: invariant2 } = require("assertsite"); (invariant) => { invariant2(a, "throw"); };`,
    ],
    "changes a call on the namespace": [
      'import * as as from "assertsite"; as.assert(a, "work");',
      'import * as as from "assertsite"; as.verify(a, "work");',
    ],
    "does not assume that a barrel file also exports invariant": [
      'import { assert } from "./barrel.js"; assert(a, "throw");',
      'import { assert } from "./barrel.js"; /* assertsite-keep */ assert(a, "throw");',
    ],
    "uses the keep comment where verify would change the value of the expression": [
      `${own("assert, fail")} f(() => assert(a, "work")); fail("throw");`,
      `${own("assert, fail")} f(() => /* assertsite-keep */ assert(a, "work")); /* assertsite-keep */ fail("throw");`,
    ],
    "changes a verify only if its value is not used": [
      `${own("verify")} verify(a, "throw"); b = verify(c, "throw");`,
      `${own("verify, invariant")} invariant(a, "throw"); b = verify(c, "throw");`,
    ],
    "imports a function once when several calls change to it": [
      `${own("assert, verify")} assert(a, "throw"); verify(b, "throw"); assert(c, "work");`,
      `${own("invariant, verify")} invariant(a, "throw"); invariant(b, "throw"); verify(c, "work");`,
    ],
  };
  for (const [title, [before, after]] of Object.entries(CASES)) it(title, () => expect(fixed(before)).to.equal(after));

  for (const [use, name] of [
    ["type Check = typeof assert;", "a.ts"],
    ["let all: Parameters<typeof assert>;", "a.ts"],
    ["interface Tools { check: typeof assert.call }", "a.ts"],
    ["/** @type {typeof assert} */ let check;", "a.js"],
  ]) {
    it(`keeps the import for ${use}`, () => {
      expect(fixed(`${own("assert")} ${use} assert(a, "throw");`, name)).to.equal(
        `${own("assert, invariant")} ${use} invariant(a, "throw");`,
      );
    });
  }

  it("does not keep an import for a word in a comment, a string or a key", () => {
    const rest = '// assert\nf("assert", `assert`, { assert: 1 }, a.assert, asserted);';
    expect(fixed(`${own("assert")} assert(a, "throw"); ${rest}`)).to.equal(
      `${own("invariant")} invariant(a, "throw"); ${rest}`,
    );
  });

  it("edits the scripts of a component", () => {
    const vue = (name) => `<template>é</template>\n<script setup>\n${own(name)}\n${name}(a, "throw");\n</script>\n`;
    expect(fixed(vue("assert"), "a.vue")).to.equal(vue("invariant"));
  });

  const ENCODINGS = {
    "UTF-8 with a byte order mark": (text) => Buffer.from(`\uFEFF${text}`),
    "UTF-16 LE": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
    "UTF-16 BE": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
    "Latin-1": (text) => Buffer.from(text, "latin1"),
  };
  for (const [title, encode] of Object.entries(ENCODINGS)) {
    it(`preserves the bytes of a file in ${title}`, () => {
      const text = (name, comment) =>
        `${own(name)} import ok from "assert";\r// é° ÿ\r"ñ"; ${name}(a, "throw");\r  ${comment}ok("ü", "throw"); // ß`;
      expect(fixed(encode(text("assert", "")))).to.deep.equal(encode(text("invariant", "// assertsite-keep\r  ")));
    });
  }

  it("does not edit a file that was written during the audit", () => {
    const source = `${NODE} assert(a, "throw");`;
    const [remedy] = fixOnce(project.write({ "built.js": source }).path("built.js"), Date.now() - 60_000);
    expect([remedy.isFixed, project.read("built.js")]).to.deep.equal([false, source]);
  });
});
