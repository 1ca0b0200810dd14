// The cache must stay bounded, and must keep what is in use.
import fs from "node:fs";
import assertsite from "assertsite/rollup";
import { expect } from "chai";
import { namesUnder, Project } from "./support/project.js";

const CACHE = "node_modules/.cache/assertsite";
const SOURCE = 'import { assert } from "assertsite"; assert(a > b);';

/** Transforms one file in a build of its own. Each `prefix` gives other settings. */
function build(project, prefix, { file = "a.js", root = project.root } = {}) {
  return assertsite({ root, prefix }).transform.handler.call({}, SOURCE, project.path(file)).code;
}

const entriesOf = (project) => namesUnder(project.path(CACHE)).filter((name) => name.includes("/"));
const prefixesIn = (project) =>
  entriesOf(project).map((name) => /prefix-(\w+)/.exec(project.read(`${CACHE}/${name}`))[1]);

/** Makes the whole cache look `days` older. */
function age(project, days) {
  for (const name of namesUnder(project.path(CACHE))) {
    const path = project.path(CACHE, name);
    const time = fs.statSync(path).mtimeMs / 1000 - days * 24 * 60 * 60;
    fs.utimesSync(path, time, time);
  }
}

describe("eviction from the cache", () => {
  it("keeps the eight settings that a project used last, and those of other projects", () => {
    const project = new Project({ "other/a.js": "" });
    build(project, "prefix-other", { root: project.path("other") });
    for (let round = 10; round < 22; round++) {
      build(project, "prefix-daily");
      build(project, `prefix-${round}`);
      age(project, 1);
    }
    expect(prefixesIn(project)).to.have.members(["other", "daily", "15", "16", "17", "18", "19", "20", "21"]);
  });

  it("deletes what was unused for 30 days when it next writes, and leaves other files alone", () => {
    const [oldEntry, babelStamp] = [`${CACHE}/${"0".repeat(32)}`, `${CACHE}/1234567`];
    const project = new Project({ [oldEntry]: "", [babelStamp]: "" });
    build(project, "prefix-abandoned");
    build(project, "prefix-live", { file: "deleted.js" });
    age(project, 20);
    build(project, "prefix-live");
    age(project, 20);
    build(project, "prefix-live");
    expect(entriesOf(project), "after a hit").to.have.length(3);
    build(project, "prefix-live", { file: "new.js" });
    expect(prefixesIn(project)).to.deep.equal(["live", "live"]);
    expect([project.has(oldEntry), project.has(babelStamp)]).to.deep.equal([false, true]);
  });

  it("gives right results to processes that evict each other's folders", async () => {
    const project = new Project({
      "build.mjs": `import assertsite from "assertsite/rollup";
        for (let round = 0; round < 60; round++) {
          const prefix = "prefix-" + (round % 12);
          const { code } = assertsite({ prefix }).transform.handler.call({}, ${JSON.stringify(SOURCE)}, process.cwd() + "/a.js");
          if (!code.includes(prefix + "/a.js")) throw new Error(code);
        }`,
    });
    await Promise.all([1, 2, 3].map(() => project.succeed(process.execPath, ["build.mjs"])));
    build(project, "prefix-last");
    expect(entriesOf(project).length).to.be.within(1, 8);
  });
});

describe("the cache under the Node hook", () => {
  it("is invisible to a test that stubs fs, whether it is cold or warm", async () => {
    const project = new Project({
      "lib.cjs": 'require("node:assert")(1 < 2);',
      "main.cjs": `const fs = require("fs"), calls = [];
        for (const name of ["writeFileSync", "mkdirSync", "utimesSync", "readdirSync", "rmSync", "openSync"]) {
          fs[name] = (path) => { calls.push(name + " " + path); throw new Error("stubbed"); };
        }
        require("module").syncBuiltinESMExports();
        require("./lib.cjs");
        console.log(JSON.stringify(calls));`,
    });
    for (const state of ["cold", "warm"]) {
      const { stdout } = await project.succeed(process.execPath, ["-r", "assertsite/register", "main.cjs"]);
      expect(stdout, state).to.equal("[]\n");
      expect(entriesOf(project), state).to.have.length(1);
    }
  });
});
