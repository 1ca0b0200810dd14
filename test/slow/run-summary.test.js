// The summary that `assertsite run` prints, and its flags `--non-null`, `--keep-going` and `--fix`.
import fs from "node:fs";
import { expect } from "chai";
import { cli, Project } from "../support/project.js";

const createProject = (files) => new Project({ "package.json": {}, ...files });
const run = (project, line, options) => project.node([cli, "run", ...line.split(" ")], options);
const summaryOf = ({ stderr }) => /^(No|\d+) checks? failed[^]*it loaded\.$/m.exec(stderr)?.[0].split("\n");

const QUEUE = `const { assert, invariant, trace } = require("assertsite");
exports.take = function take(size) { assert(size > 0); return "taken"; };
exports.put = function put(size) { trace(size); invariant(size < 9); };
exports.unused = () => assert(process.pid);`;

describe("the summary of run", () => {
  it("adds up caught failures from child processes, workers and killed processes, and keeps the exit code", async () => {
    const project = createProject({
      "queue.js": QUEUE,
      "never-loaded.js": QUEUE,
      "child.js": `try { require("./queue.js").take(0); } catch {}
        if (process.argv[2]) process.kill(process.pid, "SIGKILL");`,
      "main.js": `const { spawnSync } = require("child_process"), { take, put } = require("./queue.js");
        for (let i = 0; i < 2500; i++) try { take(0); } catch {}
        try { put(9); } catch {}
        spawnSync(process.execPath, ["child.js"], { env: {} });
        spawnSync(process.execPath, ["child.js", "kill"]);
        new (require("worker_threads").Worker)("./child.js");`,
    });
    const result = await run(project, "node main.js");
    expect(result).to.include({ status: 0, stdout: "" });
    expect(result.stderr.split("\n")).to.deep.equal([
      "",
      "2 checks failed:",
      "  queue.js:2:38 in take   size > 0   2503 times",
      "  queue.js:3:49 in put    size < 9   once",
      "The command ran 2 of the 3 checks in the files it loaded.",
      "",
    ]);
  });

  it("leaves out a test's own expectations, and the failures that a test allows, expects or records", async () => {
    const project = createProject({
      "queue.js": QUEUE,
      "test/a.js": `const assert = require("node:assert"), { take } = require("../queue.js");
        const { allow, expectFailure, record } = require("assertsite/testing");
        it("allows", () => { allow({}); take(0); });
        it("expects", () => void expectFailure(() => { take(0); throw new Error("It kept going"); }));
        it("records", () => { const recording = record(); take(0); recording.dispose(); });
        it("catches", () => assert.throws(() => assert.equal(1, 2)));`,
    });
    const result = await run(project, "--keep-going mocha --require assertsite/mocha test/a.js");
    expect(result.status, result.output).to.equal(0);
    expect(summaryOf(result)).to.deep.equal([
      "No checks failed.",
      "The command ran 1 of the 3 checks in the files it loaded.",
    ]);
  });

  it("does not disturb a function that is sent elsewhere as text, or add a global that can be listed", async () => {
    const project = createProject({
      "main.ts": `import vm from "node:vm";
        const globals = () => Object.keys(globalThis).filter((name) => name.includes("assertsite"));
        const first = (list: number[]) => list[0]! + 1;
        console.log(first([1]), vm.runInNewContext("(" + first + ")([2])"), globals());`,
    });
    expect(await run(project, "--non-null tsx main.ts")).to.include({ status: 0, stdout: "2 3 []\n" });
  });
});

describe("run --keep-going", () => {
  it("goes on after a removable check, shows its first report, and exits with 1", async () => {
    const project = createProject({
      "queue.js": QUEUE,
      "main.js":
        'const { take } = require("./queue.js"); console.log(take(-1), take(-2)); process.exit(+process.argv[2]);',
    });
    const { status, stdout, stderr } = await run(project, "--keep-going node main.js 0");
    expect([status, stdout]).to.deep.equal([1, "taken taken\n"]);
    expect(stderr)
      .to.match(/size = -1\n\n1 check failed:\n.* 2 times\n/)
      .and.not.include("-2");
    expect((await run(project, "--keep-going node main.js 7")).status).to.equal(7);
  });

  it("lets an invariant, a kept check and an adopted check throw, and does not fail the run for those", async () => {
    const project = createProject({
      "main.js": `const { assert, invariant } = require("assertsite"), { ok } = require("node:assert");
        const checks = [(n) => invariant(n), (n) => /* assertsite-keep */ assert(n), (n) => ok(n)];
        for (const check of checks) try { check(0); } catch { console.log("threw"); }`,
    });
    const result = await run(project, "--keep-going node main.js");
    expect(result).to.include({ status: 0, stdout: "threw\n".repeat(3) });
    expect(summaryOf(result)[0]).to.equal("3 checks failed:");
  });
});

describe("run --non-null", () => {
  it("checks x! in addition to what the config file or --adopt adopts", async () => {
    const project = createProject({
      "assertsite.config.json": { adopt: [{ module: "./must.ts", names: ["must"] }] },
      "must.ts": "export function must(ok: unknown) { if (!ok) throw new Error(); }",
      "main.ts": `import { ok } from "node:assert"; import { must } from "./must.ts";
        const [helper, node, nonNull] = [] as number[];
        for (const check of [() => must(helper), () => ok(node), () => nonNull! + 1]) try { check(); } catch {}`,
    });
    const failed = async (flags) => (await run(project, `${flags} tsx main.ts`)).stderr.match(/\w+(?= +once)/g);
    expect(await failed("--non-null")).to.deep.equal(["helper", "nonNull"]);
    expect(await failed("--non-null --adopt node:assert")).to.deep.equal(["node", "nonNull"]);
    expect(await failed("--")).to.deep.equal(["helper"]);
  });
});

describe("run --fix", () => {
  const COMMENT = "/* assertsite-ignore x! */";
  /** In a sample, `«` and `»` show where the comment belongs: before an expression, and before a `!`. */
  const unfixed = (sample) => sample.replace(/[«»]/g, "");
  const fixed = (sample) =>
    sample.replaceAll("/«", "/ «").replaceAll("«", `${COMMENT} `).replaceAll("»", ` ${COMMENT}`);

  async function expectFix(files, command, name, sample, encode = (text) => Buffer.from(text)) {
    const project = createProject({ ...files, [name]: encode(unfixed(sample)) });
    const first = await run(project, `--non-null --fix ${command}`);
    expect(first.stderr).to.include(`Added ${sample.match(/[«»]/g).length} ignore comment`);
    expect(fs.readFileSync(project.path(name)).toString("latin1")).to.equal(encode(fixed(sample)).toString("latin1"));
    const second = await run(project, `--non-null --keep-going ${command}`);
    expect([first.status, second.status, second.stdout]).to.deep.equal([1, 0, first.stdout]);
    return second;
  }

  it("silences only the x! that failed, in JSX, in templates, in chains and across lines", async () => {
    const sample = `const React = { createElement: (...parts: unknown[]) => parts };
      export const none: any = undefined, some: any = { inner: {}, count: 1 };
      const attempt = (action: () => unknown) => { try { return action(); } catch (error: any) { return error.name; } };
      console.log([«none!, some!], 4 /«none!, \`one
        // two \${«none!} \${some.count!}\`);
      console.log(<p title={«none!}>
        text {«none!} {some.count!}
      </p>);
      console.log(some!.missing»!, (some.inner!).missing»!, attempt(() => none»!.inner!), «some
        .inner
        .missing!);
      console.log(attempt(() => «some.run!()), «some.total! += 1, «String(some!).match(/x/)!);
      export function last() {
        return «none!
      }
      last();`;
    const second = await expectFix({}, "tsx main.tsx", "main.tsx", sample);
    expect(summaryOf(second)[1]).to.equal("The command ran 7 of the 7 checks in the files it loaded.");
  });

  const SAMPLE = 'export const café = [] as string[]; // é\r\nconsole.log("é", «café[0]!);\r\n';
  for (const [encoding, sample, encode] of [
    ["UTF-8 with a byte order mark", SAMPLE, (text) => Buffer.from(`\ufeff${text}`)],
    ["Latin-1", SAMPLE.replaceAll("café", "cafe"), (text) => Buffer.from(text, "latin1")],
  ]) {
    it(`keeps every other byte of a file in ${encoding} with CRLF`, async () => {
      await expectFix({}, "tsx main.ts", "main.ts", sample, encode);
    });
  }

  it("fixes the script of a component", async () => {
    const files = {
      // This stands in for Vue's plugin, which also gets the component after assertsite has transformed it.
      "vitest.config.mjs": `const transform = (text, id) => id.endsWith(".vue") ? text.replace(/<.*>/g, "").replace(/]!/g, "]") : null;
        export default { plugins: [{ name: "vue", transform }], test: { reporters: [{}] } };`,
      "a.test.ts": 'import { it } from "vitest"; import "./Row.vue"; it("loads", () => {});',
    };
    const sample = `<template><p>é</p></template>\n<script lang="ts">\nexport const cells = [«[][0]!, [1][0]!];\n</script>\n`;
    await expectFix(files, "vitest run", "Row.vue", sample);
  });

  it("leaves a file alone that the command has written, and says so", async () => {
    const source = "export const first = [][0]!;";
    const project = createProject({
      "main.js": `require("fs").writeFileSync("made.ts", ${JSON.stringify(source)}); require("./made.ts");`,
    });
    const { status, stderr } = await run(project, "--non-null --fix tsx main.js");
    expect(stderr).to.include("made.ts:1:22 was not fixed, because its file was written during the run.");
    expect([status, project.read("made.ts")]).to.deep.equal([1, source]);
  });
});

describe("a gate made with run", () => {
  const STOCK = `const shelves = new Map([["A-1", 1]]);
    export const label = (sku: string) => sku + ": " + shelves.get(sku)! + shelves.get("A-1")!;`;
  const PLANTED = 'try { shelves.get("C-3")!.toFixed(); } catch {}';
  const test = (head) => `${head} import { label } from "./stock"; it("labels", () => void label("B-2"));`;
  const BABEL = { presets: [["@babel/preset-env", { targets: { node: "20" } }], "@babel/preset-typescript"] };

  for (const [runner, { script, head = "", files }] of Object.entries({
    "node:test": { script: "node --import tsx --test a.test.ts b.test.ts", head: 'import { it } from "node:test";' },
    Mocha: { script: "mocha --parallel --jobs 2 --require tsx/cjs a.test.ts b.test.ts" },
    Jest: { script: "jest --maxWorkers 2", files: { "babel.config.json": BABEL } },
    Vitest: { script: "vitest run", head: 'import { it } from "vitest";' },
  })) {
    it(`is green after two commands, and red for a new false x! whose error is caught, under ${runner}`, async () => {
      const project = createProject({
        ...files,
        "package.json": { scripts: { test: script } },
        "stock.ts": STOCK,
        "a.test.ts": test(head),
        "b.test.ts": test(head),
      });

      const fixing = await run(project, "--non-null --fix -- npm test");
      expect(summaryOf(fixing), fixing.output).to.deep.equal([
        "1 check failed:",
        "  stock.ts:2:56 in label   shelves.get(sku)   2 times",
        "The command ran 2 of the 2 checks in the files it loaded.",
      ]);
      const gate = () => run(project, "--non-null --keep-going -- npm test");
      expect((await gate()).status).to.equal(0);

      project.write({ "stock.ts": `${project.read("stock.ts")}\n${PLANTED}` });
      const red = await gate();
      expect([red.status, summaryOf(red)[1]]).to.deep.equal([1, '  stock.ts:3:7   shelves.get("C-3")   2 times']);
    });
  }
});
