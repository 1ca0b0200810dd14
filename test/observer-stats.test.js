// `stats()` on an observer's handle, and the example server that prints it.
import { observe } from "assertsite";
import { expect } from "chai";
import { execute } from "./support/execute.js";
import { withBabel } from "./support/integrations.js";
import { Project } from "./support/project.js";

const project = new Project();

const SOURCE = `import { assert, invariant } from "assertsite";
  globalThis.shop = {
    buy(qty) { assert(qty > 0); assert(qty < 100); },
    name(user) { assert(user.name); },
    pay(total) { invariant(total > 0); },
    unused(qty) { assert(qty); },
  };`;

async function load(source = SOURCE) {
  const file = project.path("shop.js");
  await execute(withBabel(source, file, { root: project.root, mode: "release", observe: true }), file);
  return globalThis.shop;
}

describe("stats()", () => {
  const handles = [];
  function attach(observer = () => {}) {
    handles.push(observe(observer));
    return handles.at(-1);
  }
  afterEach(() => {
    for (const handle of handles.splice(0)) handle.dispose();
    delete globalThis.shop;
  });

  const countsOf = (handle) => handle.stats().map(({ runs, failures }) => `${failures} of ${runs}`);

  it("counts every run and failure of the observed sites that ran, under the id of their reports", async () => {
    const ids = [];
    const handle = attach(({ failure }) => ids.push(failure.id));
    const shop = await load();
    for (const qty of [1, 0, 0, 2, 0]) shop.buy(qty);
    shop.name(null);
    shop.pay(1);
    expect(countsOf(handle)).to.deep.equal(["3 of 5", "0 of 5", "1 of 1"]);
    expect(handle.stats().filter(({ failures }) => failures > 0)).to.deep.equal([
      { id: ids[0], runs: 5, failures: 3 },
      { id: ids[1], runs: 1, failures: 1 },
    ]);
  });

  it("starts at zero for a later observer, and stops for a disposed one", async () => {
    const shop = await load();
    shop.buy(0);
    const first = attach();
    shop.buy(0);
    shop.name({ name: "Ada" });
    const second = attach();
    expect(second.stats()).to.deep.equal([]);
    shop.buy(1);
    first.dispose();
    shop.buy(100);
    first.dispose();
    expect(countsOf(first)).to.deep.equal(["1 of 2", "0 of 2", "0 of 1"]);
    expect(countsOf(second)).to.deep.equal(["0 of 2", "1 of 2"]);
  });

  it("adds up the counts of a site whose file was loaded again, with or without an edit", async () => {
    const handle = attach();
    for (const source of [SOURCE, SOURCE, `\n\n${SOURCE}`]) (await load(source)).buy(0);
    expect(countsOf(handle)).to.deep.equal(["3 of 3", "0 of 3"]);
  });

  it("returns copies, which the caller may keep or change", async () => {
    const handle = attach();
    (await load()).name({});
    handle.dispose();
    handle.stats()[0].runs = 99;
    expect(countsOf(handle)).to.deep.equal(["1 of 1"]);
  });
});

describe("examples/server", () => {
  it("answers every request, and prints two reports and the counts", async () => {
    const example = new Project();
    for (const name of ["package.json", "assertsite.config.json", "server.js", "demo.js"]) {
      example.copy(`examples/server/${name}`, name);
    }
    const { status, stdout, stderr } = await example.shell(JSON.parse(example.read("package.json")).scripts.start);
    expect([status, stderr]).to.deep.equal([0, ""]);
    const [, id] = /^the total is negative \[assertsite:(\w{8})\]\n {2}server\.js:\d+:3 in buy\n/.exec(stdout);
    expect(stdout.match(/\[assertsite:/g)).to.have.length(2);
    expect(stdout).to.include(`(failed 10 times) [assertsite:${id}]`).and.include("200 of 200 requests succeeded.");
    expect(stdout).to.match(new RegExp(`:\n {2}\\w{8} {2}200 runs, 0 failures\n {2}${id} {2}200 runs, 20 failures\n$`));
  });
});
