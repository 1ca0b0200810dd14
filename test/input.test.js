// Which files are parsed, which are refused, and syntax that Babel's parser does not accept unchanged.
import { transform } from "assertsite/transform";
import { expect } from "chai";
import ts from "typescript";
import { withTypeScript } from "./support/integrations.js";
import { Project } from "./support/project.js";

const release = (source, filename = "a.ts") =>
  transform(source, { filename, mode: "release", adopt: ["node:assert"] })?.code;

describe("the search of a file before it is parsed", () => {
  const MADE = 'import { createRequire } from "node:module";\n';
  for (const load of [
    'import a from"assert"',
    "import a from /* one */ // two\r\n /** three\n **/ 'assert'",
    'import a from // "not this" /*\n"assert"',
    'import a from\u00a0\u2028"assert"',
    'import a = require("assert")',
    "const a = require(`assert`)",
    'const a = require /* ( */ (\n// why\n"assert",\n)',
    'const a = require?.("assert")',
    'const a = require!("assert")',
    'const a = require<any>("assert")',
    'const a = (require as any)("assert")',
    'const a = requ\\u0069re("assert")',
    'const a = requ\\u{69}re("assert")',
    'const { default: a } = await import(/* webpackIgnore: true */ "assert")',
    `${MADE}const lädt = createRequire(import.meta.url);\nconst a = lädt("assert")`,
    `${MADE}const $: NodeRequire =\n  // Ours\n  createRequire(import.meta.url); const a=$("assert")`,
  ]) {
    it(`finds ${JSON.stringify(load)}`, () => {
      expect(release(`${load};\na.ok(marker);`))
        .to.be.a("string")
        .and.not.include("marker");
    });
  }

  // A file that is parsed is refused for this.
  const TOO_DEEP = `${"[".repeat(50_000)}${"]".repeat(50_000)};`;

  it("parses a file with an import", () => {
    expect(() => release(`require("assert"); ${TOO_DEEP}`)).to.throw("nested too deeply");
  });

  for (const code of [
    'const names = [\n// Built in\n"assert", /* also */ "node:assert"];',
    'write("assert"); if (word === "assert") run();',
    'const kinds = { from: "assert" };',
    'import * as runtime from "assertsite/internal";',
  ]) {
    it(`skips ${JSON.stringify(code)}`, () => expect(release(`${code} ${TOO_DEEP}`)).to.equal(undefined));
  }
});

describe("a file of more than 5,000,000 characters", () => {
  const FILLER = "a(b, c[1] + d.e);\n".repeat(1_200_000);

  for (const load of [
    'import assert from "node:assert";',
    'import\n* as assert from "node:assert";',
    '/* a */ const url = "//", assert = require("assert");',
    '/**\n * a\n */ const assert = require("assert");',
    `const quote = /'/, assert = require("assert"); // '`,
    `const quotes = ["'", '\\''], assert = require("assert");`,
  ]) {
    it(`is refused for ${JSON.stringify(load)}`, () => {
      expect(() => release(FILLER + load, "src/big.js")).to.throw(
        /src\/big\.js:120000\d:\d+: .*too large.* 21,600,0\d\d characters, and the limit is 5,000,000.*exclude/,
      );
    });
  }

  for (const code of [
    'const word = "assert";',
    '  // import assert from "node:assert";',
    '/**\n * Use it so:\n *   const assert = require("assert");\n */',
    `const sample = 'import assert from "node:assert"';`,
  ]) {
    it(`is skipped with ${JSON.stringify(code)}`, () => expect(release(FILLER + code)).to.equal(undefined));
  }

  it("is left alone when it is excluded", () => {
    expect(transform(`require("assert");${FILLER}`, { filename: "big.js", exclude: ["big.js"] })).to.equal(undefined);
  });

  it("is refused at one character over the limit, and accepted at the limit", () => {
    const source = 'require("assert").ok(marker); //'.padEnd(5_000_000, "-");
    expect(release(source)).not.to.include("marker");
    expect(() => release(`${source}-`)).to.throw("too large");
  });
});

describe("TypeScript that Babel's parser refuses", () => {
  const IMPORT = 'import { assert } from "assertsite"; const d: any = () => {};';
  const SAMPLES = [
    "export default @d abstract class A { abstract m(): void }",
    "export default @d @d /* a */ abstract /* b */ class {}",
    "@d declare class A { m(): void }",
    "export @d declare abstract class A {}",
    'enum E { ["c"] = 2, [ /* d */ \'d]\' ], [`"e"`] }',
    "export @d class A { @d! m() {} @d! ['n']() {} }",
    "class A { m(@d first, @d ...rest) {} }",
    'type T = import("a", { assert: { "resolution-mode": "import" } }).T;',
    "type T = [function: 1, function?: 2];",
    "function f(asserts): asserts is string { return true; }",
    "function f(await) { return 1; }",
    "namespace a.default {}",
    "declare namespace N { function f(package: string): void; interface I { m(private: 1): void } }",
  ];

  for (const sample of SAMPLES) {
    it(sample, () => {
      const source = `${IMPORT}\n${sample}\nassert(d.length > 0);`;
      expect(ts.transpileModule(source, { reportDiagnostics: true }).diagnostics).to.deep.equal([]);
      expect(release(source)).to.include(`\n${sample}\n`).and.not.include("d.length");
    });
  }

  it("gets its sites, inside such a class too", async () => {
    const project = new Project();
    const source = `${IMPORT}\nenum E { ["c"] = 2 }\nexport default @d abstract class A { static m(n) { assert(n > 2); } }\nA.m(E.c);`;
    const { code } = withTypeScript(source, project.path("a.ts"), { root: project.root });
    const { stderr } = await project.write({ "a.mjs": code }).node(["a.mjs"]);
    expect(stderr).to.match(/a\.ts:3:52 in A\.m\n\s+n > 2\n\s+n = 2/);
  });

  it("includes types in a .js file and JSX in a .ts file, which a compiler may be configured to accept", () => {
    expect(release(`${IMPORT} assert(marker!); d satisfies object;`, "a.js")).not.to.include("marker");
    expect(release(`${IMPORT} assert(marker); <p>a</p>;`, "a.ts")).not.to.include("marker");
  });

  it("gets an error that mentions the parser's limits if it still cannot be parsed", () => {
    expect(() => release(`${IMPORT}\nconst a = b |> c;`)).to.throw(
      /a\.ts:2:13: The file cannot be parsed.* If your compiler accepts this code.*exclude/,
    );
  });
});
