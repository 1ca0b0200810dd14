// Properties of the output that every integration must have, and that running a fixture cannot show.
import { expect } from "chai";
import { execute } from "./support/execute.js";
import { asText, integrations, mainIntegrations, withBabel, withTypeScript } from "./support/integrations.js";
import { Project } from "./support/project.js";

const project = new Project({ "package.json": { type: "module" } });
const { root } = project;
const MODES = ["debug", "release"];
const printers = { babel: withBabel, typescript: withTypeScript, text: asText };

describe("every integration", () => {
  for (const [integration, compile] of Object.entries(printers)) {
    for (const [name, head] of Object.entries({
      "a shebang, a licence and a directive": '#!/usr/bin/env node\n/*! Licence */\n"use client";\n',
      "a licence right above the import": "/** @license MIT */\n",
      "line comments and a blank line": "// Copyright\n// Second line\n\n",
      "a header and a comment below it": '"use strict";\n/* Header */\n\n// Imports\n',
    })) {
      it(`${integration} leaves ${name} on top`, () => {
        const source = `${head}import { assert, invariant } from "assertsite";\n// Before\nassert(a);\n// After\ninvariant(b);\n`;
        for (const mode of MODES) {
          const lines = (text) => text.split("\n").filter(Boolean);
          const output = lines(compile(source, project.path("a.js"), { root, mode }).code);
          expect(output.slice(0, lines(head).length)).to.deep.equal(lines(head));
          expect(output.slice(lines(head).length).filter((line) => /\/[/*]/.test(line))).to.deep.equal([
            "// Before",
            "// After",
          ]);
        }
      });
    }

    it(`${integration} declares its temporaries above a statement's comments, and below the file's`, () => {
      const source = `// Licence
        export const a = defined(box.a);
        import { defined } from "assertsite";
        /** Doc */
        export const b = defined(box.b);
        function first(box) {
          "use strict"
          /* istanbul ignore else */
          if (defined(box.a)) box.open();
        }
        function later(box) {
          box.open()
          // A note
          while (defined(box.a)) box.shut();
        }`;
      const { code } = compile(source, project.path("a.js"), { root });
      expect([...code.matchAll(/(\/[/*].*)\s+(\w+)/g)].map(([, comment, next]) => `${comment} ${next}`)).to.deep.equal([
        "// Licence import",
        "/** Doc */ export",
        "/* istanbul ignore else */ if",
        "// A note while",
      ]);
    });

    it(`${integration} keeps a doc comment on its function`, () => {
      const source = '/*! Licence */\n/** Doc */\nfunction f() {}\nrequire("assertsite").assert(a);';
      const { code } = compile(source, project.path("a.cjs"), { root });
      expect(code).to.match(/^\/\*! Licence \*\/\s*var _\$assertsite = [^;]*;\s*\/\*\* Doc \*\/\s*function f/);
    });

    it(`${integration} leaves its own output unchanged`, () => {
      const source =
        'import ok from "node:assert";\nimport { assert, invariant } from "assertsite";\nok(a);\nassert(b);\ninvariant(c);\n';
      for (const first of MODES) {
        const once = compile(source, project.path("a.js"), { root, mode: first }).code;
        for (const mode of MODES) expect(asText(once, project.path("a.js"), { root, mode }).isChanged).to.equal(false);
        if (compile === asText) continue;
        expect(compile(once, project.path("a.js"), { root, mode: first }).code).to.equal(
          compile(once, project.path("a.js"), null).code,
        );
      }
    });
  }

  for (const [integration, compile] of Object.entries(integrations)) {
    it(`${integration} keeps an import that only asserts used, and still drops types`, async () => {
      const helper = `helper-${integration.replaceAll(" ", "-")}.cjs`;
      project.write({ [helper]: 'print("loaded"); exports.isValid = () => true;' });
      const source = `import { assert, AssertionError, Failure } from "assertsite";
        import { isValid } from "./${helper}";
        import { Shape } from "./not-there.js";
        const shape: Shape | Failure = 1;
        assert(isValid(shape));
        print(typeof AssertionError);`;
      const file = project.path("a.ts");
      expect(await execute(await compile(source, file, { root, mode: "release" }), file)).to.deep.equal([
        "loaded",
        "function",
      ]);
    });
  }

  for (const [integration, compile] of Object.entries(mainIntegrations)) {
    it(`${integration} checks a function that a circular import calls before its module has run`, async () => {
      const source =
        'import "./early.js";\nimport { assert } from "assertsite";\nexport function check(n) { assert(n > 1); }';
      const { code } = await compile(source, project.path("cycle.js"), { root });
      project.write({ "cycle.js": code, "early.js": 'import { check } from "./cycle.js"; check(1);' });
      expect((await project.node(["cycle.js"])).stderr).to.include("cycle.js:3:28 in check");
    });

    it(`${integration} keeps a file an ES module after removing its only import`, async () => {
      const { code } = await compile(
        'import { assert } from "assertsite";\nassert(1);\nwork();',
        project.path("a.js"),
        { root, mode: "release" },
      );
      expect(code).to.match(/^work\(\);\s*export {};\s*$/);
    });
  }

  describe("maps a stack to the line where the call starts", () => {
    const source = `import nodeAssert from "node:assert";
      import { assert, invariant, verify } from "assertsite";
      const zero: number = 0;
      const frameOf = (action) => { try { action(); } catch (error) { console.log(/ at .*?:(\\d+):/.exec(error.stack)[1]); } };
      frameOf(() => { assert(
        zero > 1,
        "message",
      ); });
      frameOf(() => invariant(
        zero, \`message\`
      ));
      frameOf(() => [1, verify(
        zero)]);
      frameOf(() => { nodeAssert.equal(
        zero, 1); });
      frameOf(() => { assert(
        zero.a.b); });`;
    const withMap = {
      babel: (...args) => withBabel(...args, { sourceMaps: true }),
      typescript: (...args) => withTypeScript(...args, { sourceMap: true }),
      text(...args) {
        const { code, map } = asText(...args);
        return { code: code.replace(": number", "        "), map };
      },
    };
    for (const [integration, compile] of Object.entries(withMap)) {
      it(integration, async () => {
        const { code, map } = compile(source, project.path("mapped.ts"), { root });
        project.write({ "mapped.js": `${code}\n//# sourceMappingURL=mapped.js.map`, "mapped.js.map": { ...map } });
        const { stdout } = await project.node(["--enable-source-maps", "mapped.js"]);
        expect(stdout.trim().split("\n")).to.deep.equal(["5", "9", "12", "14", "17"]);
      });
    }
  });

  it("the text transform keeps line numbers without a source map", () => {
    const source = 'import {\n  assert,\n} from "assertsite";\nassert(\n  a,\n  "m",\n);\nlast();';
    for (const mode of MODES)
      expect(asText(source, project.path("a.js"), { root, mode }).code.split("\n")[7]).to.equal("last();");
  });
});
