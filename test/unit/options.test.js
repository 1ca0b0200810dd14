import { expect } from "chai";
import { asText, mainIntegrations, withBabel, withTypeScript } from "../support/integrations.js";
import { Project } from "../support/project.js";

const project = new Project();
const { root } = project;
const SOURCE = 'import { assert } from "assertsite";\nassert(ready);\n';
const isTransformed = (name, options, source = SOURCE) =>
  asText(source, project.path(name), { root, ...options }).isChanged;

async function errorOf(action) {
  try {
    await action();
  } catch (error) {
    return error.message;
  }
}

describe("options", () => {
  for (const [options, ...words] of [
    [{ mdoe: "debug" }, '"mdoe"', 'Did you mean "mode"?'],
    [{ mode: "production" }, '"production"', 'Did you mean "release"?'],
    [{ mode: "relaese" }, 'Did you mean "release"?'],
    [{ effects: true }, "effects cannot be true", '"keep" or "error" or "drop"'],
    [{ values: "no" }, "values", "true or false"],
    [{ include: "src" }, "include", "a list"],
    [{ exclude: ["!src"] }, "exclude[0]", "list the files to transform in include"],
    [{ exclude: ["**/node_modules/**", "!node_modules/a"] }, "exclude[1]", 'include: ["src", "node_modules/a"]'],
    [{ include: ["!src"] }, "include[0]", "move it to exclude"],
    [{ prefix: "my-lib/" }, 'prefix cannot be "my-lib/"', "no slash at either end"],
    [{ prefix: "../a" }, "prefix", '"@acme/ui"'],
    [{ prefix: true }, "prefix cannot be true"],
    [{ prefix: "@acme/test" }, "prefix", "look like a test"],
    [{ adopt: "node:assert" }, "adopt", "a list"],
    [{ adopt: ["devlop"] }, "adopt[0]", '{ module: "devlop", names:'],
    [{ adopt: [{ module: "devlop" }] }, "adopt[0]", "names"],
    [{ adopt: [{ names: ["ok"] }] }, "adopt[0].module"],
    [{ adopt: [{ module: "devlop", name: ["ok"] }] }, '"adopt[0].name"', 'Did you mean "names"?'],
    [{ adopt: [{ module: "node:assert", names: ["strictEquals"] }] }, 'Did you mean "strictEqual"?'],
    [{ adopt: [{ module: "./a", reexports: "assertsite", release: "keep" }] }, '"names"'],
  ]) {
    it(`every integration refuses ${JSON.stringify(options)}, even for a file with no asserts`, async () => {
      for (const compile of Object.values(mainIntegrations)) {
        const message = await errorOf(() => compile("1;", project.path("a.js"), options));
        for (const word of words) expect(message).to.include(word);
      }
    });
  }

  it("the mode follows NODE_ENV and Babel's environment, unless it is set", async () => {
    const file = project.path("a.js");
    expect(withBabel(SOURCE, file, {}, { envName: "production" }).code).not.to.include("ready");
    for (const compile of Object.values(mainIntegrations)) {
      expect((await compile(SOURCE, file, {})).code).to.include("ready");
      process.env.NODE_ENV = "production";
      try {
        expect((await compile(SOURCE, file, {})).code).not.to.include("ready");
        expect((await compile(SOURCE, file, { mode: "debug" })).code).to.include("ready");
      } finally {
        delete process.env.NODE_ENV;
      }
    }
  });

  it("include and exclude choose the files", () => {
    const files = [
      "src/a.js",
      "src/.hidden/b.js",
      "test/c.js",
      "node_modules/d/d.js",
      "../e.js",
      "../node_modules/f.js",
    ];
    const chosen = (options) =>
      files
        .filter((name) => isTransformed(name, options))
        .map((name) => name.at(-4))
        .join("");
    expect(chosen({})).to.equal("abce");
    expect(chosen({ include: ["./src/**"] })).to.equal("ab");
    expect(chosen({ include: ["src", "test\\*.js"], exclude: ["**/b.js"] })).to.equal("ac");
    expect(chosen({ include: [project.path("test/**")] })).to.equal("c");
    expect(chosen({ exclude: [] })).to.equal("abcdef");
    expect(chosen({ include: [] })).to.equal("");
  });

  it("an adopted path is found however the importer writes it", () => {
    const adopt = [{ module: "./src/debug", names: ["default"] }];
    const uses = (importer, specifier) =>
      isTransformed(importer, { adopt }, `import check from "${specifier}"; check(1);`);
    for (const specifier of ["./debug", "./debug.js", "./debug.ts", "./debug/", "./debug/index.js", "../src/debug"]) {
      expect(uses("src/a.js", specifier), specifier).to.equal(true);
    }
    expect(uses("src/debug/b.js", ".")).to.equal(true);
    expect([uses("a.js", "./debug"), uses("src/a.js", "debug"), uses("src/a.js", "./debugger")]).not.to.include(true);
  });

  it("a listed barrel gives no warning", () => {
    const barrel = 'import { assert } from "assertsite"; export { assert };';
    const warningsFor = (adopt) =>
      asText(barrel, project.path("src/lib/checks.ts"), { root, mode: "release", adopt }).warnings;
    expect(warningsFor([]).join()).to.include('{ module: "./src/lib/checks.ts", reexports: "assertsite" }');
    expect(warningsFor([{ module: "./src/lib/checks.ts", reexports: "assertsite" }])).to.deep.equal([]);
    expect(warningsFor([{ module: "@/lib/checks", reexports: "assertsite" }])).to.deep.equal([]);
  });

  it('effects: "error" stops a release build and names each place', async () => {
    const source = `${SOURCE}assert(queue.pop());\nassert(n++);`;
    for (const compile of Object.values(mainIntegrations)) {
      const message = await errorOf(() =>
        compile(source, project.path("a.js"), { root, mode: "release", effects: "error" }),
      );
      expect(message)
        .to.include("a.js:3:1: `queue.pop()`")
        .and.include("a.js:4:1")
        .and.include("verify(")
        .and.include("@__PURE__");
    }
  });
});

describe("files that cannot be transformed", () => {
  it("a file that imports asserts and does not parse is an error", () => {
    for (const compile of [withTypeScript, asText]) {
      expect(() => compile(`${SOURCE}const = 1;`, project.path("src/bad.ts"), { root })).to.throw(
        /src\/bad\.ts:3:7: The file cannot be parsed.*exclude/,
      );
    }
  });

  it("a syntax error is left to the compiler if the module's name is only in a string", () => {
    expect(isTransformed("a.js", {}, 'const word = "assert"; const = 1;')).to.equal(false);
  });

  it("a file that is nested too deeply is refused, with its name", () => {
    const source = `${SOURCE}assert(${"[".repeat(50_000)}${"]".repeat(50_000)});`;
    expect(() => isTransformed("deep.js", {}, source)).to.throw(/deep\.js: The code is nested too deeply/);
    expect(
      isTransformed(
        "deep.js",
        {},
        `${SOURCE}assert(${"[".repeat(200)}x${"]".repeat(200)} && ${"y + ".repeat(1000)}y);`,
      ),
    ).to.equal(true);
  });

  it("a component gets a warning in release", () => {
    const { warnings } = asText(`<script>${SOURCE}</script>`, project.path("Page.mdx"), { root, mode: "release" });
    expect(warnings.join()).to.match(/Page\.mdx.*stay in the release build/);
  });
});
