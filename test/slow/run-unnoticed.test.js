// A program under `assertsite run` or `assertsite audit` keeps its stubs of `fs`, its variables and its Node options.
import path from "node:path";
import { expect } from "chai";
import { audit } from "../support/audit.js";
import { cli, Project } from "../support/project.js";
import { modulesOf } from "../support/versions.js";

const LIB = 'const assert = require("node:assert");\nexports.half = (n) => { assert(n > 1); return n / 2; };';
const REPORT = /lib\.js:2:25 in .*\n\s+n > 1\n\s+n = 1/;
const PRINT_REPORT = 'try { require("./lib.js").half(1); } catch (error) { console.log(error.stack); }';

const createProject = (files) => new Project({ "package.json": {}, "lib.js": LIB, ...files });
const run = (project, command, options) => project.succeed(process.execPath, [cli, "run", ...command], options);

describe("stubs of fs under run and audit", () => {
  it("see the same calls as without assertsite", async () => {
    const project = createProject({
      "main.js": `
        const fs = require("fs"), calls = [];
        for (const name of Object.keys(fs).filter((name) => name.endsWith("Sync"))) {
          const original = fs[name];
          const spy = (...args) => (calls.push(name + " " + args[0]), original(...args));
          fs[name] = Object.assign(spy, original);
        }
        require("./lib.js").half(4);
        require("child_process").execSync("exit 0");
        // Node reads lib.js itself, and how it does so depends on whether there is a hook.
        const others = calls.filter((call) => !/^(readFileSync|realpathSync) .*lib.js$/.test(call));
        require("assert").deepStrictEqual(others, []);`,
    });
    await project.succeed(process.execPath, ["main.js"]);
    for (const cache of ["cold", "warm"]) {
      expect((await run(project, ["node", "main.js"])).output, cache).to.equal(
        "\nNo checks failed.\nThe command ran 2 of the 2 checks in the files it loaded.\n",
      );
    }
    const { status, sites, output } = await audit(project, "node main.js");
    expect(status, output).to.equal(0);
    expect(sites.find(({ file }) => file === "lib.js").runs).to.equal(1);
  });

  for (const [runner, command, wrap] of [
    ["Node", "node a.test.js", (body) => body],
    ["Jest", "jest", (body) => `it("mocks", () => { ${body} });`],
  ]) {
    it(`mock-fs neither sees nor loses our files, under ${runner}`, async () => {
      const project = createProject({
        "a.test.js": wrap(`
          const fs = require("fs"), mock = require("mock-fs"), { half } = require("./lib.js");
          mock({ "data.txt": "8" }, { createTmp: false });
          const result = half(Number(fs.readFileSync("data.txt", "utf8")));
          const names = fs.readdirSync(".");
          mock.restore();
          if (result !== 4 || names.join() !== "data.txt") throw new Error("The mock was disturbed");`),
      }).link("node_modules/mock-fs", path.join(modulesOf("mock-fs"), "mock-fs"));
      const { status, sites, output } = await audit(project, command);
      expect(status, output).to.equal(0);
      expect(sites.map(({ runs }) => runs)).to.deep.equal([1]);
    });
  }

  it("a module that exists only in mock-fs is transformed, on every run", async () => {
    const project = new Project({
      "package.json": {},
      "main.js": `
        const mock = require("mock-fs"), Module = require("module");
        mock({ "lib.js": ${JSON.stringify(LIB)} });
        const lib = new Module("lib");
        lib.load(__dirname + "/lib.js");
        const names = require("fs").readdirSync(".");
        mock.restore();
        try { lib.exports.half(1); } catch (error) { console.log(names.join(), error.stack); }`,
    }).link("node_modules/mock-fs", path.join(modulesOf("mock-fs"), "mock-fs"));
    for (const cache of ["cold", "warm"]) {
      expect((await run(project, ["node", "main.js"])).stdout, cache)
        .to.match(/^lib\.js A/)
        .and.match(REPORT);
    }
  });
});

describe("the user's variables under run", () => {
  const NAMES = ["CACHE_DIR", "BABEL_CACHE_PATH", "TURBO_CACHE", "TURBO_ENV_MODE"];
  const main = `
    console.log(JSON.stringify(${JSON.stringify(NAMES)}.map((name) => process.env[name])));
    if (!process.argv[2]) require("child_process").execSync("node main.js child", { stdio: "inherit" });`;

  for (const value of ["mine", "", undefined]) {
    it(`stay ${JSON.stringify(value)}, in the program and in its child`, async () => {
      const env = Object.fromEntries(NAMES.map((name) => [name, value]));
      const { stdout } = await run(createProject({ "main.js": main }), ["node", "main.js"], { env });
      expect(stdout).to.equal(`${JSON.stringify(NAMES.map(() => value))}\n`.repeat(2));
    });
  }

  it("@babel/register neither reads nor fills the cache that the user has named", async () => {
    const project = createProject({ "main.js": `${PRINT_REPORT}\nconsole.log(process.env.BABEL_CACHE_PATH);` });
    const [args, options] = [["-r", "@babel/register", "main.js"], { env: { BABEL_CACHE_PATH: "cache.json" } }];
    await project.succeed(process.execPath, args, options);
    const cache = project.read("cache.json");
    expect((await run(project, ["node", ...args], options)).stdout)
      .to.match(REPORT)
      .and.match(/\ncache\.json\n$/);
    expect(project.read("cache.json")).to.equal(cache);
  });

  it("babel-loader writes nothing to the user's CACHE_DIR", async () => {
    const project = createProject({
      "webpack.config.js": `module.exports = {
        mode: "none", target: "node", entry: "./lib.js",
        module: { rules: [{ test: /lib.js$/, loader: "babel-loader", options: { cacheDirectory: true } }] },
      };`,
    });
    const options = { env: { CACHE_DIR: project.path("cache") } };
    await run(project, ["webpack"], options);
    expect(project.has("cache")).to.equal(false);
    await project.succeed("webpack", [], options);
    expect(project.has("cache")).to.equal(true);
  });
});

describe("NODE_OPTIONS in an --env-file under run", () => {
  const ARGS = ["--env-file=.env", "main.js"];
  const startWith = (name) =>
    `require("child_process").${name}(process.execPath, ${JSON.stringify(ARGS)}, { stdio: "inherit" })`;
  const files = {
    ".env": "NODE_OPTIONS=--stack-trace-limit=33",
    "main.js": `console.log(Error.stackTraceLimit, process.execArgv.join());\n${PRINT_REPORT}`,
    "package.json": { scripts: { test: `node ${ARGS.join(" ")}` } },
    "spawn.js": startWith("spawn"),
    "spawn-sync.js": startWith("spawnSync"),
    "fork.js": 'require("child_process").fork("main.js");',
  };

  for (const command of [
    "node --env-file=.env main.js",
    "npm test",
    "node spawn.js",
    "node spawn-sync.js",
    "node --env-file=.env fork.js",
    "node --env-file=.env --test main.js",
  ]) {
    it(`takes effect, beside our hook: ${command}`, async () => {
      const { stdout } = await run(createProject(files), command.split(" "));
      expect(stdout.replace(/^# /gm, ""))
        .to.match(/^33 --env-file=\.env$/m)
        .and.match(REPORT);
    });
  }

  it("gives way to the user's own NODE_OPTIONS, as it does without assertsite", async () => {
    const { stdout } = await run(createProject(files), ["node", ...ARGS], { env: { NODE_OPTIONS: "--no-warnings" } });
    expect(stdout).to.match(/^10 /).and.match(REPORT);
  });
});
