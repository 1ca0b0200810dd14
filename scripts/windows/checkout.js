// Lays out on Wine's drive what a contributor on Windows has: Node, npm, and this checkout with its packages.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { run } from "../install.js";
import { drive } from "./wine.js";

/** Wine's cmd takes the batch files that npm writes for empty, and reports success. So these are plain. */
function writeCommands(folder, bins) {
  fs.mkdirSync(folder, { recursive: true });
  for (const [name, script] of bins) {
    const way = path.relative(folder, script).replaceAll("/", "\\");
    fs.writeFileSync(path.join(folder, `${name}.cmd`), `@node "%~dp0${way}" %*\r\n`);
  }
}

/** Installs Windows' builds of the packages of `from` in `to`, unless it has them. Gives each command, with its script. */
function installForWindows(from, to) {
  const lock = fs.readFileSync(path.join(from, "package-lock.json"), "utf8");
  const stamp = path.join(to, "node_modules/.installed-lock.json");
  if (!fs.existsSync(stamp) || fs.readFileSync(stamp, "utf8") !== lock) {
    for (const name of ["package.json", "package-lock.json", ".npmrc"])
      fs.cpSync(path.join(from, name), path.join(to, name));
    // Without --force, npm refuses a package for another system unless it is optional.
    run("npm ci --os=win32 --cpu=x64 --force --include=dev --ignore-scripts --no-bin-links --loglevel=error", to);
    fs.writeFileSync(stamp, lock);
  }
  return Object.entries(JSON.parse(lock).packages)
    .filter(([folder]) => folder.lastIndexOf("node_modules") === 0)
    .flatMap(([folder, { bin = {} }]) =>
      Object.entries(bin).map(([name, file]) => [name, path.join(to, folder, file)]),
    );
}

export function installNode() {
  const home = path.join(drive, "node");
  const { node, ...others } = Object.fromEntries(installForWindows("test/windows/node", home));
  fs.copyFileSync(node, path.join(home, "node.exe"));
  writeCommands(home, Object.entries(others));
}

/** Copies the working tree and its build. The path has a space, as many on Windows do. */
export function copyCheckout() {
  const copy = path.join(drive, "my work/assertsite");
  fs.mkdirSync(copy, { recursive: true });
  for (const name of fs.readdirSync(copy))
    if (name !== "node_modules") fs.rmSync(path.join(copy, name), { recursive: true });
  const listed = execFileSync("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"]);
  for (const name of [...`${listed}`.split("\0").filter(fs.existsSync), "dist"])
    fs.cpSync(name, path.join(copy, name), { recursive: true });
  writeCommands(path.join(copy, "node_modules/.bin"), installForWindows(".", copy));
  return copy;
}

/**
 * Wine cannot make the links by which a test's project finds this package and the tools, but it follows ours.
 * Gives a folder, as Windows spells it, under which both are found.
 */
export function linkForProjects(checkout) {
  const top = path.join(drive, "my work/projects");
  fs.rmSync(top, { recursive: true, force: true });
  fs.mkdirSync(path.join(top, "linked/node_modules"), { recursive: true });
  fs.symlinkSync(path.join(checkout, "node_modules"), path.join(top, "node_modules"));
  fs.symlinkSync(checkout, path.join(top, "linked/node_modules/assertsite"));
  return path.win32.join("C:", path.relative(drive, top), "linked");
}
