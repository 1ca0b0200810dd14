// What a release build makes of the asserts in published code. docs/release.md gives the figure that this prints.
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { globSync } from "tinyglobby";
import { install } from "../../scripts/install.js";
import { asText, withBabel, withTypeScript } from "../support/integrations.js";
import { cli, Project, repository } from "../support/project.js";

const pinned = path.join(repository, "test/packages/effects/node_modules");
const folderOf = (name) =>
  [pinned, path.join(repository, "node_modules")].map((at) => path.join(at, name)).find(fs.existsSync);

const adopting = (module, ...names) => ({ module, names });

/** Each package's sources and helpers. A bundle holds its helpers itself, so `helpers` finds their names in it. */
const PACKAGES = {
  undici: { files: "lib", adopt: ["node:assert"] },
  "@fluidframework/merge-tree": { files: "src", adopt: [adopting("@fluidframework/core-utils/internal", "assert")] },
  recast: { files: "lib", adopt: [adopting("tiny-invariant", "default")] },
  "find-my-way": { files: "{index.js,lib/**}", adopt: ["node:assert"] },
  graphql: {
    files: "**/*.mjs",
    adopt: [adopting("./jsutils/invariant", "invariant"), adopting("./jsutils/devAssert", "devAssert")],
  },
  "relay-runtime": { files: "lib", adopt: [adopting("invariant", "default")] },
  "puppeteer-core": { files: "src", adopt: [adopting("./src/util/assert", "assert")] },
  eslint: { files: "lib", adopt: ["node:assert", adopting("./lib/shared/assert", "default")] },
  "@firebase/firestore": { files: "dist/common-*.node.mjs", helpers: /^function (hardAssert|debugAssert|fail)\(/gm },
  "@angular/core": { files: "fesm2022/*.mjs", helpers: /^function (assert[A-Z]\w*)\(/gm },
};

/** Makes a bundle import the helpers that it defines or gets from its other chunks, as its sources did. */
function importHelpers(project, { files, helpers }) {
  const bundles = globSync(files, { cwd: project.root });
  const names = [
    ...new Set(bundles.flatMap((file) => [...project.read(file).matchAll(helpers)].map(([, name]) => name))),
  ];
  const call = new RegExp(`(?<![\\w.$]|function )(${names.join("|")})\\(`, "g");
  for (const file of bundles) {
    project.write({ [file]: `import * as checks from "helpers";${project.read(file).replace(call, "checks.$1(")}` });
  }
  return [adopting("helpers", ...names)];
}

function projectOf(name, entry, options) {
  const project = new Project({}, { linked: false });
  for (const file of globSync([entry.files, "jsutils/*"], {
    cwd: folderOf(name),
    ignore: ["**/*.{test,d}.ts", "**/*.map"],
  })) {
    project.copy(path.join(folderOf(name), file), file);
  }
  const adopt = entry.adopt ?? importHelpers(project, entry);
  project.write({ "assertsite.config.json": { adopt, include: [entry.files], ...options } });
  return project;
}

async function sitesOf(...args) {
  const { stdout } = await projectOf(...args).succeed(process.execPath, [cli, "list", "--json"]);
  return JSON.parse(stdout).sites;
}

const PRINTING = `
  const recast = require("recast");
  const { builders } = recast.types;
  const sources = [
    "const greeting = \`hello \${name}, you have \${count + 1} left\`;\\nlog(greeting, count);",
    "function  sum ( count ,b ) {\\n  // adds up\\n  return tag\`a\${ count }\\n  b\${\`in\${b}\`}c\` + ( count*b );\\n}\\n",
    "if (count) {\\n\\tlist.map((item) => \`\${item}\${count}\`)\\n} else   other( count , 'text' )",
  ];
  for (const source of sources) {
    const tree = recast.parse(source, { sourceFileName: "in.js" });
    recast.visit(tree, {
      visitIdentifier(path) {
        if (path.node.name === "count") path.replace(builders.identifier("total"));
        return false;
      },
    });
    const { code, map } = recast.print(tree, { sourceMapName: "out.js" });
    console.log(code, map.mappings, recast.prettyPrint(tree).code);
  }`;

describe("effects in published code", () => {
  before(() => install(path.dirname(pinned))).timeout(0);

  for (const [integration, compile] of Object.entries({ Babel: withBabel, TypeScript: withTypeScript, text: asText })) {
    it(`recast prints the same text and maps in a release build by ${integration}`, async () => {
      async function print(options) {
        const project = new Project({ "print.cjs": PRINTING }).copy(folderOf("recast"), "node_modules/recast");
        const root = project.path("node_modules/recast");
        for (const file of options ? globSync("lib/*.js", { cwd: root, absolute: true }) : []) {
          const given = { ...options, mode: "release", root, adopt: PACKAGES.recast.adopt };
          const rest = compile === withBabel ? { sourceType: "script" } : {};
          fs.writeFileSync(file, compile(fs.readFileSync(file, "utf8"), file, given, rest).code);
        }
        return (await project.node(["print.cjs"], { env: { NODE_PATH: pinned } })).output;
      }
      const original = await print();
      expect(original).to.include("you have ${total + 1} left");
      expect(await print({})).to.equal(original);
      expect(await print({ effects: "drop" }), "the inputs need the side effects").not.to.equal(original);
    });
  }

  it("flags at most 2% of the sites, and among them all that are known to have a side effect", async () => {
    const rows = {};
    const flagged = [];
    for (const [name, entry] of Object.entries(PACKAGES)) {
      const sites = await sitesOf(name, entry);
      const found = sites.filter(({ effects }) => effects);
      expect(sites, name).to.have.length.above(10);
      rows[name] = { sites: sites.length, flagged: found.length };
      flagged.push(...found.map(({ expression }) => expression));
    }
    const total = (column) => Object.values(rows).reduce((sum, row) => sum + row[column], 0);
    console.table({ ...rows, all: { sites: total("sites"), flagged: total("flagged") } });
    expect(flagged.filter((text) => /\.(nextPos|prevPos)\(/.test(text))).to.have.length(5);
    expect(
      flagged.filter((text) => /segmentGroups\?\.remove\(|trackingCollection\.unlink\(/.test(text)),
    ).to.have.length(4);
    expect(total("flagged") / total("sites")).to.be.at.most(0.02);
  }).timeout(0);

  it("reports none of their checks as one that cannot fail", async () => {
    const warnings = [];
    for (const [name, entry] of Object.entries(PACKAGES)) {
      const project = projectOf(name, entry);
      for (const file of globSync(entry.files, { cwd: project.root, absolute: true }).filter((path) =>
        /\.m?[jt]s$/.test(path),
      )) {
        warnings.push(...asText(fs.readFileSync(file, "utf8"), file, { root: project.root, values: false }).warnings);
      }
    }
    expect(warnings).to.deep.equal([]);
  }).timeout(0);

  it("flags micromark's imported predicates until `pure` names them", async () => {
    const entry = { files: "dev", adopt: [adopting("devlop", "ok")] };
    const count = async (options) =>
      (await sitesOf("micromark-core-commonmark", entry, options)).filter(({ effects }) => effects).length;
    expect(await count()).to.be.above(5);
    expect(await count({ pure: ["markdown*"] })).to.equal(0);
  });
});
