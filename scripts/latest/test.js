// `npm run test:latest`: runs the manual's recipes, `run` and `audit` on the newest release of every supported tool.
//
// It unpacks the packed package into .latest/, copies the tests and the manual beside it, and installs the tools there
// with no lock file. The tests find the package and the tools relative to their own location, so they run unchanged.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { packed } from "../../test/support/packed.js";
import { repository } from "../../test/support/project.js";
import { NODE_PACKAGE, PACKAGES, SUITES } from "./tools.js";

const root = path.join(repository, ".latest");
const node = path.join(root, "node_modules", NODE_PACKAGE, "bin", "node");

const env = {
  ...process.env,
  // npm adds the checkout's own tools to PATH, and they must not stand in for a missing one.
  PATH: [path.dirname(node), ...process.env.PATH.split(path.delimiter)]
    .filter((folder) => !folder.endsWith(path.join("node_modules", ".bin")))
    .join(path.delimiter),
  DO_NOT_TRACK: "1",
  DENO_NO_UPDATE_CHECK: "1",
  // With its shared cache, Deno 2.9 ran code from the package that an earlier run had unpacked at the same path.
  DENO_DIR: path.join(root, "deno-cache"),
};

const succeeds = (command, args, folder = ".") =>
  spawnSync(command, args, { cwd: path.join(root, folder), env, stdio: "inherit" }).status === 0;

function mustRun(command, args, folder) {
  if (!succeeds(command, args, folder)) throw new Error(`This command failed: ${command} ${args.join(" ")}`);
}

const readManifest = (...folders) => JSON.parse(fs.readFileSync(path.join(root, ...folders, "package.json"), "utf8"));

async function createFolder() {
  fs.rmSync(root, { recursive: true, force: true });
  fs.mkdirSync(root);
  mustRun("tar", ["-xzf", await packed(), "--strip-components=1"]);
  const filter = (source) => !["node_modules", "package-lock.json"].includes(path.basename(source));
  for (const name of [".mocharc.cjs", "docs", "scripts", "test"]) {
    fs.cpSync(path.join(repository, name), path.join(root, name), { recursive: true, filter });
  }
  // The package keeps its dependencies, and loses the pinned tools.
  for (const folder of Object.keys(PACKAGES)) {
    const manifest = { ...readManifest(folder), devDependencies: undefined, peerDependencies: undefined };
    fs.writeFileSync(path.join(root, folder, "package.json"), JSON.stringify(manifest, null, 2));
  }
}

// A plugin's peer range often lags behind a new major version of its tool. The tests show whether the two work.
const NPM_FLAGS = [
  "--legacy-peer-deps",
  "--no-package-lock",
  "--ignore-scripts",
  "--no-audit",
  "--no-fund",
  "--loglevel=error",
];

const versions = new Set();

/** The name in `name` or `name@version`. A scoped name begins with an `@` of its own. */
const nameIn = (specifier) => /^@?[^@]+/.exec(specifier)[0];

function installNewest(folder, packages) {
  const specifiers = packages.map((entry) => (entry === nameIn(entry) ? `${entry}@latest` : entry));
  mustRun("npm", ["install", "--save-dev", ...NPM_FLAGS, ...specifiers], folder);
  for (const entry of packages) {
    const { name, version } = readManifest(folder, "node_modules", nameIn(entry));
    versions.add(`${name} ${version}`);
  }
}

await createFolder();
for (const [folder, packages] of Object.entries(PACKAGES)) installNewest(folder, packages);

const failed = [];
for (const { install, file, titles } of SUITES) {
  if (install) installNewest(".", install);
  const title = install ? `${file}, with ${install.join(" and ")}` : file;
  console.log(`\n${title}`);
  const mocha = ["node_modules/mocha/bin/mocha.js", "--reporter=spec", "--fail-zero", "--grep", titles, file];
  if (!succeeds(node, mocha)) failed.push(title);
}

console.log(`Tested with:\n  ${[...versions].toSorted().join("\n  ")}\n`);
console.log(failed.length === 0 ? "All suites passed." : `These suites failed:\n  ${failed.join("\n  ")}`);
process.exitCode = failed.length === 0 ? 0 : 1;
