// Which calls a release build leaves whole, and its one notice.
import { transform } from "assertsite/transform";
import { expect } from "chai";
import { execute } from "./support/execute.js";
import { mainIntegrations } from "./support/integrations.js";
import { cli, production, Project } from "./support/project.js";

const HEAD = `import assert from "node:assert"; import { assert as own } from "assertsite";
import { ok, assertNever } from "./helpers.js"; const no = 0;
`;
const HELPERS = "export function ok(x) { if (!x) throw new Error() } export const assertNever = () => ok(0);";

/** Whether each piece of code still throws: by default, and when its entry says to remove. */
const THROWS = {
  "assert(no)": [false, false],
  'assert.fail("x")': [true, false],
  "assert.fail(1, 2)": [true, false],
  "assert()": [true, false],
  "assert.ok((false))": [true, false],
  "assert(!1)": [true, false],
  'assert(!"unreachable")': [true, false],
  'assert(0 && "unreachable")': [true, false],
  "assert(void 0)": [true, false],
  "ok(null)": [true, false],
  'ok("")': [true, false],
  "assertNever(no)": [true, false],
  "assert.equal(0, 1)": [false, false],
  "own(false)": [false, false],
  "try { if (!no) assert(no) } catch (error) { throw error }": [true, false],
  "try { try {} finally { ok(no) } } catch (error) { throw error }": [true, false],
  "try { assert(no) } finally {}": [false, false],
  "try { throw 1 } catch { assert(no) }": [false, false],
  "try { (() => { assert(no) })() } catch (error) { throw error }": [false, false],
  "try { own(no) } catch (error) { throw error }": [false, false],
  "// assertsite-keep\nassert(no)": [true, true],
  "// assertsite-keep: input\r\n// eslint-disable-next-line\r\nif (!no) ok(no)": [true, true],
  "// assertsite-keep\nown(no)": [true, true],
  "// assertsite-keep\nassert(!no);\nassert(no)": [false, false],
  "// assertsite-keeper\nassert(no)": [false, false],
  "no || /* assertsite-keep */ (0, assert.ok)(no)": [true, true],
  "/* assertsite-keep */ assert(!no); assert(no)": [false, false],
  'const text = "// assertsite-keep";\nassert(no)': [false, false],
};

describe("adopted calls that stay in a release build", () => {
  const project = new Project({ "package.json": { type: "module" }, "helpers.js": HELPERS });

  for (const [integration, compile] of Object.entries(mainIntegrations)) {
    [undefined, "remove"].forEach((release, column) => {
      it(`are those that act as a throw statement, in ${integration} with release: ${release}`, async () => {
        const adopt = [
          { module: "node:assert", release },
          { module: "./helpers.js", names: ["ok", "assertNever"], release },
        ];
        const source =
          HEAD +
          Object.keys(THROWS)
            .map((code) => `print(!!thrownBy(() => {\n${code}\n}));\n`)
            .join("");
        const file = project.path("app.js");
        const lines = await execute(await compile(source, file, { mode: "release", adopt, root: project.root }), file);
        const found = Object.keys(THROWS).map((code, index) => [code, lines[index] === "true"]);
        expect(found).to.deep.equal(Object.entries(THROWS).map(([code, row]) => [code, row[column]]));
      });
    });
  }

  it("are all those of a test file, whose path is relative to the root", () => {
    const root = project.path("tests/app");
    const adopt = [{ module: "node:assert", release: "remove" }];
    const stays = (name) => {
      const options = { filename: `${root}/${name}`, root, adopt, mode: "release" };
      return transform('import assert from "node:assert"; assert(sum);', options)?.code.includes("assert(sum)") ?? true;
    };
    const tests = ["a.test.js", "src/a.spec.tsx", "test/a.js", "pkg/tests/deep/a.js", "src/__tests__/a.js"];
    const others = ["a.js", "src/latest/a.js", "contest.js", "a.test.d/a.js", "src/testing/a.js"];
    expect([...tests, ...others].filter(stays)).to.deep.equal(tests);
  });

  it("warn of a keep comment that comes after its call", () => {
    const code = `${HEAD}assert(no); // assertsite-keep\n`;
    const { warnings } = transform(code, { filename: "a.js", mode: "release", adopt: ["node:assert"] });
    expect(warnings.map(({ line, message }) => `${line} ${message}`).join()).to.match(/^3 .*on the line before/);
  });
});

describe("the notice for node:assert removed by default", () => {
  const part = (name) =>
    `import assert from "node:assert";\nassert(process.pid); assert(process.argv);\nexport const ${name} = 1;`;
  const plugin = (name, rest) =>
    `import assertsite from "assertsite/${name}"; export default { plugins: [assertsite()], ${rest} };`;
  const files = {
    "package.json": { type: "module" },
    "src/a.js": `import "./b.js";\n${part("a")}`,
    "src/b.js": part("b"),
    "babel.config.json": { plugins: ["assertsite/babel-plugin"] },
    "tsconfig.json": {
      compilerOptions: {
        allowJs: true,
        noCheck: true,
        outDir: "out",
        rootDir: "src",
        types: [],
        plugins: [{ transform: "assertsite/ts-transformer" }],
      },
      include: ["src"],
    },
    "rollup.config.js": plugin("rollup", 'input: "src/a.js", output: { dir: "out" }'),
    "vite.config.js": plugin("vite", 'build: { ssr: "src/a.js" }'),
    "webpack.config.js": plugin("webpack", 'entry: "./src/a.js", target: "node", mode: "production"'),
    "loader.config.js": `export default { entry: "./src/a.js", target: "node", mode: "production", module: { rules: [{ test: /\\.js$/, use: "assertsite/loader" }] } };`,
    "esbuild.js": `import assertsite from "assertsite/esbuild"; import { build } from "esbuild";
      await build({ plugins: [assertsite()], entryPoints: ["src/a.js"], bundle: true, platform: "node", outdir: "out" });`,
  };
  const commands = {
    Babel: ["babel", "src", "-d", "out"],
    "ts-patch": ["tspc"],
    "assertsite tsc": [process.execPath, cli, "tsc"],
    register: [process.execPath, "--import", "assertsite/register", "src/a.js"],
    Rollup: ["rollup", "-c"],
    Vite: ["vite", "build"],
    webpack: ["webpack"],
    "the loader": ["webpack", "-c", "loader.config.js"],
    esbuild: [process.execPath, "esbuild.js"],
  };

  async function notices([command, ...args], more, options = production) {
    const { output } = await new Project({ ...files, ...more }).succeed(command, args, options);
    return output.split("npx assertsite audit").length - 1;
  }

  for (const [integration, command] of Object.entries(commands)) {
    it(`comes once for a build by ${integration}`, async () => expect(await notices(command)).to.equal(1));
  }

  it("does not come with `adopt`, in a debug build, or when nothing is removed", async () => {
    expect(await notices(commands.register, { "assertsite.config.json": { adopt: ["node:assert"] } })).to.equal(0);
    expect(await notices(commands.register, {}, {})).to.equal(0);
    const throwing = 'import assert from "node:assert"; export const stop = () => assert.fail();';
    expect(await notices(commands.register, { "src/a.js": throwing })).to.equal(0);
  });
});
