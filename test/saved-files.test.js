// Files as people really save them, and the places that they keep them in.
import { expect } from "chai";
import { execute } from "./support/execute.js";
import { asText, mainIntegrations, sitesIn, withBabel, withTypeScript } from "./support/integrations.js";
import { itWithLinks, Project } from "./support/project.js";

const CLEAN = `import { assert } from "assertsite"; export const first = () => assert(0);
// A comment
export function check(n) {
 assert(
  n > 1 &&
  \`a
b\`,
 );
}
print(thrownBy(() => check(1))?.failure.site.line);
`;

const compilers = { babel: withBabel, typescript: withTypeScript, text: asText };
const sitesOf = (compile, source, file, root) => sitesIn([compile(source, file, { root })]);

describe("saved files", () => {
  const project = new Project({ "src/a.js": CLEAN });
  const { root } = project;
  const file = project.path("src/a.js");
  const clean = sitesOf(withBabel, CLEAN, file, root);
  const ids = (sites) => sites.map(({ id }) => id);

  for (const [name, source] of Object.entries({
    "a byte-order mark": `\uFEFF${CLEAN}`,
    CRLF: CLEAN.replaceAll("\n", "\r\n"),
    "lone CR": CLEAN.replaceAll("\n", "\r"),
    "U+2028": CLEAN.replace(/(?<!`a)\n/g, "\u2028"),
    "a tab": CLEAN.replace("\n assert", "\n\tassert"),
    "no last line end": CLEAN.trimEnd(),
  })) {
    it(`${name}: has the sites of the clean file, and runs`, async () => {
      expect(clean).to.have.length(2);
      for (const compile of Object.values(compilers)) expect(sitesOf(compile, source, file, root)).to.deep.equal(clean);
      for (const compile of Object.values(mainIntegrations)) {
        expect(await execute(await compile(source, file, { root }), file)).to.deep.equal(["4"]);
        expect(await execute(await compile(source, file, { root, mode: "release" }), file)).to.deep.equal([
          "undefined",
        ]);
      }
    });
  }

  it("a shebang, added lines and new indentation keep the ids", () => {
    for (const source of [`#!/usr/bin/env node\n${CLEAN}`, CLEAN.replace(/^/gm, "\n\t\t")]) {
      for (const compile of Object.values(compilers))
        expect(ids(sitesOf(compile, source, file, root))).to.deep.equal(ids(clean));
    }
    expect(ids(sitesOf(asText, `\uFEFF#!/usr/bin/env node\n${CLEAN}`, file, root))).to.deep.equal(ids(clean));
  });

  it("U+2028 inside a string stays what it is", () => {
    for (const compile of Object.values(compilers)) {
      const [{ expression }] = sitesOf(
        compile,
        'import { assert } from "assertsite"; assert(a === "\u2028");',
        file,
        root,
      );
      expect(expression).to.equal('a === "\u2028"');
    }
  });

  itWithLinks("the output is the same from any checkout folder, through a link or not", () => {
    const other = new Project({ "src/a.js": CLEAN }, { name: "my pröject (新) [1]" }).link(
      "../link",
      "my pröject (新) [1]",
    );
    for (const compile of Object.values(compilers)) {
      const { code } = compile(CLEAN, file, { root });
      for (const [at, from] of [
        [other.root, other.root],
        [other.path("../link"), other.root],
        [other.root, other.path("../link")],
      ]) {
        expect(compile(CLEAN, `${at}/src/a.js`, { root: from, include: ["src/**"] }).code).to.equal(code);
      }
    }
  });

  itWithLinks("a path is written relative to the root, whatever characters it has", () => {
    project.write({ "../packages/lib/b.js": CLEAN }).link("node_modules/lib", "../../packages/lib");
    for (const [given, written] of [
      ["src/käse und 名前.js"],
      ["../packages/lib/b.js"],
      ["node_modules/lib/b.js", "../packages/lib/b.js"],
    ]) {
      const found = Object.values(compilers).map((compile) => sitesOf(compile, CLEAN, project.path(given), root)[0]);
      for (const site of found) expect(site).to.deep.equal({ ...found[0], file: written ?? given });
    }
  });

  it("Windows paths and ids with a query give the same sites", () => {
    for (const compile of [withTypeScript, asText]) {
      expect(sitesOf(compile, CLEAN, "C:\\work\\app\\src\\a.js", "c:/work/app")).to.deep.equal(clean);
      expect(sitesOf(compile, CLEAN, "D:/lib/a.js", "C:\\work")[0].file).to.equal("../D/lib/a.js");
    }
    expect(sitesOf(asText, CLEAN, `${file}?v=1.2&import`, root)).to.deep.equal(clean);
  });
});
