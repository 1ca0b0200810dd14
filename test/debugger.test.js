import { expect } from "chai";
import { watchPauses } from "./support/debugger.js";
import { asText, withBabel, withTypeScript } from "./support/integrations.js";
import { isWindows, Project } from "./support/project.js";

const ADDRESS = /ws:\/\/127\.0\.0\.1:\d+\/[\w-]{36}/;

describe("break", () => {
  const source = `import nodeAssert from "node:assert";
    import { assert, defined, fail, invariant, verify } from "assertsite";
    function statement(local) { assert(!local); }
    const arrow = (local) => fail();
    function guarded(local) { local && assert(!local); }
    function declared(local) { const value = verify(!local); return value; }
    function returned(local) { return defined(null); }
    function fatal(local) { invariant(!local); }
    function adopted(local) { nodeAssert(!local); }
    function nested(local) { return [verify(!local)]; }
    for (const action of [statement, arrow, guarded, declared, returned, fatal, adopted, nested]) {
      try { action(action.name); console.log("continued"); } catch { console.log("threw"); }
    }`;

  for (const [integration, compile] of Object.entries({ babel: withBabel, typescript: withTypeScript, text: asText })) {
    it(`pauses in the function that asserted, with its locals in view (${integration})`, async () => {
      const project = new Project();
      project.write({ "app.mjs": compile(source, project.path("app.mjs"), { root: project.root }).code });
      const env = { ASSERTSITE_ON_FAILURE: "break" };
      const { until, done } = project.start(process.execPath, ["--inspect-wait=127.0.0.1:0", "app.mjs"], { env });
      const pauses = await watchPauses((await until(ADDRESS))[0]);

      expect(pauses.pop(), "inside a larger expression, one frame below").to.include({ name: "", caller: "nested" });
      const names = ["statement", "arrow", "guarded", "declared", "returned", "fatal", "adopted"];
      expect(pauses.map(({ name, local }) => [name, local])).to.deep.equal(names.map((name) => [name, name]));
      expect((await done).stdout).to.equal(`${"continued\n".repeat(5)}threw\nthrew\ncontinued\n`);
    });
  }
});

// Windows has no `script`.
(isWindows ? describe.skip : describe)("the prompt, in a pseudo-terminal", () => {
  const QUESTION = /\[a\] Abort.*: /;

  function inTerminal(body, env) {
    const project = new Project({
      "app.mjs": `import { assert, invariant } from "assertsite";\nfunction work(local) { ${body} }\nwork("seen");`,
    });
    const command = `"${process.execPath}" --import assertsite/register app.mjs`;
    const args =
      process.platform === "darwin" ? ["-q", "/dev/null", "sh", "-c", command] : ["-qec", command, "/dev/null"];
    const session = project.start("script", args, { env: { ASSERTSITE_ON_FAILURE: "prompt", CI: "", ...env } });
    async function answer(text) {
      const [question] = await session.until(QUESTION);
      session.child.stdin.write(text);
      return question;
    }
    return { ...session, answer };
  }

  it("ignores once, ignores a site always, asks again after an invalid answer, and aborts", async () => {
    const { answer, done } = inTerminal(
      'process.stdin.isTTY; for (let i = 0; i < 5; i++) assert(i < 0); console.log("looped"); assert(0, "last");',
    );
    expect(await answer("i\n")).to.match(/Abort.*Retry.*Ignore.*Ignore this site always/);
    for (const text of ["what?\n", "s\n", "a\n"]) await answer(text);
    const { stdout, status } = await done;
    expect(stdout.match(/(?<=^ +)i = \d/gm)).to.deep.equal(["i = 0", "i = 1"]);
    expect(stdout).to.match(/looped[^]*AssertionError: last[^]*at work/);
    expect(status).to.equal(1);
  });

  it("offers no Ignore for a fatal failure, and aborts at the end of input", async () => {
    const { answer, done } = inTerminal("invariant(0);");
    expect(await answer("i\n")).not.to.include("Ignore");
    await answer("\x04");
    expect((await done).status).to.equal(1);
  });

  it("on Retry opens the inspector on loopback, waits, and pauses at the assert", async () => {
    const { answer, until, done } = inTerminal('assert(!local); console.log("went on");');
    await answer("r\n");
    const [url] = await until(ADDRESS);
    await until(/chrome:\/\/inspect/);
    expect(await watchPauses(url)).to.deep.equal([{ name: "work", line: 2, local: "seen", caller: "" }]);
    expect((await done).stdout).to.include("went on");
  });

  it("never asks under CI", async () => {
    const { stdout, status } = await inTerminal('assert(0, "oops");', { CI: "true" }).done;
    expect(stdout).to.include("AssertionError: oops").and.not.match(QUESTION);
    expect(status).to.equal(1);
  });
});
