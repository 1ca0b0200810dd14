import { createRequire } from "node:module";
import * as runtime from "assertsite";
import { expect } from "chai";
import { execute } from "../support/execute.js";
import { withBabel } from "../support/integrations.js";
import { Project } from "../support/project.js";

const { assert, AssertionError, breakListener, invariant, listeners, logListener, suspend, throwListener } = runtime;
const project = new Project();

function run(code, mode = "debug") {
  const source = `import nodeAssert from "node:assert"; import { assert, invariant, trace } from "assertsite";\n${code}`;
  return execute(withBabel(source, project.path("a.js"), { root: project.root, mode }), project.path("a.js"));
}

const runScript = (code, env) =>
  project
    .write({ "script.mjs": `import { assert, trace } from "assertsite";\n${code}` })
    .node(["--import", "assertsite/register", "script.mjs"], { env });

describe("listeners", () => {
  const atStart = listeners.list();
  afterEach(() => {
    listeners.clear();
    atStart.forEach(listeners.add);
  });

  function only(...list) {
    listeners.clear();
    list.forEach(listeners.add);
  }

  it("start with a single listener, which throws", () => {
    expect(atStart.map(({ name }) => name)).to.deep.equal(["default"]);
    expect(() => assert(0)).to.throw(AssertionError);
  });

  it("are all notified, in order, and the strongest verdict wins", async () => {
    const notified = [];
    const saying = (verdict) => ({ fail: () => (notified.push(verdict), verdict) });
    only(saying("continue"), saying("throw"), saying("break"));
    expect(await run("print(thrownBy(() => assert(0)).name)")).to.deep.equal(["AssertionError"]);
    expect(notified).to.deep.equal(["continue", "throw", "break"]);
    only(saying(undefined), breakListener());
    expect(await run('assert(0); print("went on")')).to.deep.equal(["went on"]);
  });

  it("cannot stop a fatal failure, and are notified of it in a release build too", async () => {
    const failures = [];
    only({ fail: (failure) => void failures.push(failure) });
    const code =
      'print(thrownBy(() => invariant(0, "i", 7))?.name, thrownBy(() => nodeAssert(globalThis.no, "n"))?.name)';
    expect(await run(code)).to.deep.equal(["AssertionError AssertionError"]);
    expect(await run(code, "release")).to.deep.equal(["AssertionError undefined"]);
    expect(failures.map(({ message, fatal }) => [message, fatal])).to.deep.equal([
      ["i", true],
      ["n", true],
      ["i", true],
    ]);
    expect(failures[2]).to.deep.equal({ id: failures[0].id, message: "i", detail: 7, values: [], fatal: true });
  });

  it("are notified before the stack unwinds", async () => {
    only({ fail: () => (globalThis.print("notified"), "throw") });
    const lines = await run('thrownBy(() => { try { assert(0); } finally { print("unwound"); } })');
    expect(lines).to.deep.equal(["notified", "unwound"]);
  });

  it("can be removed by handle, identity or name", () => {
    const listener = throwListener();
    for (const remove of [
      (handle) => handle.dispose(),
      (handle) => handle[Symbol.dispose](),
      () => listeners.remove(listener),
      () => listeners.remove("throw"),
    ]) {
      const handle = listeners.add(listener);
      expect(listeners.list()).to.have.length(2);
      remove(handle);
      expect(listeners.list()).to.deep.equal(atStart);
    }
    expect(() => listeners.add(logListener)).to.throw(TypeError, "logListener()");
  });

  it("pass an error of their own to the caller, after the others were notified", () => {
    let notified = 0;
    only({ fail: () => JSON.parse("{") }, { fail: () => void notified++ });
    expect(() => assert(0)).to.throw(SyntaxError);
    expect(() => invariant(0)).to.throw(SyntaxError);
    expect(notified).to.equal(2);
  });

  it("do not recurse", () => {
    let notified = 0;
    only({ fail: () => assert(!++notified, "inner") });
    expect(() => assert(0, "outer")).to.throw("inner");
    expect(notified).to.equal(1);
  });

  it("are silent while suspended, in whatever order suspensions end", () => {
    const [outer, inner] = [suspend(), suspend()];
    outer.dispose();
    outer.dispose();
    assert(0);
    expect(() => invariant(0)).to.throw(AssertionError);
    inner[Symbol.dispose]();
    expect(() => assert(0)).to.throw(AssertionError);
  });

  it("get traces with their site, in debug only", async () => {
    const entries = [];
    only({ write: (entry) => entries.push(entry) });
    for (const mode of ["debug", "release"]) await run('function load() { trace("loaded", 3); } load();', mode);
    const site = { file: "a.js", line: 2, column: 19, function: "load", expression: "" };
    expect(entries).to.deep.equal([{ site, message: "loaded", detail: 3 }]);
  });

  it("are one list, with one error class, for the ESM and the CommonJS build", () => {
    const required = createRequire(import.meta.url)("assertsite");
    expect(required.assert).not.to.equal(assert);
    expect(() => required.assert(0)).to.throw(AssertionError);
    required.listeners.clear();
    expect(listeners.list()).to.deep.equal([]);
  });

  describe("ASSERTSITE_ON_FAILURE", () => {
    const code = 'trace("starting"); assert(1 > 2, "oops"); console.log("went on");';
    for (const [value, stdout, stderr] of [
      ["throw", "", /^AssertionError: oops/m],
      ["log", "went on\n", /^starting\n {2}script.mjs:2:1\nAssertionError: oops\n {2}script.mjs:2:20\n {2}1 > 2\n$/],
      ["break", "went on\n", /^$/],
      ["prompt", "", /^AssertionError: oops/m],
      ["lgo", "", /ASSERTSITE_ON_FAILURE has the unknown value "lgo".* throw, log, break or prompt/],
    ]) {
      it(`=${value}`, async () => {
        const result = await runScript(code, { ASSERTSITE_ON_FAILURE: value });
        expect(result.stdout).to.equal(stdout);
        expect(result.stderr).to.match(stderr);
      });
    }
  });

  describe("the logging listener", () => {
    const env = { ASSERTSITE_ON_FAILURE: "log" };

    it("gives a site that fails a million times three reports, and then counts", async () => {
      const { stderr } = await runScript(
        'for (let i = 0; i < 1e6; i++) assert(i < 0, `at ${i}`);\nassert(0, "another");',
        env,
      );
      expect(stderr.match(/^(AssertionError|Failed).*/gm)).to.deep.equal([
        ...[0, 1, 2].map((i) => `AssertionError: at ${i}`),
        ...[10, 100, 1e3, 1e4, 1e5, 1e6].map((count) => `Failed ${count} times: at ${count - 1}`),
        "AssertionError: another",
      ]);
    });

    it("remembers a limited number of sites", async () => {
      const { stderr } = await runScript(
        'for (let i = 0; i < 1e5; i++) [assert][0](0, [...String(i)].map((d) => "abcdefghij"[d]).join(""));',
        env,
      );
      expect(stderr.match(/^AssertionError/gm)).to.have.length(1003);
      expect(stderr).to.include("Failed 10000 times: other sites");
    });
  });
});
