// What earlier releases wrote, and users keep. The files in released/ are never regenerated: a release adds its own.
import { expect } from "chai";
import esbuild from "esbuild";
import { cli, Project } from "./support/project.js";

describe("what version 0.1 wrote", () => {
  const project = new Project().copy("test/released");
  const { sites } = JSON.parse(project.read("0.1/sites.json"));

  it("has ids that the same source still gets", async () => {
    const { stdout } = await project.node([cli, "list", "--json", "orders.mjs"]);
    expect(JSON.parse(stdout).sites.map(({ id }) => id)).to.deep.equal(sites.map(({ id }) => id));
  });

  it("opens as a saved list", async () => {
    const { stdout } = await project.node([cli, "explain", "--list", "0.1/sites.json", ...sites.map(({ id }) => id)]);
    for (const { file, line, expression } of sites)
      expect(stdout).to.include(`${file}:${line}:`).and.include(expression);
  });

  it("runs on today's runtime", async () => {
    const script = `
      import { listeners } from "assertsite";
      listeners.clear();
      listeners.add({ fail: ({ id, values }) => console.log(id, values.length), write: ({ message }) => console.log(message) });
      for (const { ship } of [await import("./0.1/debug.mjs"), await import("./0.1/release.mjs")]) for (const lines of [0, 1]) try { ship({ lines }, []); } catch (error) { console.log(error.code); }`;
    const [assert, adopted, invariant] = sites.map(({ id }) => id);
    const debug = [
      "loaded",
      `${assert} 2`,
      `${adopted} 1`,
      "ERR_ASSERTION",
      `${assert} 2`,
      `${invariant} 1`,
      "ERR_ASSERTION",
    ];
    const release = [`${invariant} 0`, "ERR_ASSERTION", `${invariant} 0`, "ERR_ASSERTION"];
    const { output } = await project.write({ "main.mjs": script }).node(["main.mjs"]);
    expect(output.split("\n")).to.deep.equal([...debug, ...release, ""]);
  });
});

describe("what version 0.2 wrote", () => {
  const project = new Project().copy("test/released");
  const { sites } = JSON.parse(project.read("0.2/sites.json"));

  it("has a config file and ids that still give the same list", async () => {
    const { stdout } = await project.succeed(process.execPath, [cli, "list", "--json", "../stock.cjs"], { cwd: "0.2" });
    expect(JSON.parse(stdout).sites).to.deep.equal(sites);
  });

  for (const saved of ["sites.json", "audit.json"]) {
    it(`opens ${saved} as a saved list`, async () => {
      const { stdout } = await project.node([cli, "explain", "--list", `0.2/${saved}`, ...sites.map(({ id }) => id)]);
      for (const { file, line } of sites) expect(stdout).to.include(`${file}:${line}:`);
    });
  }

  async function run(build) {
    const script = `
      const { listeners } = require("assertsite");
      listeners.add({
        fail: ({ id, values }) => console.log(id, ...values.map(({ expression }) => expression)),
        write: ({ message, detail }) => console.log(message, detail),
      });
      for (const check of Object.values(require("./0.2/${build}.cjs"))) {
        try { check({ qty: 0, most: 1 }, "123-45"); } catch (error) { console.log(error.code, error.failure.message, error.stack.includes("123-45")); }
      }`;
    return (await project.write({ "main.cjs": script }).node(["main.cjs"])).output;
  }

  it("runs on today's runtime", async () => {
    const [debug, covered, release] = [await run("debug"), await run("covered"), await run("release")];
    for (const { id, kind } of sites) expect(debug.includes(id), id).to.equal(kind !== "trace");
    expect(debug).to.include("ERR_ASSERTION bad 123-45 false").and.include("no name: 0").and.include("seen 0");
    expect(debug.match(/\[item\]\[0\] row\.qty/g)).to.have.length(2);
    expect(debug.match(/ERR_ASSERTION/g)).to.have.length(sites.length - 1);
    expect(covered).to.equal(debug);
    expect(release).to.equal(`${sites.find(({ kind }) => kind === "invariant").id}\nERR_ASSERTION fatal false\n`);
  });
});

describe("what version 0.3 wrote", () => {
  const project = new Project().copy("test/released");
  const { sites } = JSON.parse(project.read("0.3/sites.json"));
  const ids = sites.map(({ id }) => id);

  it("has a config file and ids that still give the same list", async () => {
    const { stdout } = await project.succeed(process.execPath, [cli, "list", "--json", "../shelf.ts"], { cwd: "0.3" });
    expect(JSON.parse(stdout).sites).to.deep.equal(sites);
  });

  for (const saved of ["sites.json", "audit.json"]) {
    it(`opens ${saved} as a saved list`, async () => {
      const checks = sites.filter(({ kind }) => kind !== "x!");
      const { stdout } = await project.node([cli, "explain", "--list", `0.3/${saved}`, ...checks.map(({ id }) => id)]);
      for (const { line } of checks) expect(stdout).to.include(`shop/shelf.ts:${line}:`);
    });
  }

  /** The ids that an observer is notified of, and the functions that throw. */
  async function run(build) {
    const script = `
      const heard = [], thrown = [];
      require("assertsite").observe(({ failure }) => heard.push(failure.id));
      for (const [name, check] of Object.entries(require("./0.3/${build}.cjs"))) {
        try { check({ qty: 0, queue: [1] }); } catch { thrown.push(name); }
      }
      console.log(JSON.stringify({ heard, thrown }));`;
    return JSON.parse((await project.write({ "main.cjs": script }).node(["main.cjs"])).output);
  }

  it("runs on today's runtime", async () => {
    for (const build of ["debug", "covered"]) {
      const { heard, thrown } = await run(build);
      expect([heard, thrown.length], build).to.deep.equal([ids, ids.length]);
    }
    const { thrown } = await run("release");
    expect(thrown).to.deep.equal(["method", "fatal", "keptOwn", "keptNode"]);
    for (const build of ["observed", "nameless"]) expect(await run(build), build).to.deep.equal({ heard: ids, thrown });
  });
});

describe("what version 0.4 wrote", () => {
  const project = new Project().copy("test/released");
  const saved = (name) => JSON.parse(project.read(`0.4/${name}`));
  const { sites } = saved("sites.json");
  const ids = sites.map(({ id }) => id);
  const jsonOf = async (...args) => JSON.parse((await project.node([cli, ...args, "--json"], { cwd: "0.4" })).stdout);

  it("has a config file and ids that still give the same list", async () => {
    expect((await jsonOf("list", "../ledger.ts")).sites).to.deep.equal(sites);
  });

  for (const name of ["sites.json", "audit.json"]) {
    it(`opens ${name} as a saved list`, async () => {
      const checks = sites.filter(({ kind }) => kind !== "x!");
      const { stdout } = await project.node([cli, "explain", "--list", `0.4/${name}`, ...checks.map(({ id }) => id)]);
      for (const { line } of checks) expect(stdout).to.include(`ledger.ts:${line}:`);
    });
  }

  /** The wording of a message may change, and a later version may add fields. */
  function expectSameFields(actual, expected) {
    expect(actual).to.have.length(expected.length).and.not.be.empty;
    for (const [index, { message: _, ...fields }] of expected.entries()) {
      expect(actual[index]).to.deep.include(fields).and.have.property("message");
    }
  }

  it("has check's JSON, which today's version still prints", async () => {
    const { version, diagnostics } = await jsonOf("check", "../ledger.ts");
    expect(version).to.equal(saved("check.json").version);
    expectSameFields(diagnostics, saved("check.json").diagnostics);
  });

  it("has scan's JSON, which today's version still prints", async () => {
    const source = project.read("ledger.ts");
    const { root: _, ...options } = JSON.parse(project.read("0.4/assertsite.config.json").replace(/\/\/.*/, ""));
    const built = new Project({ "ledger.ts": source, "assertsite.config.json": options, "dist/extra.js": "x()" });
    await esbuild.build({
      entryPoints: [built.path("ledger.ts")],
      outfile: built.path("dist/out.cjs"),
      format: "cjs",
      sourcemap: true,
    });
    const { version, findings, notJudged } = JSON.parse((await built.node([cli, "scan", "--json", "dist"])).stdout);
    expect(version).to.equal(saved("scan.json").version);
    expectSameFields(findings, saved("scan.json").findings);
    expectSameFields(notJudged, saved("scan.json").notJudged);
  });

  /** The ids that an observer is told of, the functions that throw, and the number of sites that `stats` has. */
  async function run(build) {
    const script = `
      const reported = [], thrown = [];
      const observer = require("assertsite").observe(({ failure }) => reported.push(failure.id));
      for (const [name, check] of Object.entries(require("./0.4/${build}.cjs"))) {
        try { check({ amount: 0, tags: ["new"], equals: () => false }); } catch { thrown.push(name); }
      }
      console.log(JSON.stringify({ reported, thrown, counted: observer.stats().length }));`;
    return JSON.parse((await project.write({ "main.cjs": script }).node(["main.cjs"])).output);
  }

  it("runs on today's runtime", async () => {
    // The first check passes, and all the others fail.
    const failing = ids.slice(1);
    for (const build of ["debug", "covered"]) {
      const { reported, thrown } = await run(build);
      expect([reported, thrown.length], build).to.deep.equal([failing, failing.length]);
    }
    expect((await run("release")).thrown).to.deep.equal(["fatal"]);
    for (const build of ["observed", "nameless"]) {
      expect(await run(build), build).to.deep.equal({ reported: failing, thrown: ["fatal"], counted: ids.length - 1 });
    }
  });
});
