// `assertsite run` under each runner, on TypeScript, in a project that has not installed assertsite.
import path from "node:path";
import { expect } from "chai";
import { install } from "../../scripts/install.js";
import { snapshot } from "../support/audit.js";
import { cli, Project, repository } from "../support/project.js";
import { modulesOf } from "../support/versions.js";

// The site's line and expression are right only if the types were still there.
const SOURCES = {
  "src/must.ts": `export function must(ok: unknown, message: string): asserts ok {
  if (!ok) throw new Error(message);
}`,
  "src/lib.ts": `import { must } from "./must";
interface Erased {
  n: number;
}
export function check(n: number | undefined, password = "hunter" + 2) {
  must(n && (n as number) > password.length, "too small");
  return [n];
}`,
  "src/twice.ts": `import { check } from "./lib";\nexport const twice = (n: number): number[] => check(n).map((m) => m * 2);`,
};
const REPORT = /too small\n\s+src\/lib\.ts:6:3 in check\n\s+n && \(n as number\) > password.length\n\s+n += 1\n/;
const ADOPT = ["--adopt", '{"module":"./src/must.ts","names":["must"]}'];

const test = (head = "declare const it: (title: string, test: () => void) => void;") => `${head}
import "../src/lib";
import { twice } from "../src/twice";
it("takes 1", () => void twice(1));`;

const presets = ["env", "typescript"].map((name) => path.join(repository, "node_modules/@babel", `preset-${name}`));
const jest = (config) => ({ "jest.config.json": { cacheDirectory: "<rootDir>/cache", ...config } });
const VITEST = { "test/a.test.ts": test('import { it } from "vitest";') };

const CASES = {
  Vitest: { command: "vitest run", files: VITEST },
  "ts-jest": { command: "jest", files: jest({ preset: "ts-jest" }) },
  "babel-jest": { command: "jest", files: { ...jest(), "babel.config.json": { presets, targets: { node: "20" } } } },
  "Mocha with tsx": { command: "mocha --node-option import=tsx test/a.test.ts", type: "module" },
  "Mocha with ts-node": { command: "mocha --require ts-node/register test/a.test.ts" },
  "node:test with tsx": {
    command: "tsx --test --test-reporter spec test/a.test.ts",
    files: { "test/a.test.ts": test('import { it } from "node:test";') },
  },
};

function createProject(files, type) {
  const compilerOptions = { module: "commonjs", target: "es2022", strict: true, types: [], skipLibCheck: true };
  const project = new Project(
    { "package.json": { type }, "tsconfig.json": { compilerOptions }, ...SOURCES, "test/a.test.ts": test(), ...files },
    { linked: false },
  );
  const runners = install(path.join(repository, "test/frameworks/runners"));
  for (const name of ["tsx", ".bin/tsx", "ts-node"]) project.link(`node_modules/${name}`, path.join(runners, name));
  for (const name of ["vitest", "ts-jest", "typescript"])
    project.link(`node_modules/${name}`, path.join(repository, "node_modules", name));
  return project;
}

describe("assertsite run under", () => {
  for (const [title, { command, files, type }] of Object.entries(CASES)) {
    it(title, async () => {
      const project = createProject(files, type);
      const [name, ...args] = command.split(" ");
      // It warms the caches.
      expect((await project.run(name, args)).output).to.include("too small");
      const before = snapshot(project);
      const { status, output } = await project.node([cli, "run", ...ADOPT, name, ...args]);
      expect(output, output).to.match(REPORT).and.not.include("assertsite: ").and.not.include("hunter2");
      expect(output, "a frame of the stack").to.match(/src\/lib\.ts:6:\d+\)?$/m);
      expect(status).to.equal(1);
      const after = Object.entries(snapshot(project)).filter(([name]) => !name.includes("/.cache/assertsite/"));
      expect(Object.fromEntries(after)).to.deep.equal(before);
    }).timeout(600_000);
  }

  it("Jest 26, with no transformer", async () => {
    const project = new Project(
      {
        "package.json": { jest: { transform: {} } },
        "a.test.js": `const assert = require("assert");\nconst n = [1];\nit("a", () => { assert(n[0] > 0); throw Error(); });\nit("b", () => assert(n[0] > 1));`,
      },
      { linked: false },
    ).link("node_modules", modulesOf("jest-26"));
    const { status, output } = await project.node([cli, "run", "jest"]);
    expect(output)
      .to.include("(a.test.js:3:41)")
      .and.match(/n\[0\] += 1/);
    expect(status).to.equal(1);
  }).timeout(600_000);
});

describe("assertsite run under Turborepo", () => {
  it("gets its flags past the strict environment, and leaves the warm cache alone", async () => {
    const modules = install(path.join(repository, "test/frameworks/turbo"));
    const project = new Project(
      {
        ".gitignore": ".turbo\nnode_modules\n",
        ".npmrc": "update-notifier=false\n",
        "package.json": { name: "all", packageManager: "npm@10.8.2", workspaces: ["packages/*"] },
        "turbo.json": { tasks: { test: {} } },
        "packages/a/package.json": { name: "a", scripts: { test: "node a.js" } },
        "packages/a/a.js": "const n = 1;\nconsole.assert(n > 1);",
      },
      { linked: false },
    );
    const PATH = [path.join(modules, ".bin"), process.env.PATH].join(path.delimiter);
    const env = { PATH, DO_NOT_TRACK: "1", TURBO_TELEMETRY_DISABLED: "1", TURBO_NO_UPDATE_NOTIFIER: "1" };
    await project.succeed("npm", ["install", "--offline", "--no-audit"]);
    await project.succeed("git", ["init"]);
    await project.succeed("turbo", ["run", "test"], { env });
    const cache = snapshot(project, ".turbo/cache");
    const { output } = await project.node([cli, "run", "--adopt", "console.assert", "turbo", "run", "test"], { env });
    expect(output).to.match(/a\.js:2:1\n[^]*n += 1/);
    expect(snapshot(project, ".turbo/cache")).to.deep.equal(cache);
  }).timeout(600_000);
});

describe("an adopted helper's report under Vitest", () => {
  for (const setupFiles of [[], ["assertsite/vitest"]]) {
    it(`shows once with the plugin ${setupFiles[0] ? "and the guard" : "alone"}, and the message stays`, async () => {
      const project = new Project({
        "package.json": { type: "module" },
        "vitest.config.js": `import assertsite from "assertsite/vite";
          export default { plugins: [assertsite({ adopt: [${ADOPT[1]}] })], test: ${JSON.stringify({ setupFiles })} };`,
        ...SOURCES,
        "test/a.test.ts": `${test('import { expect, it } from "vitest";\nimport { allow } from "assertsite/testing";')}
          it("keeps the error", () => {
            ${setupFiles[0] ? 'allow("too small");' : ""}
            expect(() => twice(1)).toThrow(new Error("too small"));
            expect(() => twice(1)).toThrowErrorMatchingInlineSnapshot("[Error: too small]");
          });`,
      });
      const { output } = await project.run("vitest", ["run"]);
      expect(output, output).to.match(REPORT).and.include("1 failed | 1 passed").and.not.include("hunter2");
      expect(output.match(/in check\n/g), output).to.have.length(1);
    }).timeout(600_000);
  }
});
