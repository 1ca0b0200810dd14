import { transform } from "assertsite/transform";
import { expect } from "chai";
import { execute } from "./support/execute.js";
import { integrations, mainIntegrations } from "./support/integrations.js";
import { cli, Project } from "./support/project.js";

const BARREL = 'export * from "assertsite";\n';
const barrelAt = (module, more) => ({ module, reexports: "assertsite", ...more });

/** The release build of a file of the project. */
function release(project, name, source, adopt) {
  const result = transform(source, { filename: project.path(name), root: project.root, mode: "release", adopt });
  return { code: result?.code ?? source, warnings: JSON.stringify(result?.warnings ?? []).replaceAll("\\", "") };
}

describe("the ways to import an adopted file", () => {
  const project = new Project({
    "tsconfig.base.json": {
      compilerOptions: { paths: { "@lib/*": ["./absent/*", "./lib/src/*"], "@over/*": ["./over/*", "./lib/src/*"] } },
    },
    "over/checks.ts": "",
    "lib/package.json": {
      name: "@acme/lib",
      exports: { ".": "./dist/bundle.js", "./*": { types: "./dist/*.d.ts", default: "./dist/*.js" }, "./hidden": null },
      imports: { "#checks": { development: "./src/checks.ts", default: "./dist/checks.js" }, "#src/*": "./dist/*" },
    },
    "lib/tsconfig.json": { compilerOptions: { outDir: "dist", rootDir: "src", baseUrl: "src" } },
    "lib/src/checks.ts": BARREL,
    "app/package.json": { dependencies: { "other-asserts": "1" } },
    "app/tsconfig.json": { extends: "../tsconfig.base.json" },
    "split/tsconfig.json": {
      files: [],
      references: [{ path: "./tsconfig.node.json" }, { path: "./tsconfig.web.json" }],
    },
    "split/tsconfig.node.json": { include: ["node"], compilerOptions: { paths: { "@/*": ["./node/*"] } } },
    "split/tsconfig.web.json": { include: ["web"], compilerOptions: { paths: { "@/*": ["../lib/src/*"] } } },
    "split/node/checks.ts": "",
    "plain/jsconfig.json": {
      extends: "not-installed",
      compilerOptions: { paths: { "~checks": ["../lib/src/checks.ts"] } },
    },
    "data/tsconfig.json": "{ broken",
    "data/package.json": "[",
  });
  const build = (importer, specifier, module = "./lib/src/checks.ts") =>
    release(project, importer, `import { assert } from "${specifier}"; assert(secret);`, [barrelAt(module)]);
  const SPELLINGS = [
    ["app/a.ts", "../lib/src/checks.js"],
    ["app/a.ts", "@lib/checks"],
    ["app/deep/a.ts", "@lib/checks.js"],
    ["app/a.ts", "@acme/lib/checks"],
    ["lib/src/a.ts", "#checks"],
    ["lib/src/a.ts", "#src/checks.js"],
    ["lib/src/deep/a.ts", "checks"],
    ["split/web/a.ts", "@/checks"],
    ["plain/a.js", "~checks"],
  ];

  for (const module of ["./lib/src/checks.ts", "@lib/checks", "#checks", "@acme/lib/checks"]) {
    it(`every specifier of the file matches the entry ${module}`, () => {
      for (const spelling of SPELLINGS) {
        const { code, warnings } = build(...spelling, module);
        expect(code, spelling.join()).not.to.include("secret");
        expect(warnings).to.equal("[]");
      }
    });
  }

  it("an import that resolves to another file is left alone, with no warning", () => {
    for (const spelling of [
      ["app/a.ts", "@over/checks"],
      ["split/node/a.ts", "@/checks"],
      ["app/a.ts", "./checks"],
      ["app/a.ts", "other-asserts"],
      ["app/a.ts", "chai"],
      ["app/a.ts", "node:console"],
    ]) {
      const { code, warnings } = build(...spelling);
      expect(code, spelling.join()).to.include("secret");
      expect(warnings, spelling.join()).to.equal("[]");
    }
  });

  it("an import that cannot be resolved gets a warning that shows the entry to add", () => {
    for (const [importer, specifier, listed, advised = specifier] of [
      ["app/a.ts", "$known-to-the-bundler"],
      ["app/a.ts", "/lib/src/checks"],
      ["app/a.ts", "#checks"],
      ["app/a.ts", "@acme/lib"],
      ["app/a.ts", "../lib/src/checks", "$lib/checks", "./lib/src/checks"],
    ]) {
      expect(build(importer, specifier, listed).warnings).to.include(
        `{ module: "${advised}", reexports: "assertsite" }`,
      );
      expect(build(importer, specifier, advised).code).not.to.include("secret");
    }
    const other = 'import { format } from "$alias"; format("assert");';
    expect(release(project, "app/a.ts", other, [barrelAt("./lib/src/checks")]).warnings).to.equal("[]");
  });

  it("specifiers are resolved in every import syntax", () => {
    for (const source of [
      'const { assert } = require("@lib/checks");',
      'const { assert } = await import(/* note */ "@lib/checks");',
      'import { createRequire } from "node:module"; const load = createRequire(import.meta.url), { assert } = load("@lib/checks");',
    ]) {
      const { code } = release(project, "app/a.js", `${source} assert(secret);`, [barrelAt("./lib/src/checks")]);
      expect(code).not.to.include("secret");
    }
  });

  it("specifiers are resolved by every integration", async () => {
    const options = { root: project.root, mode: "release", adopt: [barrelAt("./lib/src/checks")] };
    for (const compile of Object.values(mainIntegrations)) {
      const { code } = await compile(
        'import { assert } from "@lib/checks"; assert(secret);',
        project.path("app/b.ts"),
        options,
      );
      expect(code).not.to.include("secret");
    }
  });
});

describe("files with similar names", () => {
  const names = ["lib.js", "lib/index.js", "twin.mjs", "twin.cjs", "built.ts", "built.js", "only/index.ts"];
  const project = new Project(Object.fromEntries(names.map((name) => [name, ""])));
  const adopted = (module, specifiers, importer = "a.js") =>
    specifiers.filter((specifier) => {
      const source = `import { check } from "${specifier}"; check(secret);`;
      return !release(project, importer, source, [{ module, names: ["check"] }]).code.includes("secret");
    });

  it("are distinguished in the same way as an import distinguishes them", () => {
    const libs = ["./lib", "./lib.js", "./lib/", "./lib/index", "./lib/index.js"];
    for (const module of libs.slice(0, 2)) expect(adopted(module, libs), module).to.deep.equal(libs.slice(0, 2));
    for (const module of libs.slice(2)) expect(adopted(module, libs), module).to.deep.equal(libs.slice(2));
    expect(adopted("./lib/index.js", [".", "../lib", "./"], "lib/a.js")).to.deep.equal([".", "./"]);
    expect(adopted("./twin.mjs", ["./twin.mjs", "./twin.cjs"])).to.deep.equal(["./twin.mjs"]);
    expect(adopted("./absent/index.js", ["./absent", "./absent.js"])).to.deep.equal(["./absent"]);
  });

  it("count as one module if one is compiled from the other, or if only one exists", () => {
    expect(adopted("./built.ts", ["./built", "./built.js", "./built.ts"])).to.have.length(3);
    expect(adopted("./only", ["./only", "./only/", "./only/index.js"])).to.have.length(3);
  });

  it("do not have their own calls adopted by an entry for the other file", () => {
    const source = "export function check(a) {} check(secret);";
    const adopt = [{ module: "./lib/index.js", names: ["check"] }];
    expect(release(project, "lib.js", source, adopt).code).to.include("secret");
    expect(release(project, "lib/index.js", source, adopt).code).not.to.include("secret");
  });
});

describe("an imports entry that names a package", () => {
  const imports = { "#own": "assertsite", "#node": { node: "assert" }, "#ok": "devlop", "#lib/*": "@acme/lib/*" };
  const project = new Project({
    "package.json": { imports },
    "nested/package.json": { imports: { "#own": "chai", "#checks": "assertsite" } },
    "lib/package.json": { name: "@acme/lib", exports: { "./*": "./src/*.js" } },
    "lib/src/checks.js": BARREL,
  });
  const isRemoved = (importer, name, specifier, adopt) => {
    const { code, warnings } = release(
      project,
      importer,
      `import { ${name} } from "${specifier}"; ${name}(secret);`,
      adopt,
    );
    expect(warnings, specifier).to.equal("[]");
    return !code.includes("secret");
  };

  it("is followed, whatever else is adopted", () => {
    for (const adopt of [["node:assert"], ["node:assert", barrelAt("./lib/src/checks.js")]]) {
      expect(isRemoved("a.js", "assert", "#own", adopt)).to.equal(true);
      expect(isRemoved("a.js", "ok", "#node", adopt)).to.equal(true);
      expect(isRemoved("nested/a.js", "assert", "#checks", adopt)).to.equal(true);
      expect(isRemoved("nested/a.js", "assert", "#own", adopt)).to.equal(false);
    }
    expect(isRemoved("a.js", "ok", "#ok", [{ module: "devlop", names: ["ok"] }])).to.equal(true);
    for (const module of ["./lib/src/checks.js", "#lib/checks"]) {
      expect(isRemoved("a.js", "assert", "#lib/checks", [barrelAt(module)])).to.equal(true);
    }
  });

  it("gives sites under Node itself", async () => {
    project.write({ "main.mjs": 'import { assert } from "#own";\nassert(1 > 2);' });
    expect((await project.node(["--import", "assertsite/register", "main.mjs"])).stderr).to.include(
      "main.mjs:2:1\n  1 > 2",
    );
  });
});

describe("the names of an adopt entry", () => {
  const project = new Project();
  const kept = (entry, calls) => {
    const source = `import * as m from "${entry.module}";\n${calls.map((name) => `m.${name}(x, y);`).join("\n")}`;
    return [...release(project, "a.js", source, [entry]).code.matchAll(/m\.([\w.]+)\(/g)].map(([, name]) => name);
  };

  it("may be patterns, in which * does not match a dot", () => {
    const calls = ["assert", "assertText", "assert.call", "reassert", "Debug.checkAll", "Debug.log", "checkAll"];
    expect(kept({ module: "./m", names: ["assert*", "D*.check*"] }, calls)).to.deep.equal([
      "assert.call",
      "reassert",
      "Debug.log",
      "checkAll",
    ]);
    expect(kept({ module: "./m", names: ["*"] }, ["a", "default", "default.call"])).to.deep.equal([
      "default",
      "default.call",
    ]);
    expect(
      kept({ module: "node:assert", names: ["*Equal"] }, ["ok", "equal", "deepEqual", "strict.notEqual"]),
    ).to.deep.equal(["ok", "equal"]);
  });

  it("add checks to an entry with reexports, and an exact name overrides a built-in check", () => {
    const entry = barrelAt("./m", { names: ["assert*", "trace"], release: "keep" });
    expect(kept(entry, ["assert", "assertText", "trace", "format"])).to.deep.equal(["assertText", "trace", "format"]);
  });

  it("are suggested when a listed barrel renames a built-in check, or defines its own with the same name", () => {
    for (const [source, name] of [
      ['export { assert as check } from "assertsite";', "check"],
      ['import { assert } from "assertsite"; export default assert;', "default"],
      ['export * as checks from "assertsite";', "checks.assert"],
      ['import { assert } from "assertsite"; export const Debug = { assert };', "Debug.assert"],
      ['exports.check = require("assertsite").assert;', "check"],
      ['export { assert } from "assertsite"; export function trace() {}', "trace"],
    ]) {
      expect(release(project, "m.js", source, [barrelAt("./m")]).warnings).to.include(`"${name}"`);
      expect(release(project, "m.js", source, [barrelAt("./m", { names: [name] })]).warnings).to.equal("[]");
    }
  });
});

describe("the file that defines an adopted helper", () => {
  const project = new Project();
  const THROW = 'if (!value) throw new Error("no");';
  const FORMS = {
    "function.js": [["check"], `export function check(value) { ${THROW} }`, "check"],
    "renamed.js": [["check"], `const mine = (value) => { ${THROW} }; export { mine as check };`, "mine"],
    "default.js": [["default"], `export default function mine(value) { ${THROW} }`, "mine"],
    "object.js": [["Debug.*"], `export const Debug = { check(value) { ${THROW} } };`, "Debug.check"],
    "class.js": [["Debug.check"], `export class Debug { static check(value) { ${THROW} } }`, "Debug.check"],
    "overloads.ts": [
      ["check"],
      `export function check(value: 0): void;\nexport function check(value: unknown) { ${THROW} }`,
      "check",
    ],
    "namespace.ts": [
      ["Debug.check"],
      `export namespace Debug { export function check(value: 0) { ${THROW} } }`,
      "Debug.check",
    ],
    "whole.cjs": [["default"], `function check(value) { ${THROW} }\nexports = module.exports = check;`, "check"],
    "shorthand.cjs": [["check"], `function check(value) { ${THROW} }\nmodule.exports = { check };`, "check"],
    "compiled.cjs": [["check"], `exports.check = function (value) { ${THROW} };`, "(0, exports.check)"],
  };

  for (const [name, [names, definition, callee]] of Object.entries(FORMS)) {
    it(`has its own calls adopted: ${name}`, async () => {
      const source = `${definition}\nconst size = 1;\nprint(valuesOf(() => { ${callee}(size > 2); }));`;
      for (const [integration, compile] of Object.entries(integrations)) {
        for (const [mode, printed] of Object.entries({ debug: "size = 1", release: "passed" })) {
          const options = { root: project.root, mode, adopt: [{ module: `./${name}`, names }] };
          const file = project.path(name);
          expect(await execute(await compile(source, file, options), file), integration).to.deep.equal([printed]);
        }
      }
    });
  }

  it("keeps the calls in its helpers' bodies, and those that a kept helper relies on", () => {
    const source = `import ok from "node:assert";
      export function check(a) { ok(a); }
      export function checkBoth(b, c) { check(b); [c].forEach((d) => { check(d); }); }
      export function work(e, f) { checkBoth(e); ok(f); ((check) => { check(g); })(); }`;
    const calls = (more) =>
      release(project, "m.js", source, ["node:assert", { module: "./m", names: ["check*"], ...more }])
        .code.match(/(?<!function )\b(ok|check\w*)\(\w/g)
        .map((call) => call.at(-1))
        .join("");
    expect(calls({})).to.equal("abdg");
    expect(calls({ release: "keep" })).to.equal("abdeg");
  });
});

describe("a name that an entry lists exactly", () => {
  const project = new Project();
  const HELPER = "function check(ok) { if (!ok) throw new Error(); }";
  const isRemoved = (source) =>
    !release(project, "a.js", source, [{ module: "./a.js", names: ["check"] }]).code.includes("secret");

  it("is found on an alias of exports, and inside a function that wraps the whole file", () => {
    for (const source of [
      `var util = exports; util.check = own; function own(ok) { if (!ok) throw 1; } own(secret);`,
      `"use strict"; (function () { ${HELPER} check(secret); module.exports = 1; }).call(this);`,
      `!(function () { ${HELPER} check(secret); module.exports = 1; })();`,
    ])
      expect(isRemoved(source), source).to.equal(true);
  });

  it("does not match an unrelated function with the same name", () => {
    for (const source of [
      `export * from "./b.js"; (function () { ${HELPER} check(secret); })();`,
      `later(function () { ${HELPER} check(secret); module.exports = 1; });`,
      `var util = exports; util.check = require("./b.js"); ${HELPER} check(secret);`,
      `var util = exports; util = {}; util.check = own; function own() {} own(secret);`,
    ])
      expect(isRemoved(source), source).to.equal(false);
  });
});

describe("console.assert", () => {
  const project = new Project();
  const source = `console.assert(a); console?.assert(b); console["assert"](c); const { assert, log } = console; assert(d);
    log(e); use(console); ((console) => { console.assert(f); })(); other.console.assert(g);`;
  const left = (adopt) =>
    release(project, "a.js", source, adopt)
      .code.match(/(?<=\()[a-g](?=\))/g)
      .join("");

  it("is adopted only if adopt lists it and console is the global", () => {
    expect(left(["console.assert"])).to.equal("efg");
    expect(left(undefined)).to.equal("abcdefg");
  });
});

describe("an option entry that matches nothing", () => {
  const files = {
    "src/checks.js": `${BARREL}export function ok() {}`,
    "src/a.js": 'import { ok } from "./checks.js"; ok(1); // import "devlop"',
    "docs/empty.js": "",
  };
  const used = { module: "./src/checks", names: ["ok"] };
  const list = (options, ...args) =>
    new Project({ ...files, "assertsite.config.json": options }).node([cli, "list", ...args]);

  it("is reported by list, which still succeeds", async () => {
    const adopt = [
      used,
      { module: "./src/chekcs", names: ["ok"] },
      { ...used, names: ["okay"] },
      { module: "devlop", names: ["ok"] },
    ];
    const { status, stderr } = await list({ adopt, include: ["src", "docs", "scr/**"] });
    const lines = stderr.trimEnd().split("\n");
    const barrel = lines.pop();
    expect([status, lines.length]).to.deep.equal([0, 4]);
    expect(barrel).to.include("src/checks.js:1:").and.include("re-exports assertsite");
    expect(lines[0]).to.include('"./src/chekcs"').and.include("no such file");
    expect(lines[1]).to.include('no file calls "okay"');
    expect(lines[2]).to.include('"devlop"');
    expect(lines[3]).to.include('"scr/**" matches no file');
  });

  it("is not reported where only a part of the project was listed", async () => {
    expect((await list({ adopt: ["node:assert", used], include: ["src", "docs"] }, "docs")).stderr).not.to.include(
      "matches",
    );
  });
});
