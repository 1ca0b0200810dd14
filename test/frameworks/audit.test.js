// `assertsite audit` under each runner, with and without an integration, and on built output.
import path from "node:path";
import { expect } from "chai";
import { install } from "../../scripts/install.js";
import { audit, snapshot } from "../support/audit.js";
import { cli, production, Project, repository } from "../support/project.js";
import { modulesOf } from "../support/versions.js";

const source = (from, type = "") => `import ${from === "assertsite" ? "{ assert }" : "assert"} from "${from}";
export function check(n${type}) {
  assert(n > 0, "too small");
  assert(n < 100);
}
export const unused = (n${type}) => { assert(n); };
`;

const test = (head, path = "../src/lib.js") => `${head}
import { check } from "${path}";
it("refuses 0", () => {
  check(1);
  try { check(0); } catch { return; }
  throw new Error("accepted");
});
`;

const findingsIn = (file) => ({ [`${file}:3`]: "throw", [`${file}:6`]: "unreached" });

const asCommonJs = (text) =>
  text
    .replace(/import (.*) from (.*);/g, "const $1 = require($2);")
    .replace("export function check", "exports.check = function")
    .replace("export const ", "exports.");

const ESM = { "package.json": { type: "module" }, "src/lib.js": source("node:assert") };
const HELPER = {
  "src/lib.js": source("./must.js"),
  "src/must.js": "export default (ok) => { if (!ok) throw Error(); };",
};
const OPTIONS = { mode: "release", adopt: [{ module: "./src/must.js", names: ["default"] }] };
const JEST = {
  "jest.config.json": { cacheDirectory: "<rootDir>/cache", transformIgnorePatterns: ["/node_modules/", "/dist/"] },
};
const TS = {
  "src/lib.ts": source("assertsite", ": number"),
  "tsconfig.json": {
    compilerOptions: {
      module: "commonjs",
      rootDir: "src",
      outDir: "dist",
      sourceMap: true,
      skipLibCheck: true,
      types: [],
    },
    include: ["src"],
  },
};

const CASES = {
  "node:test": { command: "node --test", files: { ...ESM, "test/a.js": test('import { it } from "node:test";') } },
  "Mocha, through npm": {
    command: "npm test",
    files: { ...ESM, "package.json": { type: "module", scripts: { test: "mocha" } }, "test/a.js": test("") },
    env: { npm_config_update_notifier: "false" },
  },
  "Mocha in parallel, with the Node hook set up for a release build": {
    command: "mocha --parallel --jobs 2",
    files: { ...ESM, ".mocharc.json": { require: ["assertsite/register"] }, "test/a.js": test("") },
    ...production,
  },
  Vitest: { command: "vitest", files: { ...ESM, "a.test.js": test('import { it } from "vitest";', "./src/lib.js") } },
  "Vitest, whose plugin has options": {
    command: "vitest run",
    files: {
      ...ESM,
      ...HELPER,
      "vitest.config.js": `import assertsite from "assertsite/vite"; export default { plugins: [assertsite(${JSON.stringify(OPTIONS)})] };`,
      "test/a.test.js": test('import { it } from "vitest";'),
    },
  },
  "Jest, with a warm cache": {
    command: "jest",
    isWarm: true,
    files: { ...JEST, "src/lib.js": asCommonJs(source("node:assert")), "test/a.test.js": asCommonJs(test("")) },
  },
  "Jest on ES modules, with no transform": {
    command: "jest",
    env: { NODE_OPTIONS: "--experimental-vm-modules" },
    files: { ...ESM, "jest.config.json": { transform: {} }, "test/a.test.js": test("") },
  },
  "Jest, whose Babel plugin has options": {
    command: "jest",
    files: {
      ...JEST,
      ...HELPER,
      "babel.config.json": {
        plugins: [["assertsite/babel-plugin", OPTIONS], "@babel/plugin-transform-modules-commonjs"],
      },
      "test/a.test.js": test(""),
    },
  },
  "ts-jest": {
    command: "jest",
    file: "src/lib.ts",
    files: {
      ...TS,
      "jest.config.json": { transform: { "\\.ts$": "ts-jest" } },
      "test/a.test.js": asCommonJs(test("", "../src/lib")),
    },
  },
};

describe("assertsite audit under", () => {
  for (const [title, { command, files, env, isWarm, file = "src/lib.js" }] of Object.entries(CASES)) {
    it(title, async () => {
      const project = new Project({ "package.json": {}, ...files });
      if (isWarm) await project.succeed(command);
      const before = snapshot(project);
      const { status, findings, sites, output } = await audit(project, command, { env });
      expect([status, findings], output).to.deep.equal([1, findingsIn(file)]);
      expect(sites.map(({ runs }) => runs)).to.deep.equal([2, 1, 0]);
      expect(snapshot(project)).to.deep.equal(before);

      // The fix is tested on a real release build, which each runner has to make without the earlier runs' switches.
      const fixed = await audit(project, command, { env, flags: ["--fix"] });
      expect(fixed.stderr).to.match(/on a real release build: passes[^]*Fixed 1 site\./);
    }).timeout(600_000);
  }
});

describe("assertsite audit under other tools", () => {
  const files = {
    "src/lib.js": asCommonJs(source("assert")),
    "test/a.test.js": asCommonJs(test("")),
  };

  it("Jest 26", async () => {
    const project = new Project({ "package.json": {}, ...files }, { linked: false });
    project.link("node_modules", modulesOf("jest-26"));
    const { status, findings, output } = await audit(project, "jest");
    expect([status, findings], output).to.deep.equal([1, findingsIn("src/lib.js")]);
  }).timeout(600_000);

  it("ts-jest, where another file's types depend on an assert that the release build removes", async () => {
    const project = new Project({
      "package.json": {},
      "tsconfig.json": { compilerOptions: { ...TS["tsconfig.json"].compilerOptions, strict: true } },
      "jest.config.json": { transform: { "\\.ts$": "ts-jest" } },
      "src/must.ts": 'import { assert } from "assertsite"; export function must(n?: number) { assert(n); return n; }',
      "src/twice.ts": 'import { must } from "./must"; export const twice = (n: number): number => must(n) * 2;',
      "test/a.test.js":
        'require("../src/must"); it("doubles", () => expect(require("../src/twice").twice(2)).toBe(4));',
    });
    const { status, stderr } = await audit(project, "jest");
    expect(status, stderr).to.equal(0);
  }).timeout(600_000);

  it("Turborepo, with its strict environment and a warm cache", async () => {
    const modules = install(path.join(repository, "test/frameworks/turbo"));
    const project = new Project(
      {
        ".gitignore": ".turbo\nnode_modules\n",
        "package.json": { name: "all", packageManager: "npm@10.8.2", workspaces: ["packages/*"] },
        "turbo.json": { tasks: { test: {} } },
        "packages/a/package.json": { name: "a", scripts: { test: "node test/a.test.js" } },
        "packages/a/src/lib.js": files["src/lib.js"],
        "packages/a/test/a.test.js": asCommonJs(test('import { it } from "node:test";')),
      },
      { linked: false },
    );
    const PATH = [path.join(modules, ".bin"), process.env.PATH].join(path.delimiter);
    const quiet = { DO_NOT_TRACK: "1", TURBO_TELEMETRY_DISABLED: "1", TURBO_NO_UPDATE_NOTIFIER: "1" };
    const env = { PATH, ...quiet };
    project.write({ ".npmrc": "update-notifier=false\n" });
    await project.succeed("npm", ["install", "--offline", "--no-audit"]);
    await project.succeed("git", ["init"]);
    await project.succeed("turbo", ["run", "test"], { env });
    const cache = snapshot(project, ".turbo/cache");

    const { status, findings, output } = await audit(project, "turbo run test", { env });
    expect([status, findings], output).to.deep.equal([1, findingsIn("packages/a/src/lib.js")]);
    expect(snapshot(project, ".turbo/cache")).to.deep.equal(cache);
    expect(await audit(project, "turbo run test --force", { env })).to.deep.include({ status: 1, findings });
    expect(snapshot(project, ".turbo/cache")).to.deep.equal(cache);
  }).timeout(600_000);
});

describe("assertsite audit on built output", () => {
  const createProject = () =>
    new Project({ "package.json": {}, ...TS, "test/a.js": asCommonJs(test("", "../dist/lib.js")) });

  it("follows a compiler's source map, and fixes the source", async () => {
    const project = createProject();
    await project.succeed("tsc");
    const { status, findings, output } = await audit(project, "mocha", { flags: ["--fix"] });
    expect([status, findings], output).to.deep.equal([0, findingsIn("src/lib.ts")]);
    expect(output).to.include("do not have the fix yet");
    await project.succeed("node", [cli, "tsc"], production);
    await project.succeed("mocha");
  });

  it("names a site in output that has no source map, and does not call it fixed", async () => {
    const project = createProject();
    await project.succeed("tsc", ["--sourceMap", "false"]);
    const { status, sites, stderr } = await audit(project, "mocha", { flags: ["--fix"] });
    expect(status).to.equal(1);
    expect(sites.find(({ finding }) => finding === "throw")).to.include({ file: "dist/lib.js", message: "too small" });
    expect(stderr).to.include("not fixed");
  });

  it("refuses an earlier debug build, even if other sites ran", async () => {
    const project = createProject().write({
      "other.js": 'require("node:assert")(process.pid);',
      "test/b.js": 'require("../other.js");',
    });
    await project.succeed("node", [cli, "tsc"]);
    const { status, stderr } = await audit(project, "mocha");
    expect(status).to.equal(2);
    expect(stderr).to.match(/an earlier build.*dist.lib\.js/);
  });

  it("switches the sites of a bundle that the command builds, and warns that the bundle is left behind", async () => {
    const project = createProject().write({
      "build.mjs": `import assertsite from "assertsite/esbuild";
        import { build } from "esbuild";
        await build({ entryPoints: ["src/lib.ts"], bundle: true, format: "cjs", outdir: "dist", plugins: [assertsite({ mode: "release" })] });`,
      "test.sh": "node build.mjs && mocha",
    });
    const { status, findings, stderr } = await audit(project, "sh test.sh");
    expect([status, findings], stderr).to.deep.equal([1, findingsIn("src/lib.ts")]);
    expect(stderr).to.match(/left a debug build in dist.lib\.js/);
    // Once the audit has ended, the bundle's checks are on.
    await project.succeed("mocha");
  });
});
