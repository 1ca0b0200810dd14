import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { audit } from "../support/audit.js";
import { cli, Project } from "../support/project.js";

const LIB = `const assert = require("node:assert");
exports.check = (n) => { assert(n > 0); };
exports.twice = (n) => { assert(n < 100); return n * 2; };
`;

const createProject = (test, files) =>
  new Project(
    { "package.json": { scripts: { test: "node test/a.js" } }, "lib.js": LIB, "test/a.js": test, ...files },
    { linked: false, name: "my app (1)" },
  );

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Notes its id, and never ends or looks at an event. */
const STAYS = `require("node:fs").appendFileSync("pids", process.pid + " ");
Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 900_000);`;

const pidsIn = (project) => project.read("pids").trim().split(" ").map(Number);

describe("run", () => {
  it("gives npm test full reports, and passes on its exit code", async () => {
    const { status, stderr } = await createProject('require("../lib.js").check(-1);').node([cli, "run", "npm", "test"]);
    expect(stderr, stderr)
      .to.match(/lib\.js:2:26 in check\s+n > 0\s+n = -1/)
      .and.not.include("nothing-instrumented");
    expect(status).to.equal(1);
  });

  it("hands over arguments as they are, and keeps node_options in any letter case", async () => {
    const project = createProject(
      'require("../lib.js"); console.log(JSON.stringify([process.argv.slice(2), process.noDeprecation]));',
    );
    const args = ["a b", 'c"d', "e&f", "g\\"];
    const env = { node_options: "--no-deprecation" };
    const { stdout } = await project.node([cli, "run", "--", "node", "test\\a.js", ...args], { env });
    expect(JSON.parse(stdout)).to.deep.equal([args, true]);
  });
});

describe("a command that cannot start", () => {
  for (const name of ["run", "audit"]) {
    it(`is not treated as a failing test by ${name}`, async () => {
      for (const command of ["no-such-tool", "npm test"]) {
        const { status, stderr } = await createProject("").node([cli, name, "--", command]);
        expect(stderr).to.include(`the command "${command}" cannot be started`);
        expect(status).to.equal(2);
      }
    });
  }
});

describe("audit", () => {
  it("finds the assert that npm test needs, and leaves no file", async () => {
    const project = createProject(
      'const lib = require("../lib.js"); lib.twice(1); require("node:assert").throws(() => lib.check(0));',
      { "temp/.keep": "" },
    );
    const { status, findings, stderr } = await audit(project, "npm test", { env: { TEMP: project.path("temp") } });
    expect([status, findings], stderr).to.deep.equal([1, { "lib.js:2": "throw" }]);
    expect(fs.readdirSync(project.path("temp")).join()).not.to.include("assertsite");
  });

  it("stops a shell's children at a hang, and says so if taskkill fails", async () => {
    const project = createProject(
      `try { require("../lib.js").check(require("../lib.js").twice(0)); } catch { process.exit(0); }
      if (require("node:fs").existsSync("pids")) process.exit(1);
      ${STAYS}`,
      { "check.cmd": "@node test\\a.js\r\n" },
    );
    // With Node and cmd alone on PATH, there is no taskkill.
    fs.copyFileSync(process.env.ComSpec, project.path("cmd.exe"));
    const { findings, stderr } = await audit(project, "check", { env: { PATH: path.dirname(process.execPath) } });
    expect(findings, stderr).to.deep.equal({ "lib.js:2": "throw" });
    expect(stderr).to.match(/every removable check off: hangs .*\nassertsite: taskkill failed \(.*ENOENT\)/);
    expect(pidsIn(project).filter(isRunning)).to.deep.equal([]);
  });

  it("stops what a run that passes has left behind", async () => {
    const project = createProject(
      `require("../lib.js").twice(1);
      const child = require("node:child_process").spawn("node", ["test/server.js"], { detached: true });
      child.stdout.once("data", () => process.exit(0));`,
      { "test/server.js": STAYS.replace("\n", 'require("node:fs").writeSync(1, "up");') },
    );
    const { status, stderr } = await audit(project, "node test/a.js");
    expect(status, stderr).to.equal(0);
    expect(pidsIn(project)).to.have.length.above(1);
    expect(pidsIn(project).filter(isRunning)).to.deep.equal([]);
  });

  it("gives no verdict once a script has replaced NODE_OPTIONS", async () => {
    const project = createProject('require("../lib.js").twice(1);', {
      "check.cmd": "@set NODE_OPTIONS=--no-warnings\r\n@node test\\a.js\r\n",
    });
    const { status, stderr } = await audit(project, "check");
    expect(stderr).to.include("a process loaded lib.js without the audit's hook");
    expect(status).to.equal(2);
  });
});
