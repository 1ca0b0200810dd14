// The commands `list` and `explain`, and what they say about bad input.
import fs from "node:fs";
import { expect } from "chai";
import { cli, production, Project } from "./support/project.js";

const { version } = JSON.parse(fs.readFileSync("package.json", "utf8"));
const createProject = (files) => new Project(files).copy("test/released/orders.mjs", "src/orders.mjs");
const command = (project, args, options) => project.node([cli, ...args], options);

describe("the assertsite command", () => {
  const project = createProject({ "node_modules/dep/index.js": 'require("assert")(1);' });

  it("prints its version and its help, and exits with 2 if no command is given", async () => {
    expect(await command(project, ["--version"])).to.include({ status: 0, stdout: `${version}\n` });
    expect(await command(project, ["list", "--help"]))
      .to.include({ status: 0 })
      .and.property("stdout")
      .includes("Exit codes");
    expect(await command(project, [])).to.include({ status: 2, stdout: "" });
  });

  for (const [args, words] of [
    ["lsit", 'Did you mean "list"?'],
    ["list --jsno", "Did you mean --json?"],
    ["list --mode", "--mode needs a value"],
    ["list --mode prod", 'Did you mean "release"?'],
    ["list --adopt {module}", "is not JSON"],
    ["list --root nowhere src", "--root nowhere does not exist"],
    ["list nowhere", "nowhere does not exist"],
    ["list -p nowhere.json", "nowhere.json does not exist"],
    ["explain abc --list nowhere.json", "nowhere.json cannot be read"],
    ["explain abc --list src/orders.mjs", "is not a saved list"],
    ["tsc", "tsconfig.json does not exist"],
  ]) {
    it(`refuses \`${args}\` with a message and exit code 2`, async () => {
      const { status, stderr } = await command(project, args.split(" "));
      expect(stderr).to.include(words).and.not.include("    at ");
      expect(status).to.equal(2);
    });
  }

  describe("list", () => {
    it("prints every site with its id, and marks those with side effects", async () => {
      const { stdout } = await command(project, ["list"]);
      expect(stdout.replace(/^\w{8}/gm, "id").split("\n")).to.deep.equal([
        "id  src/orders.mjs:5:3 in ship  assert: queue.shift() === order  [effects]",
        "id  src/orders.mjs:6:3 in ship  adopted: nodeAssert.equal(order.lines, 1)",
        "id  src/orders.mjs:7:3 in ship  invariant: order.paid",
        "id  src/orders.mjs:10:1  trace: loaded",
        "",
      ]);
    });

    it("takes options from the tsconfig, which flags override, and leaves out the outDir", async () => {
      const plugins = [{ transform: "assertsite/ts-transformer", adopt: [] }];
      const configured = createProject({ "tsconfig.json": { compilerOptions: { outDir: "dist", plugins } } }).copy(
        "test/released/orders.mjs",
        "dist/orders.mjs",
      );
      const kinds = async (...args) =>
        JSON.parse((await command(configured, ["list", "--json", ...args], { cwd: "src" })).stdout).sites.map(
          ({ kind }) => kind,
        );
      expect(await kinds()).to.deep.equal(["assert", "invariant", "trace"]);
      expect(await kinds("orders.mjs", "--adopt", '{"module":"node:assert"}')).to.deep.equal([
        "assert",
        "adopted",
        "invariant",
        "trace",
      ]);
      configured.write({ "tsconfig.json": { compilerOptions: { plugins: [{ ...plugins[0], adpot: [] }] } } });
      expect((await command(configured, ["list"])).stderr).to.match(/tsconfig\.json: Unknown option "adpot"/);
    });

    it("reads a tsconfig in UTF-16, and refuses one that is not JSON", async () => {
      const base = '{ "compilerOptions": { "plugins": [{ "transform": "assertsite/ts-transformer", "adopt": [] }] } }';
      const configured = createProject({
        "tsconfig.json": { extends: "./base.json" },
        "base.json": Buffer.from(`\uFEFF${base}`, "utf16le"),
      });
      expect((await command(configured, ["list"])).stdout)
        .to.include("invariant")
        .and.not.include("adopted");
      configured.write({ "base.json": base.replace("ts-transformer", "ts-transfomer") });
      expect((await command(configured, ["list"])).stderr).to.include('Write "assertsite/ts-transformer"');
      configured.write({ "base.json": base.replace('"plugins":', "\n'plugins':") });
      expect((await command(configured, ["list"])).stderr).to.include("line 2 of base.json is not valid JSON");
    });

    it("names a file that does not parse, and lists the others", async () => {
      const { status, stdout, stderr } = await command(createProject({ "bad.js": 'require("assert")(;' }), ["list"]);
      expect([status, stdout.match(/orders/g).length]).to.deep.equal([2, 4]);
      expect(stderr).to.include("bad.js:1:19");
    });
  });

  describe("explain", () => {
    const EXPLANATION =
      /^\w{8} {2}src\/orders\.mjs:7:3 in ship\n {2}order\.paid\n {2}message: `order \${order\.id} is not paid`\n$/;
    let log;
    before(async () => {
      const script = 'import { ship } from "./src/orders.mjs"; ship({ id: 4 }, []);';
      log = (
        await project.write({ "main.mjs": script }).node(["--import", "assertsite/register", "main.mjs"], production)
      ).stderr;
    });

    it("explains an id, or the ids in a production log in UTF-8 or UTF-16", async () => {
      for (const input of [log + log, Buffer.from(`\uFEFF${log}`, "utf16le")]) {
        expect(await command(project, ["explain"], { input }))
          .to.include({ status: 0 })
          .and.property("stdout")
          .matches(EXPLANATION);
      }
      expect((await command(project, ["explain", /assertsite:(\w+)/.exec(log)[1]])).stdout).to.match(EXPLANATION);
    });

    it("reads a saved list when the sources are gone", async () => {
      const { stdout } = await command(project, ["list", "--json"]);
      const elsewhere = new Project({
        "sites.json": Buffer.from(`\uFEFF${stdout}`, "utf16le"),
        "later.json": { version: 99 },
      });
      expect((await command(elsewhere, ["explain", "--list", "sites.json"], { input: log })).stdout).to.match(
        EXPLANATION,
      );
      expect((await command(elsewhere, ["explain", "a", "--list", "later.json"])).stderr).to.include(
        "format version 99",
      );
    });

    it("says that an id is unknown, or that a log has none", async () => {
      const unknown = await command(project, ["explain"], { input: `${log} [assertsite:00000000]` });
      expect(unknown)
        .to.include({ status: 1 })
        .and.property("stderr")
        .includes("The id 00000000 is not in the sources");
      expect(unknown.stdout).to.match(EXPLANATION);
      expect(await command(project, ["explain"], { input: "all is well" }))
        .to.include({ status: 1 })
        .and.property("stderr")
        .includes("no site id");
    });
  });
});
