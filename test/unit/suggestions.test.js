// The edits that an editor offers for a warning. Each must give a program that parses and has no warning.
import { expect } from "chai";
import { internals } from "../support/internals.js";
import { repository } from "../support/project.js";

const { checkFile, inputsOf, loadSettings } = await internals(
  "core/queries/check.ts",
  "text/transform.ts",
  "config/index.ts",
);

const adopt = ["node:assert", "console.assert", "x!", { module: "checks", names: ["ensure"] }];
const settings = loadSettings({ adopt }, { root: repository });

/** Throws if the text cannot be parsed. */
const warningsOf = (path, text) => inputsOf(path, text).flatMap((input) => checkFile(input, settings));

const applyEdits = (text, edits) =>
  edits
    .toSorted((a, b) => b.start - a.start)
    .reduce((result, edit) => result.slice(0, edit.start) + edit.text + result.slice(edit.end), text);

/** The text after each suggestion for the file's only warning. */
function suggestedTexts(text, path = "a.js") {
  const warnings = warningsOf(path, text);
  expect(warnings).to.have.length(1);
  const texts = warnings[0].suggest().map(({ edits }) => applyEdits(text, edits));
  for (const edited of texts) expect(warningsOf(path, edited), edited).to.deep.equal([]);
  return texts;
}

const IMPORT = 'import { assert } from "assertsite";\n';
const NODE_IMPORT = 'import assert from "node:assert";\n';

describe("the suggestions for a side effect", () => {
  it("are verify, invariant and the pure comment for the built-in assert", () => {
    expect(suggestedTexts(`${IMPORT}assert(queue.shift());`)).to.deep.equal([
      'import { verify } from "assertsite";\nverify(queue.shift());',
      'import { invariant } from "assertsite";\ninvariant(queue.shift());',
      `${IMPORT}/* @__PURE__ */ assert(queue.shift());`,
    ]);
  });

  it("are the keep comment and the pure comment for an adopted call", () => {
    expect(suggestedTexts(`${NODE_IMPORT}  assert(queue.shift());`)).to.deep.equal([
      `${NODE_IMPORT}  // assertsite-keep\n  assert(queue.shift());`,
      `${NODE_IMPORT}  /* @__PURE__ */ assert(queue.shift());`,
    ]);
  });

  const CASES = {
    "a call that cannot be analysed": [3, `${IMPORT}import { total } from "rows"; assert(total() > 0);`],
    "an await": [3, `${IMPORT}assert(await admit(user));`],
    "an import that another check still uses": [3, `${IMPORT}assert(size > 1); assert(count++);`],
    "a new name that is taken": [3, `${IMPORT}const verify = 1, invariant = 2; assert(count++);`],
    "a namespace import": [3, 'import * as checks from "assertsite"; checks.assert(count++);'],
    "a require": [3, 'const { assert: check } = require("assertsite"); check(count++);'],
    "a result that is used": [2, `${IMPORT}export const next = () => assert(count++);`],
    "a trace": [2, 'import { trace } from "assertsite"; trace(queue.shift());'],
    "a message of node:assert": [2, `${NODE_IMPORT}assert(isOk, errors.pop());`],
    "console.assert": [2, "export {}; console.assert(count++);"],
    "a helper's callback": [2, 'import { ensure } from "checks"; ensure(() => queue.pop());'],
    "a call after a directive comment": [2, `${NODE_IMPORT}// @ts-expect-error\nassert(count++);`],
    "a call in parentheses": [2, `${NODE_IMPORT}isReady && (assert(count++));`],
    JSX: [3, `${IMPORT}<p onClick={() => { assert(count++) }} />;`, "a.jsx"],
    "an x! in the argument": [3, `${IMPORT}assert(queues.get(key)!.shift());`, "a.ts"],
    "a Vue component": [3, `<template><p /></template>\n<script setup>\n${IMPORT}assert(count++);\n</script>`, "a.vue"],
    "a Svelte component": [2, `<script>${NODE_IMPORT}assert(count++);</script>\n<p></p>`, "a.svelte"],
  };
  for (const [title, [count, text, path]] of Object.entries(CASES)) {
    it(`end the warning for ${title}`, () => expect(suggestedTexts(text, path)).to.have.length(count));
  }
});

describe("the suggestion for a value that only checks use", () => {
  const body = (value) => `const before = ${value}; update(state); assert(state.size > before.size);`;
  const COPY = "structuredClone(state)";

  /** The code before the declaration, that code after the edit, and the name of the flag. */
  const IMPORTS = {
    "adds DEBUG to the import": [IMPORT, 'import { assert, DEBUG } from "assertsite";\n'],
    "adds DEBUG to a require": [
      'const { assert } = require("assertsite");',
      'const { assert, DEBUG } = require("assertsite");',
    ],
    "uses the flag that the file imports": [
      'import { assert, DEBUG as isDebug } from "assertsite";',
      'import { assert, DEBUG as isDebug } from "assertsite";',
      "isDebug",
    ],
    "avoids a name that is taken": [
      `${IMPORT}let DEBUG;`,
      'import { assert, DEBUG as DEBUG2 } from "assertsite";\nlet DEBUG;',
      "DEBUG2",
    ],
    "adds an import after that of node:assert": [NODE_IMPORT, `${NODE_IMPORT}import { DEBUG } from "assertsite";\n`],
    "adds a require, and keeps the line ends, the indentation and a comment": [
      '  const assert = require("assert") // Checks\r\n',
      '  const assert = require("assert") // Checks\r\n  const { DEBUG } = require("assertsite");\r\n',
    ],
  };
  for (const [title, [before, after, flag = "DEBUG"]] of Object.entries(IMPORTS)) {
    it(title, () => {
      expect(suggestedTexts(before + body(COPY))).to.deep.equal([after + body(`${flag} ? ${COPY} : undefined`)]);
    });
  }

  it("keeps the variable's type in TypeScript", () => {
    expect(suggestedTexts(IMPORT + body(COPY), "a.ts")[0]).to.include(`DEBUG ? ${COPY} : (undefined as never);`);
  });

  it("keeps parentheses, and edits only the right one of several variables", () => {
    const text = `${IMPORT}const state = load(), before = (0, ${COPY}); update(state); assert(before.size);`;
    expect(suggestedTexts(text)[0]).to.include(`state = load(), before = DEBUG ? (0, ${COPY}) : undefined;`);
  });

  it("works in a component", () => {
    const text = `<p></p>\n<script lang="ts">\n${NODE_IMPORT}function run() { ${body(COPY)} }\n</script>`;
    expect(suggestedTexts(text, "a.svelte")).to.have.length(1);
  });

  it("does not use an import in another function", () => {
    const other = 'function other() { const { DEBUG } = require("assertsite"); return DEBUG; }\n';
    const text = `${other}function run() { const assert = require("assert"); ${body(COPY)} }`;
    expect(suggestedTexts(text)[0]).to.include('require("assert");\nconst { DEBUG } = require("assertsite");');
  });

  it("is not offered if the file has no import to put the flag beside", () => {
    expect(suggestedTexts(`export {}; ${body(COPY).replace("assert", "console.assert")}`)).to.deep.equal([]);
  });
});
