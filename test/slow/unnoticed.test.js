// What must go in a debug build as it goes untransformed, in the places where added code would show.
import { expect } from "chai";
import { asText, covered, withBabel, withTypeScript } from "../support/integrations.js";
import { Project } from "../support/project.js";

const compilers = { babel: withBabel, typescript: withTypeScript, text: asText, "text, covered": covered(asText) };

async function run(compile, name, source, { flags = [], options } = {}) {
  const project = new Project();
  const { code } = await compile(source, project.path(name), { root: project.root, ...options });
  return project.write({ [name]: code }).node([...flags, name]);
}

for (const [integration, compile] of Object.entries(compilers)) {
  describe(`a debug build (${integration})`, () => {
    it("keeps no object alive", async () => {
      const checks = [
        "assert(box.value !== null)",
        "box && assert(box.value.id)",
        "nodeAssert.notStrictEqual(box.value, null)",
        "nodeAssert.deepEqual(box.value, { id: 1 })",
        "const id = defined(box.value).id",
        "let held = defined(box.value); held = null",
        "assert([box.value].some((item) => item.id) && [box.value].every(Boolean))",
        "assert([box.value].every((item) => !item.id) || box)",
      ];
      const body = (check) => `{
        const box = { value: { id: 1 } }, ref = new WeakRef(box.value);
        ${check};
        box.value = null;
        await new Promise((resolve) => setTimeout(resolve));
        gc();
        if (ref.deref()) console.log(${JSON.stringify(check)});
      }`;
      const source = `import nodeAssert from "node:assert";
        import { assert, defined } from "assertsite";
        ${checks.map((check) => `${body(check)}\nawait (async () => ${body(check)})();`).join("\n")}
        console.log("done");`;
      expect((await run(compile, "a.mjs", source, { flags: ["--expose-gc"] })).output).to.equal("done\n");
    });

    it("lets a function that loads its own assert be sent to a worker as text", async () => {
      const source = `const { Worker } = require("node:worker_threads");
        const jobs = [
          function () { const assert = require("node:assert"); assert.equal(2, 3); },
          function () { const { ok } = require("node:assert"); return [ok([0].every((n) => n))]; },
          async function () { const { default: assert } = await import("node:assert"); const n = 0; n || assert(n); },
          function () { const { assert } = require("assertsite"); assert(2 > 3); },
        ];
        (async () => {
          for (const job of jobs) {
            const sent = await new Promise((resolve) => new Worker("(" + job + ")()", { eval: true }).on("error", resolve));
            const here = await (async () => job())().catch((error) => error);
            console.log(sent.code, here.failure.site.line);
          }
        })();`;
      const lines = [3, 4, 5, 6].map((line) => `ERR_ASSERTION ${line}\n`);
      expect((await run(compile, "a.cjs", source)).output).to.equal(lines.join(""));
    });

    it("quotes a node:assert call as written, whatever its message turns out to be", async () => {
      const source = `import assert from "node:assert";
        const n = 0, why = undefined, none = [];
        for (const action of [() => assert(n > 0, why), () => assert(n > 0, ...none), () => [assert.ok(...[n > 0])]]) {
          try { action(); } catch (error) { console.log(error.generatedMessage, ...error.message.split(/\\n +/, 3)); }
        }`;
      expect((await run(compile, "a.mjs", source)).output.split("\n")).to.deep.equal([
        "true Assertion failed a.mjs:3:37 n > 0",
        "true Assertion failed a.mjs:3:63 n > 0",
        "true Assertion failed a.mjs:3:94 ...[n > 0]",
        "",
      ]);
    });

    it("loads an ES module that has no import or export", async () => {
      for (const from of ["import.meta.url", "process.argv[1]"]) {
        const source = `const require = process.getBuiltinModule("module").createRequire(${from});
        const assert = require("node:assert");
        assert(1 > 2);`;
        const project = new Project({ "package.json": { type: "module" } });
        project.write({ "a.js": (await compile(source, project.path("a.js"), { root: project.root })).code });
        expect((await project.node(["a.js"])).stderr).to.include("a.js:3:9\n  1 > 2");
      }
    });

    it("logs the report of a console.assert, and continues", async () => {
      const body =
        'const size = 2, password = "x1", guess = password;\nconsole.assert(size > 3, "only %d", size);\nconsole.assert(guess !== password);\nconsole.log("went on");';
      const options = { adopt: ["console.assert"] };
      // The second has no way to load the runtime.
      for (const name of ["a.mjs", "a.js"]) {
        const { stdout, stderr } = await run(compile, name, body, { options });
        expect(stderr).to.match(
          /^Assertion failed: only 2 \n {2}a\.m?js:2:1\n {2}size > 3 ?\n +size += 2\n[^]*guess !== password/,
        );
        expect(stderr).not.to.include("x1");
        expect(stdout).to.equal("went on\n");
      }
    });
  });
}

describe("TypeScript whose only import is `import … = require(…)`", () => {
  for (const type of ["module", "commonjs"]) {
    it(`loads as ${type}`, async () => {
      const project = new Project({
        "package.json": { type },
        "tsconfig.json": {
          compilerOptions: { module: "nodenext", noCheck: true, plugins: [{ transform: "assertsite/ts-transformer" }] },
        },
        "a.ts": 'import assert = require("node:assert");\nassert(1 > 2);',
      });
      await project.succeed("tspc");
      expect((await project.node(["a.js"])).stderr).to.include("a.ts:2:1\n  1 > 2");
    });
  }

  it("loads through Babel", async () => {
    const project = new Project();
    const source = 'import assert = require("node:assert");\nassert(1 > 2);';
    project.write({ "a.cjs": withBabel(source, project.path("a.cts"), { root: project.root }).code });
    expect((await project.node(["a.cjs"])).stderr).to.include("a.cts:2:1\n  1 > 2");
  });
});

describe("test runners", () => {
  it("Vitest lets a hoisted function assert", async () => {
    const project = new Project({
      "package.json": { type: "module" },
      "vitest.config.js": 'import assertsite from "assertsite/vite";\nexport default { plugins: [assertsite()] };',
      "a.test.js": `import { expect, it, vi } from "vitest";
        const code = await vi.hoisted(async () => {
          const assert = require("node:assert");
          const { ok } = await import("node:assert");
          ok(1);
          try { assert.equal(2, 3); } catch (error) { return error.code; }
        });
        it("threw", () => expect(code).toBe("ERR_ASSERTION"));`,
    });
    await project.succeed("vitest", ["run"]);
  });

  const inJest = (test, config) =>
    new Project({
      "package.json": {},
      "jest.config.json": { transformIgnorePatterns: ["/dist/"], ...config },
      "babel.config.json": { plugins: ["assertsite/babel-plugin"] },
      "store.js": `const nodeAssert = require("node:assert");
        const { assert } = require("assertsite");
        exports.open = (size) => assert(size > 1, "too small");
        exports.close = (size) => nodeAssert.equal(size, 2);`,
      "checks.js": `const { it, jest: runner } = require("@jest/globals");
        runner.deepUnmock("assertsite");
        const { open, close } = runner.requireActual("./store.js");
        ${test}`,
    });
  const args = ["--no-cache", "--testRegex", "checks.js"];

  it("Jest's automock does not pass a failing assert, and Jest shows an adopted call's report", async () => {
    const test = `it("own", () => open(1));
      it("adopted", () => { try { close(1); } catch (error) { if (error.generatedMessage) throw error; } });`;
    const { output } = await inJest(test).run("jest", [...args, "--automock"]);
    expect(output).to.include("2 failed");
    expect(output).to.match(/too small\s+store\.js:3:34 in open/);
    expect(output).to.match(/store\.js:4:35 in close\s+nodeAssert\.equal\(size, 2\)\s+size = 1/);
  });

  for (const flag of ["--automock", "--injectGlobals=false"]) {
    it(`the guard works with ${flag}`, async () => {
      const test = `it("swallows", () => { try { open(1); } catch {} });
        const check = require("node:assert");
        it("has checks of its own", () => { try { check(0); } catch {} });`;
      const { output } = await inJest(test, { setupFilesAfterEnv: ["assertsite/jest"] }).run("jest", [...args, flag]);
      expect(output).to.include("1 failed, 1 passed").and.include("too small");
    });
  }
});
