// The newest major version of each tool that the root package has in an older one. `npm run test:latest` finds these,
// and each is then pinned in a folder of test/versions, so that CI keeps it working.
import path from "node:path";
import { expect } from "chai";
import { audit } from "../support/audit.js";
import { cli, Project, repository } from "../support/project.js";
import { recipeFor } from "../support/recipes.js";
import { modulesOf } from "../support/versions.js";
import { nodeOf } from "./shared.js";

const LIB = 'import assert from "node:assert";\nexport function check(n) {\n  assert(n > 1);\n}\n';
const MAIN = 'import { check } from "./lib.js";\ncheck(1);\nconsole.log("went on");';
const REPORT = /src\/lib\.[jt]s:3:3 in check\n\s+n > 1\n\s+n = 1/;

describe("the newest major versions, on Node 26", function () {
  this.timeout(600_000);
  let node, env;
  before(async () => {
    node = await nodeOf("26");
    env = { PATH: `${path.dirname(node)}${path.delimiter}${process.env.PATH}` };
  });

  /** A project that has assertsite, and the packages of one folder in test/versions. */
  const createProject = (versions, files) =>
    new Project({ "package.json": { type: "module" }, "src/lib.js": LIB, ...files }, { linked: false })
      .link("../node_modules", modulesOf(versions))
      .link("node_modules/assertsite", repository);

  const runNode = (project, args, more) => project.run(node, args, { env: { ...env, ...more } });

  /** Runs the two commands of a bundler's recipe, and the bundle that each one builds. */
  async function expectBothModes(project, commands) {
    expect(commands.map(({ kind }) => kind)).to.deep.equal(["debug", "release"]);
    for (const { command, kind } of commands) {
      const built = await project.shell(command.replace("npx ", "../node_modules/.bin/"), { env });
      expect(built.status, built.output).to.equal(0);
      expect((await runNode(project, ["dist/main.js"])).output).to.match(kind === "debug" ? REPORT : /^went on\n$/);
    }
  }

  describe("Vitest 5", () => {
    const VITEST = ["../node_modules/vitest/vitest.mjs", "run"];
    const testOf = (n) => ({
      "a.test.js": `import { it } from "vitest";\nimport { check } from "./src/lib.js";\nit("checks", () => check(${n}));`,
    });

    for (const [title, files] of Object.entries({
      "no configuration": {},
      "assertsite's plugin": recipeFor("Vitest").files,
      projects: {
        "vitest.config.js": 'export default { test: { projects: [{ extends: false, test: { name: "a" } }] } };',
      },
    })) {
      it(`run reports a failure, and audit finds the site, with ${title}`, async () => {
        const project = createProject("vitest-5", { ...testOf(1), ...files });
        // The first command fills Vitest's cache, which the others must not read.
        expect((await runNode(project, VITEST)).output).not.to.match(/deprecated/i);
        for (const attempt of ["first", "second"]) {
          const { output } = await runNode(project, [cli, "run", "node", ...VITEST]);
          expect(output, `${attempt}: ${output}`)
            .to.match(REPORT)
            .and.match(/^1 check failed:\n +src\/lib\.js.* once\nThe command ran 1 of /m)
            .and.not.match(/deprecated|assertsite: /i);
        }
        const { status, sites, output } = await audit(project.write(testOf(2)), `${node} ${VITEST.join(" ")}`, { env });
        expect(status, output).to.equal(0);
        expect(sites.map(({ runs }) => runs)).to.deep.equal([1]);
      });
    }

    it("its cache follows assertsite.config.json", async () => {
      const project = createProject("vitest-5", { ...testOf(1), ...recipeFor("Vitest").files });
      expect((await runNode(project, VITEST)).output).to.match(REPORT);
      project.write({ "assertsite.config.json": { mode: "release" } });
      expect((await runNode(project, VITEST)).status).to.equal(0);
    });
  });

  it("Rollup 5 builds the recipe in both modes", async () => {
    const { files, commands } = recipeFor("Rollup");
    const project = createProject("rollup-5", { ...files, "src/main.js": MAIN });
    await expectBothModes(project, commands);
  });

  it("assertsite tsc builds with @typescript/typescript6 installed as typescript, beside TypeScript 7", async () => {
    const compilerOptions = { module: "nodenext", rootDir: "src", outDir: "dist", noCheck: true };
    const project = createProject("typescript-6-alias", {
      "src/lib.ts": LIB,
      "src/main.ts": MAIN,
      "tsconfig.json": { compilerOptions, files: ["src/main.ts"] },
    });
    for (const [NODE_ENV, expected] of Object.entries({ development: REPORT, production: /^went on\n$/ })) {
      await project.succeed(node, [cli, "tsc"], { env: { NODE_ENV } });
      expect((await runNode(project, ["dist/main.js"])).output).to.match(expected);
    }
  });

  it("webpack builds the recipe in both modes with ts-loader 10 and TypeScript 7", async () => {
    const { files, commands } = recipeFor("webpack");
    const project = createProject("ts-loader-10", {
      ...files,
      // The recipe builds for browsers, which have no node:assert.
      "src/lib.ts": LIB.replace('assert from "node:assert"', '{ assert } from "assertsite"'),
      "src/main.ts": MAIN,
      "tsconfig.json": { compilerOptions: { module: "preserve", rootDir: "src" }, files: ["src/main.ts"] },
    });
    await expectBothModes(project, commands);
  });

  it("run does not use the cache of @babel/register 8", async () => {
    const project = createProject("babel-register-8", {
      "package.json": {},
      "src/lib.js": 'const assert = require("node:assert");\nfunction check(n) {\n  assert(n > 1);\n}\ncheck(1);',
    });
    const args = ["--import", "@babel/register", "--eval", 'require("./src/lib.js")'];
    const variables = { BABEL_CACHE_PATH: project.path("cache") };
    expect((await runNode(project, [cli, "run", "node", ...args], variables)).output).to.match(REPORT);
    expect(project.has("cache")).to.equal(false);
    await runNode(project, args, variables);
    expect(project.has("cache")).to.equal(true);
  });

  it("run keeps the nodeOptions of node.config.json", async () => {
    const project = new Project({
      "package.json": { type: "module" },
      "node.config.json": { nodeOptions: { "stack-trace-limit": 44 } },
      "src/lib.js": `${LIB}console.log(Error.stackTraceLimit);\ncheck(1);`,
    });
    const command = "node --experimental-config-file=node.config.json src/lib.js";
    for (const words of [command.split(" "), ["sh", "-c", command]]) {
      const { stdout, stderr } = await runNode(project, [cli, "run", ...words]);
      expect(stdout).to.equal("44\n");
      expect(stderr).to.match(REPORT);
    }
  });
});
