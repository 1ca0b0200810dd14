import { spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const repository = fileURLToPath(new URL("../..", import.meta.url));

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "assertsite-")));
process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));

// Tests choose their own mode, listener and colours.
for (const name of ["NODE_ENV", "BABEL_ENV", "ASSERTSITE_ON_FAILURE", "FORCE_COLOR"]) delete process.env[name];

/** A folder outside the checkout, for a test to build and run things in. */
export class Project {
  /** With `linked`, it finds this package as `assertsite`, and all the tools that the checkout has. */
  constructor(files = {}, { linked = true, name = "app" } = {}) {
    const parent = fs.mkdtempSync(path.join(scratch, "p"));
    this.root = path.join(parent, name);
    fs.mkdirSync(this.root);
    if (linked) {
      fs.symlinkSync(path.join(repository, "node_modules"), path.join(parent, "node_modules"));
      this.link("node_modules/assertsite", repository);
    }
    this.write(files);
  }

  path(...parts) {
    return path.join(this.root, ...parts);
  }

  /** Objects are written as JSON. */
  write(files) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
      const isData = typeof content === "object" && !Buffer.isBuffer(content);
      fs.writeFileSync(this.path(name), isData ? JSON.stringify(content, null, 2) : content);
    }
    return this;
  }

  copy(from, to = ".") {
    fs.cpSync(path.resolve(repository, from), this.path(to), { recursive: true });
    return this;
  }

  link(name, target) {
    fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
    fs.symlinkSync(target, this.path(name));
    return this;
  }

  read(name) {
    return fs.readFileSync(this.path(name), "utf8");
  }

  has(name) {
    return fs.existsSync(this.path(name));
  }

  /** Starts a program. `until` waits for some output, and `done` for its end. */
  start(command, args = [], { env = {}, input, cwd = "." } = {}) {
    const PATH = [
      this.path("node_modules/.bin"),
      path.join(repository, "node_modules/.bin"),
      env.PATH ?? process.env.PATH,
    ];
    // A linked tool looks for its plugins beside its real path, which is in the checkout.
    const NODE_PATH = this.path("node_modules");
    const inherited = Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(cache|registry))/i.test(name));
    const child = spawn(command, args, {
      cwd: this.path(cwd),
      env: { ...Object.fromEntries(inherited), NO_COLOR: "1", NODE_PATH, ...env, PATH: PATH.join(path.delimiter) },
    });
    const result = { stdout: "", stderr: "", output: "" };
    for (const stream of ["stdout", "stderr"]) {
      child[stream].setEncoding("utf8").on("data", (text) => {
        result[stream] += text;
        result.output += text;
        child.emit("output");
      });
    }
    if (input !== undefined) child.stdin.end(input);
    const done = new Promise((resolve, reject) => {
      // A quick command may have ended before its input is written. Its status and output still tell how it went.
      child.stdin.on("error", (error) => error.code === "EPIPE" || reject(error));
      child.on("error", reject).on("close", (status) => resolve({ ...result, status }));
    });

    let seen = 0;
    function until(pattern) {
      return new Promise((resolve, reject) => {
        function look() {
          const match = pattern.exec(result.output.slice(seen));
          if (!match) return child.once("output", look);
          seen += match.index + match[0].length;
          resolve(match);
        }
        look();
        done.then(() => reject(new Error(`It ended without printing ${pattern}:\n${result.output}`)), reject);
      });
    }
    return { child, done, until };
  }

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

  node(args, options) {
    return this.run(process.execPath, args, options);
  }
}

export const cli = path.join(repository, "dist/cli/index.mjs");
export const production = { env: { NODE_ENV: "production" } };
