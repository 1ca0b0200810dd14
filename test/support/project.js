// Temporary projects, in which a test writes files and runs commands. They are deleted when the process exits.
import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { normalizeSpawnCommand } from "tinyexec";
import { createScratchFolder, scratchFolder } from "./scratch.js";
import { needsBuild } from "./tier.js";

export const repository = fileURLToPath(new URL("../..", import.meta.url));

export const isWindows = process.platform === "win32";

/**
 * Wine cannot create symbolic links. So under Wine, `npm run test:windows` sets this variable to a folder from which
 * this package and the development tools can already be resolved.
 */
const { TEST_LINKED_FOLDER: linkedFolder } = process.env;
const tools = path.join(linkedFolder ? path.dirname(linkedFolder) : repository, "node_modules");

/** Use this in place of `it` for a test that creates symbolic links. The test is skipped under Wine. */
export const itWithLinks = (...args) => (linkedFolder ? it.skip : it)(...args);

const scratch = scratchFolder();
const linkedScratch = linkedFolder ? createScratchFolder(linkedFolder) : scratch;

/** Lists the files and folders under `folder`, at any depth, as relative paths with forward slashes. */
export const namesUnder = (folder) =>
  fs.readdirSync(folder, { recursive: true }).map((name) => name.replaceAll(path.sep, "/"));

// The developer's environment must not choose the mode, the listener or the colours for a test.
for (const name of ["NODE_ENV", "BABEL_ENV", "ASSERTSITE_ON_FAILURE", "ASSERTSITE_LOG", "FORCE_COLOR"])
  delete process.env[name];

/** A temporary folder outside the checkout, in which a test builds and runs code. */
export class Project {
  /** A `linked` project can import this checkout as `assertsite`, and every package that the checkout has installed. */
  constructor(files = {}, { linked = true, name = "app" } = {}) {
    const parent = fs.mkdtempSync(path.join(linked ? linkedScratch : scratch, "p"));
    this.root = path.join(parent, name);
    fs.mkdirSync(this.root);
    if (linked && !linkedFolder) this.link("../node_modules", tools).link("node_modules/assertsite", repository);
    // Caches are kept in node_modules, so a linked project needs its own under Wine too.
    else if (linked) fs.mkdirSync(this.path("node_modules"));
    this.write(files);
  }

  path(...parts) {
    return path.join(this.root, ...parts);
  }

  /** Writes files, given as `{ name: content }`. Content that is an object is written as JSON. */
  write(files) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
      const isData = typeof content === "object" && !Buffer.isBuffer(content);
      fs.writeFileSync(this.path(name), isData ? JSON.stringify(content, null, 2) : content);
    }
    return this;
  }

  /** Copies a file or folder into the project. A relative `from` starts at the repository. */
  copy(from, to = ".") {
    fs.cpSync(path.resolve(repository, from), this.path(to), { recursive: true });
    return this;
  }

  /** Creates a symbolic link. On Windows the link is a junction, which needs no privileges but must point to a folder. */
  link(name, target) {
    fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
    fs.symlinkSync(target, this.path(name), "junction");
    return this;
  }

  /** Adds the `assertsite` command to node_modules/.bin, as an install would. */
  linkCommand() {
    const name = "node_modules/.bin/assertsite";
    return isWindows ? this.write({ [`${name}.cmd`]: `@node "${cli}" %*\r\n` }) : this.link(name, cli);
  }

  read(name) {
    return fs.readFileSync(this.path(name), "utf8");
  }

  has(name) {
    return fs.existsSync(this.path(name));
  }

  /**
   * Starts a program. In the result, `until(pattern)` waits for new output that matches, and `done` is a promise of
   * `{ status, stdout, stderr, output }`, where `output` holds both streams.
   */
  start(command, args = [], { env = {}, input, cwd = ".", shell } = {}) {
    needsBuild();
    const PATH = [this.path("node_modules/.bin"), path.join(tools, ".bin"), env.PATH ?? process.env.PATH];
    // A linked tool looks for its plugins beside its real path, which is in the checkout.
    const NODE_PATH = path.join(
      linkedFolder && this.root.startsWith(linkedScratch) ? linkedFolder : this.root,
      "node_modules",
    );
    const inherited = Object.entries(process.env).filter(
      ([name]) => !/^(path$|npm_(?!config_(cache|registry)))/i.test(name),
    );
    // On Windows most commands are batch files, which only cmd can start.
    const call = normalizeSpawnCommand(command, args, {
      shell,
      cwd: this.path(cwd),
      env: { ...Object.fromEntries(inherited), NO_COLOR: "1", NODE_PATH, ...env, PATH: PATH.join(path.delimiter) },
    });
    const child = spawn(call.command, call.args, call.options);
    const result = { stdout: "", stderr: "", output: "" };
    for (const stream of ["stdout", "stderr"]) {
      child[stream].setEncoding("utf8").on("data", (text) => {
        // On Windows, Node prints an uncaught error with CRLF.
        for (const key of [stream, "output"])
          result[key] = isWindows ? (result[key] + text).replaceAll("\r\n", "\n") : result[key] + text;
        child.emit("output");
      });
    }
    if (input !== undefined) child.stdin.end(input);
    const done = new Promise((resolve, reject) => {
      // A quick command may have ended before its input is written. That is not an error: the test checks its status.
      child.stdin.on("error", (error) => ["EPIPE", "EOF"].includes(error.code) || reject(error));
      child.on("error", reject).on("close", (status) => resolve({ ...result, status }));
    });

    let consumed = 0;
    function until(pattern) {
      return new Promise((resolve, reject) => {
        function checkOutput() {
          const match = pattern.exec(result.output.slice(consumed));
          if (!match) return child.once("output", checkOutput);
          consumed += match.index + match[0].length;
          resolve(match);
        }
        checkOutput();
        done.then(() => reject(new Error(`The program ended without printing ${pattern}:\n${result.output}`)), reject);
      });
    }
    return { child, done, until };
  }

  /** Runs a program to its end, whatever its exit code. */
  run(command, args, options) {
    return this.start(command, args, { input: "", ...options }).done;
  }

  /** Like `run`, but an exit code other than 0 is an error. */
  async succeed(command, args = [], options = {}) {
    const result = await this.run(command, args, options);
    if (result.status !== 0)
      throw new Error(`${command} ${args.join(" ")} exited with ${result.status}:\n${result.output}`);
    return result;
  }

  /** Runs a command line in the system's shell. On Windows, a leading `NAME=value` becomes `set NAME=value &&`. */
  shell(line, options) {
    return this.run(isWindows ? line.replace(/^(\w+=\S+) /, "set $1 && ") : line, [], { ...options, shell: true });
  }

  node(args, options) {
    return this.run(process.execPath, args, options);
  }
}

export const cli = path.join(repository, "dist/cli/index.mjs");
export const production = { env: { NODE_ENV: "production" } };
