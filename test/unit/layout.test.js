// The rules of docs/architecture.md about what may import what.
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { namesUnder, repository } from "../support/project.js";

const BASE = ["runtime", "core", "config"];
const MAY_USE = {
  runtime: [],
  testing: ["runtime"],
  core: ["runtime"],
  config: ["runtime", "core"],
  text: BASE,
  "babel-plugin": BASE,
  "ts-transformer": BASE,
  "bundler-plugin": [...BASE, "text"],
  "eslint-plugin": [...BASE, "text"],
  register: [...BASE, "text"],
  cli: [...BASE, "text", "ts-transformer", "register"],
};

const folderOf = (file) => file.split("/")[0];
const specifiersIn = (file) =>
  [
    ...fs
      .readFileSync(path.join(repository, file), "utf8")
      .matchAll(/^(?:import|export|})\b.* from "(.*)";|^} from "(.*)";/gm),
  ].map((match) => match[1] ?? match[2]);

const imports = new Map(
  Object.keys(MAY_USE)
    .flatMap((folder) => namesUnder(path.join(repository, folder)).map((name) => `${folder}/${name}`))
    .filter((file) => file.endsWith(".ts"))
    .map((file) => [
      file,
      specifiersIn(file)
        .filter((specifier) => specifier.startsWith("."))
        .map((specifier) => path.posix.join(path.posix.dirname(file), specifier)),
    ]),
);

describe("the layout", () => {
  it("has folders that use only those to their left", () => {
    const isAllowed = (file, used) =>
      [folderOf(file), ...MAY_USE[folderOf(file)]].includes(folderOf(used)) ||
      (["bundler-plugin/ts-loader.ts", "register/ts-node.ts"].includes(file) && folderOf(used) === "ts-transformer");
    const pairs = [...imports].flatMap(([file, list]) => list.map((used) => [file, used]));
    expect(pairs).to.have.length.above(100);
    expect(pairs.filter((pair) => !isAllowed(...pair))).to.deep.equal([]);
  });

  it("has no files that import each other, even indirectly", () => {
    const cleared = new Set();
    function visit(file, chain) {
      expect(chain, [...chain, file].join(" > ")).not.to.include(file);
      if (!cleared.has(file)) for (const used of imports.get(file) ?? []) visit(used, [...chain, file]);
      cleared.add(file);
    }
    for (const file of imports.keys()) visit(file, []);
  });

  it("has a core that touches no disk", () => {
    const readers = [...imports.keys()].filter((file) => specifiersIn(file).some((name) => name.startsWith("node:fs")));
    expect(readers.map(folderOf)).to.include("config").and.not.include("core");
  });
});

describe("the sources", () => {
  const textOf = (file) => fs.readFileSync(path.join(repository, file), "utf8");
  const typeNamesIn = (text) =>
    [...text.matchAll(/^(?:export )?(?:declare )?(?:abstract )?(?:interface|type|class|enum) (\w+)/gm)].map(
      ([, name]) => name,
    );
  const types = [...imports.keys()].flatMap((file) =>
    [...new Set(typeNamesIn(textOf(file)))].map((name) => ({ name, file })),
  );

  it("open each file with a comment that says what it is for", () => {
    expect([...imports.keys()].filter((file) => !/^(#!.*\n)?\/\/ \S/.test(textOf(file)))).to.deep.equal([]);
  });

  it("give no two types the same name", () => {
    expect(types).to.have.length.above(100);
    const repeated = types.filter(({ name, file }) =>
      types.some((other) => other.name === name && other.file !== file),
    );
    expect(repeated.map(({ name, file }) => `${name} in ${file}`).sort()).to.deep.equal([]);
  });

  it("give no type the name of a built-in type", () => {
    const libraries = ["es5", "es2015.collection", "es2015.iterable", "dom"].map((name) => `lib.${name}.d.ts`);
    const builtIns = new Set(libraries.flatMap((name) => typeNamesIn(textOf(`node_modules/typescript/lib/${name}`))));
    expect(builtIns).to.include("Record").and.include("Range");
    expect(types.filter(({ name }) => builtIns.has(name))).to.deep.equal([]);
  });
});
