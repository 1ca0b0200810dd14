// `assertsite check`, and the examples of docs/lint.md that need no linter.
import { expect } from "chai";
import { cli, production, Project } from "./support/project.js";
import { blocksIn, filesOfSection, read } from "./support/recipes.js";

const IMPORT = 'import { assert } from "assertsite";\n';
const EFFECT = `${IMPORT}assert(queue.shift());\n`;

const createProject = (files) => new Project({ "package.json": { type: "module" }, ...files });
const check = (files, ...args) => createProject(files).node([cli, "check", ...args]);

/** The exit code, and each diagnostic as `file:line code`. */
async function summaryOf(files, ...args) {
  const { status, stdout } = await check(files, "--json", ...args);
  return [status, JSON.parse(stdout).diagnostics.map(({ file, line, code }) => `${file}:${line} ${code}`)];
}

describe("assertsite check", () => {
  it("exits with 0 if there is nothing to report, and runs no code", async () => {
    const { status, output } = await check({ "a.js": `${IMPORT}assert(size > 1); process.exit(7);`, "b.js": "" });
    expect([status, output]).to.deep.equal([0, "Checked 2 files, and found no problems.\n"]);
  });

  it("reports the warnings of both modes in order, in scripts and components", async () => {
    const files = {
      "a.ts": `${IMPORT}assert("text");\nassert(queue.shift());\nassert(0 < size < 9);`,
      "b.vue": `<template><p /></template>\n<script setup>\n${EFFECT}</script>`,
      "c.svelte": `<script>\n${EFFECT}</script>`,
    };
    expect(await summaryOf(files)).to.deep.equal([
      1,
      [
        "a.ts:2 always-passes",
        "a.ts:3 side-effect",
        "a.ts:4 suspicious-condition",
        "b.vue:4 side-effect",
        "c.svelte:3 side-effect",
      ],
    ]);
  });

  it("checks only the paths that it is given", async () => {
    const files = { "src/a.js": EFFECT, "old/b.js": EFFECT };
    expect(await summaryOf(files, "src")).to.deep.equal([1, ["src/a.js:2 side-effect"]]);
  });

  it("reports a file that cannot be parsed, and still checks the others", async () => {
    const files = { "a.js": `${IMPORT}assert(;`, "b.js": EFFECT };
    expect(await summaryOf(files)).to.deep.equal([2, ["a.js:2 parse-error", "b.js:2 side-effect"]]);
    expect((await check(files)).stdout).to.include("> 2 | assert(;\n    |        ^\n");
  });

  it("exits with 2 for a missing path or a broken config file", async () => {
    const missing = await check({}, "nowhere");
    expect([missing.status, missing.stdout]).to.deep.equal([2, ""]);
    expect(missing.stderr).to.include("nowhere");
    const broken = await check({ "assertsite.config.json": "{" });
    expect(broken.status).to.equal(2);
    expect(broken.stderr).to.include("assertsite.config.json");
  });

  it('reports every side effect under effects: "error" too', async () => {
    const files = { "a.js": `${EFFECT}assert(stack.pop());` };
    const expected = [1, ["a.js:2 side-effect", "a.js:3 side-effect"]];
    expect(await summaryOf(files, "--effects", "error")).to.deep.equal(expected);
  });

  it("gives the notice about the default adoption once, and not if `adopt` is set", async () => {
    const source = 'import assert from "node:assert";\nassert(size > 1);';
    const files = { "a.js": source, "b.js": source };
    expect(await summaryOf(files)).to.deep.equal([1, ["a.js:2 default-adoption"]]);
    expect(await summaryOf(files, "--adopt", "node:assert")).to.deep.equal([0, []]);
  });

  it("reports a helper that relies on a check in another file, unless that is ignored", async () => {
    const helperWith = (comment) => ({
      "assertsite.config.json": { adopt: [{ module: "./helper.js", names: ["ensure"] }] },
      "helper.js": `import { inner } from "./inner.js";\n${comment}\nexport function ensure(x) { inner(x); }`,
      "inner.js": `${IMPORT}export function inner(x) { assert(x); }`,
      "main.js": 'import { ensure } from "./helper.js"; ensure(size > 1);',
    });
    expect(await summaryOf(helperWith(""))).to.deep.equal([1, ["helper.js:3 helper-loses-check"]]);
    expect(await summaryOf(helperWith("// assertsite-ignore helper-loses-check"))).to.deep.equal([0, []]);
  });

  it("reports an option that matches nothing, with null for its position", async () => {
    const { status, stdout } = await check({ "assertsite.config.json": { include: ["scr/**"] } }, "--json");
    const [{ message, ...fields }] = JSON.parse(stdout).diagnostics;
    expect(status).to.equal(1);
    expect(message).to.include("scr/**");
    const position = { file: null, line: null, column: null, endLine: null, endColumn: null };
    expect(fields).to.deep.equal({ code: "unmatched-option", ...position });
  });

  it("is not affected by the flags of an `assertsite run` that starts it", async () => {
    const project = createProject({ "a.js": EFFECT });
    const { stdout } = await project.node([cli, "run", "--exclude", "a.js", "--", process.execPath, cli, "check"]);
    expect(stdout).to.include("[side-effect]");
  });

  it("escapes control characters, and still marks the right columns", async () => {
    const files = { "a\u202e.js": `${IMPORT}/*\x1b[2J\x9b*/ assert(queue.push("\x07"));\r\n// \x1b[1m` };
    const { stdout } = await check(files);
    const [, , marked, marker] = stdout.split("\n");
    expect(stdout).to.match(/^[\n -~…]*$/);
    expect(marked.slice(marker.indexOf("^"), marker.length)).to.equal('assert(queue.push("\\u0007"))');

    const json = (await check(files, "--json")).stdout;
    expect(json).to.match(/^[\n -~]*$/);
    expect(JSON.parse(json).diagnostics[0].file).to.equal("a\u202e.js");
  });

  it("marks only the first line of a check that has several", async () => {
    const { stdout } = await check({ "a.js": `${IMPORT}assert(\n  queue.shift(),\n);` });
    expect(stdout).to.include("> 2 | assert(\n    | ^^^^^^^\n  3 |   queue.shift(),\n\n");
  });

  it("shows only the part of a long line that has the problem", async () => {
    const filler = "step();".repeat(5000);
    const { stdout } = await check({ "a.js": `${IMPORT}${filler}assert(queue.shift());${filler}` });
    const [, , marked, marker] = stdout.split("\n");
    expect(marked).to.have.length.below(200);
    expect(marked.slice(marker.indexOf("^"), marker.length)).to.equal("assert(queue.shift())");
  });
});

describe("docs/lint.md", () => {
  const filesOf = (title) => filesOfSection("docs/lint.md", title);
  const blockOf = (wanted) => blocksIn(read("docs/lint.md")).find(({ language }) => language === wanted).code;
  /** The page cuts the message after its first sentence. */
  const shortened = (output) => output.replace(/(?<=side effect\. ).*before the assert\./, "…");

  it("shows what `check` prints", async () => {
    const files = filesOf("The `check` command");
    expect(shortened((await check(files)).stdout)).to.equal(blockOf("text"));
    const json = JSON.stringify(JSON.parse((await check(files, "--json")).stdout), null, 2);
    expect(`${shortened(json)}\n`).to.equal(blockOf("json"));
  });

  it("has ignore comments that silence the warning and leave the `x!` unchecked", async () => {
    const { "src/cache.ts": source } = filesOf("The ignore comment");
    const nonNullCount = async (text) => {
      const { stdout } = await createProject({ "a.ts": text }).node([cli, "list", "--adopt", "x!", "--json"]);
      return JSON.parse(stdout).sites.filter(({ kind }) => kind === "x!").length;
    };
    const withoutComments = source.replaceAll("assertsite-ignore", "");
    expect(await summaryOf({ "a.ts": source })).to.deep.equal([0, []]);
    expect(await summaryOf({ "a.ts": withoutComments })).to.deep.equal([1, ["a.ts:6 side-effect"]]);
    expect([await nonNullCount(source), await nonNullCount(withoutComments)]).to.deep.equal([0, 1]);
  });

  it("has a postcondition that fails in a debug build, and copies nothing in a release build", async () => {
    const project = createProject({
      ...filesOf("Writing a postcondition"),
      "main.js": `import { deposit } from "./src/account.js";
        globalThis.structuredClone = (value) => (console.log("copied"), { ...value });
        deposit({ balance: 5 }, -1);`,
    });
    const run = (options) => project.node(["--import", "assertsite/register", "main.js"], options);
    const debug = await run();
    expect(debug.stdout).to.equal("copied\n");
    expect(debug.stderr).to.include("a deposit must raise the balance");
    expect(await run(production)).to.include({ status: 0, output: "" });
    expect((await project.node([cli, "check"])).status).to.equal(0);
  });
});
