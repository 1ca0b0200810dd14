// The help of each command, the messages for a wrong command line, and colour.
import { expect } from "chai";
import { cli, Project } from "./support/project.js";

describe("the command line", () => {
  const project = new Project({ "src/a.js": 'require("node:assert")(ready);', "dist/a.js": "ready;" });
  const assertsite = (line, options) => project.node([cli, ...line.split(" ")], options);

  describe("help", () => {
    it("lists the commands", async () => {
      const { status, stdout } = await assertsite("help");
      expect(status).to.equal(0);
      for (const name of ["run", "init", "tsc", "list", "explain", "audit", "scan", "help"]) {
        expect(stdout).to.match(new RegExp(`^  ${name} +[A-Z]`, "m"));
      }
    });

    it("shows only one command's flags, with defaults, an example and exit codes", async () => {
      const { status, stdout } = await assertsite("scan --help");
      expect(status).to.equal(0);
      expect(stdout).to.match(/--ignore <glob> +Files that need[^]+May\s+be\s+repeated\.\s+Default: none/);
      expect(stdout).to.include("assertsite scan dist --strict").and.include("Exit codes");
      expect(stdout).not.to.include("--fix").and.not.include("--mode");
      expect((await assertsite("help scan")).stdout).to.equal(stdout);
    });

    it("leaves --help to the user's command once that has begun", async () => {
      expect((await assertsite("run node --help")).stdout).to.include("Usage: node");
    });
  });

  for (const [line, code, fact] of [
    ["help lsit", "unknown-command", 'Did you mean "list"?'],
    ["deploy", "unknown-command", "The commands are run, init,"],
    ["--json list", "unknown-command", "must come before --json"],
    ["list --fix", "unknown-flag", "belongs to run and audit."],
    ["explain --json", "unknown-flag", "belongs to check, list, audit and scan."],
    ["run --strict node", "unknown-flag", "belongs to scan."],
    ["list --verbose", "unknown-flag", "no flag --verbose. See `assertsite help list`"],
    ["list --json=yes", "bad-argument", "--json takes no value"],
    ["list --root --json", "bad-argument", "--root needs a value"],
    ["init src", "bad-argument", 'does not take the argument "src"'],
  ]) {
    it(`refuses \`${line}\` with ${code}`, async () => {
      const { status, stderr } = await assertsite(line);
      expect(stderr).to.include(fact).and.include(`[${code}]`);
      expect(status).to.equal(2);
    });
  }

  it("suggests no value for an option if none is close", async () => {
    const { stderr } = await assertsite("list --effects sometimes");
    expect(stderr).to.include('"keep"').and.not.include("Did you mean");
  });

  it("warns about a flag that the command ignores, and otherwise behaves as it does without the flag", async () => {
    const plain = await assertsite("list");
    const flagged = await assertsite("list --mode release");
    expect(flagged).to.include({ status: 0, stdout: plain.stdout });
    expect(flagged.stderr).to.match(/list ignores --mode.*\[ignored-flag\]/);
    expect(plain.stderr).to.equal("");
  });

  it("warns that scan ignores --messages", async () => {
    project.write({ "out/empty.js": "" });
    const { stderr } = await assertsite("scan out --messages drop");
    expect(stderr).to.match(/scan ignores --messages.*\[ignored-flag\]/);
  });

  it("warns that explain ignores the project's flags, but only if it reads a saved list", async () => {
    project.write({ "sites.json": { version: 1, sites: [] } });
    const withList = await assertsite("explain 0a1b2c3d --list sites.json --prefix lib");
    expect(withList.stderr).to.match(/explain ignores --prefix.*--list.*\[ignored-flag\]/);
    const withSources = await assertsite("explain 0a1b2c3d --prefix lib");
    expect(withSources.stderr).not.to.include("ignored-flag");
  });

  describe("colour", () => {
    project.write({
      "terminal.cjs": `for (const stream of [process.stdout, process.stderr])
        Object.assign(stream, { isTTY: true, hasColors: () => true });`,
    });
    const inTerminal = (args, env) => project.node(["--require", "./terminal.cjs", cli, ...args], { env });

    it("is used in a terminal", async () => {
      expect((await inTerminal(["help"], { NO_COLOR: "" })).stdout).to.include("\x1b[1mUsage\x1b[22m");
      expect((await inTerminal(["lsit"], { NO_COLOR: "" })).stderr).to.include("\x1b[31massertsite:");
    });

    it("is not used with NO_COLOR, or in a pipe", async () => {
      expect((await inTerminal(["help"], { NO_COLOR: "1" })).stdout).to.include("\nUsage\n");
      expect((await assertsite("help", { env: { NO_COLOR: "" } })).stdout).to.include("\nUsage\n");
    });
  });
});
