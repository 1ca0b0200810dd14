// `assertsite run`, on projects that have not installed assertsite. Runners are in test/frameworks/run.test.js.
import { once } from "node:events";
import { expect } from "chai";
import { cli, production, Project } from "../support/project.js";

const HEAD = 'const assert = require("node:assert");\nassert(process.pid);\n';
const createProject = (files) => new Project({ "package.json": {}, ...files }, { linked: false });
const run = (project, line, options) => project.node([cli, "run", ...line.split(" ").filter(Boolean)], options);

describe("assertsite run", () => {
  it("makes the same debug build as the Node hook, even when NODE_ENV is production", async () => {
    const text = `${HEAD}function take(qty) { assert(qty < 3); }\nconsole.log(String(take));\ntake(5);`;
    const { status, stdout, stderr } = await run(createProject({ "a.js": text }), "-- node a.js", production);
    const registered = await new Project({ "a.js": text }).node(["--import", "assertsite/register", "a.js"]);
    expect(stderr)
      .to.match(/a\.js:3:22 in take\n[^]*qty = 5/)
      .and.not.include("assertsite: ");
    const withoutRunMark = stdout.replace(/globalThis\.__assertsiteRan = "\w+"; ?/, "");
    expect([status, withoutRunMark]).to.deep.equal([1, registered.stdout]);
  });

  it("passes standard input and the command's own flags to the command, and exits with its exit code", async () => {
    const project = createProject({
      "a.js": `${HEAD}console.log(require("fs").readFileSync(0, "utf8"), ...process.argv.slice(2));\nprocess.exit(7);`,
    });
    const result = await run(project, "--values true node a.js -h --adopt -- -v", { input: "typed" });
    expect(result).to.include({ status: 7, stdout: "typed -h --adopt -- -v\n" });
  });

  it("resolves the paths in its flags from the root, even in a process with another folder and NODE_OPTIONS", async () => {
    const project = createProject({
      "must.js": "exports.must = (ok) => { if (!ok) throw Error('no'); };",
      "packages/a/src/a.js": "const { must } = require('../../../must.js');\nconst n = 1;\nmust(n > 1);",
      "test.sh": "cd packages/a && NODE_OPTIONS=--no-warnings node src/a.js",
    });
    const flags = '--adopt {"module":"./must.js","names":["must"]} --include packages/*/src/**';
    const { stderr } = await run(project, `${flags} sh test.sh`);
    expect(stderr)
      .to.match(/ packages\/a\/src\/a\.js:3:1\n[^]*n = 1/)
      .and.not.include("assertsite: ");
  });

  it("checks x! in TypeScript that the command loads", async () => {
    const project = new Project({
      "stock.ts": "export const count = (shelves: Map<string, number>, sku: string) => shelves.get(sku)! + 1;",
      "stock.test.ts":
        'import { it } from "vitest";\nimport { count } from "./stock";\nit("counts", () => void count(new Map(), "B-2"));',
    });
    const { status, output } = await run(project, "--adopt x! -- vitest run");
    expect([status, (await run(project, "vitest run")).status]).to.deep.equal([1, 0]);
    expect(output).to.match(/stock\.ts:1:69 in count\n.*\n +shelves\.get\(sku\) = undefined/);
  });

  it("warns when no assertions were instrumented, and says why", async () => {
    const project = createProject({ "a.js": "" });
    const none = await run(project, "node a.js");
    expect(none.stderr).to.match(/^assertsite: .*the sources have none\..*--adopt.*\[nothing-instrumented\]\n$/);
    const withFlag = await project.node([cli, "run", "--non-null", "--", "node", "a.js"]);
    expect(withFlag.stderr).to.include("the sources have none").and.not.include("--non-null");
    const missed = await run(project.write({ "b.js": HEAD }), "node a.js");
    expect(missed.stderr).to.match(/never loaded b\.js.*\[nothing-instrumented\]/);
    expect([none.status, missed.status]).to.deep.equal([0, 0]);
  });

  it("does not warn when a bundler instruments files that the command never runs", async () => {
    const project = new Project({
      "a.js": HEAD,
      "build.mjs": `import assertsite from "assertsite/esbuild";\nimport { build } from "esbuild";
        await build({ entryPoints: ["a.js"], plugins: [assertsite({ mode: "release" })] });`,
    });
    const { stdout, stderr } = await run(project, "node build.mjs");
    expect([stdout.includes("assertsite/internal"), stderr]).to.deep.equal([true, ""]);
  });

  for (const [line, message] of [
    ["", "run needs a command, as in: assertsite run -- npm test"],
    ["--adpot x node", "Did you mean --adopt?"],
    ["--mode release node", "run always makes a debug build"],
    ["no-such-program", '"no-such-program" cannot be started'],
  ]) {
    it(`refuses "${line}"`, async () => {
      const { status, stderr } = await run(createProject(), line);
      expect(stderr).to.include(message);
      expect(status).to.equal(2);
    });
  }

  const WAITING = `${HEAD}setInterval(() => {}, 1000);\n`;

  it("forwards a signal, and ends with that signal if the command does", async () => {
    const project = createProject({ "a.js": `${WAITING}console.log("ready");` });
    const { child, until } = project.start(process.execPath, [cli, "run", "node", "a.js"]);
    await until(/ready/);
    child.kill("SIGINT");
    expect(await once(child, "close")).to.deep.equal([null, "SIGINT"]);
  });

  it("gives the command the terminal, and does not send it Ctrl-C a second time", async () => {
    const project = createProject({
      "a.js": `${WAITING}let count = 0;
        process.on("SIGINT", () => { count++; process.kill(process.ppid, "SIGTERM"); });
        process.on("SIGTERM", () => { console.log("count " + count); process.exit(5); });
        console.log("terminal " + (process.stdin.isTTY && process.stdout.isTTY));`,
    });
    const line = `exec "${process.execPath}" "${cli}" run node a.js`;
    const { child, until, done } = project.start("script", ["-qec", line, "/dev/null"]);
    await until(/terminal true/);
    child.stdin.write("\x03");
    const { status, output } = await done;
    expect(output).to.include("count 1");
    expect(status).to.equal(5);
  });
});

describe("assertsite audit", () => {
  it("accepts a command that is not preceded by --", async () => {
    const { status, stdout } = await createProject({ "a.js": HEAD }).node([
      cli,
      "audit",
      "--json",
      "node",
      "a.js",
      "-h",
    ]);
    expect([status, JSON.parse(stdout).sites.map(({ runs }) => runs)]).to.deep.equal([0, [1]]);
  });
});
