// How much of a project's asserts `init` covers with no help. docs/init.md gives the method.
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { globSync } from "tinyglobby";
import ts from "typescript";
import { install } from "../../scripts/install.js";
import { cli, Project, repository } from "../support/project.js";

/** The folder of each package that holds its hand-written source. */
const SOURCES = {
  "@loaders.gl/core": "src",
  "bn.js": "lib",
  bweb: "lib",
  "dnd-core": "src",
  ethers: "src.ts",
  joi: "lib",
  miragejs: "lib",
  mobx: "src",
  ol: ".",
  sshpk: "lib",
};
const NOT_SOURCE = ["**/{node_modules,dist,test,tests,_tests,__tests__}/**", "**/*.{d,min,test,spec}.*"];

function namesIn(node) {
  if (ts.isIdentifier(node)) return [node.text];
  const before = ts.isPropertyAccessExpression(node) && namesIn(node.expression);
  return before && [...before, node.name.text];
}

const hasTheWord = (name) => name.split(/[_$]|(?<=[a-z])(?=[A-Z])/).some((word) => /^(assert|invariant)$/i.test(word));

/** The places of the calls of `a` or `a.b.c` where a name has the word assert or invariant. It shares no code with init. */
function assertLikeCalls(name, text) {
  const file = ts.createSourceFile(name, text, ts.ScriptTarget.Latest);
  const places = [];
  (function visit(node) {
    if (ts.isCallExpression(node) && (namesIn(node.expression) || []).some(hasTheWord)) {
      const { line, character } = file.getLineAndCharacterOfPosition(node.getStart(file));
      places.push(`${name}:${line + 1}:${character + 1}`);
    }
    ts.forEachChild(node, visit);
  })(file);
  return places;
}

async function measure(folder, source) {
  const names = globSync(path.posix.join(source, "**/*.{js,mjs,cjs,ts}"), { cwd: folder, ignore: NOT_SOURCE });
  const files = ["package.json", ...names].map((name) => [name, fs.readFileSync(path.join(folder, name), "utf8")]);
  const project = new Project(Object.fromEntries(files));
  await project.succeed(process.execPath, [cli, "init"]);
  const { stdout, stderr } = await project.succeed(process.execPath, [cli, "list", "--json"]);
  expect(stderr).not.to.include("adopt entry");
  const sites = new Set(JSON.parse(stdout).sites.map(({ file, line, column }) => `${file}:${line}:${column}`));
  const calls = files.slice(1).flatMap(([name, text]) => assertLikeCalls(name, text));
  return { calls: calls.length, covered: calls.filter((place) => sites.has(place)).length };
}

describe("init on published packages", () => {
  it("gives a site to as many assert-like calls as the manual says", async () => {
    const modules = install(path.join(repository, "test/packages/init"));
    const table = {};
    for (const [name, source] of Object.entries(SOURCES)) table[name] = await measure(path.join(modules, name), source);
    const sum = (key) => Object.values(table).reduce((total, row) => total + row[key], 0);
    const all = { calls: sum("calls"), covered: sum("covered") };
    console.table({ ...table, all });
    expect(all).to.deep.equal({ calls: 1287, covered: 1260 });
  }).timeout(600_000);
});
