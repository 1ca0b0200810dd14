// assertsite/register beside the tools that compile TypeScript as it is loaded, and under V8's coverage.
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { install } from "../../scripts/install.js";
import { Project, repository } from "../support/project.js";
import { recipeFor } from "../support/recipes.js";

// The type checks only pass while `assert` narrows.
const CHECK = `import { assert } from "assertsite";
interface Erased {}
export function check(n: number | undefined): string {
  assert(n !== undefined && n > 1, "too small");
  return n.toFixed();
}
`;
const REPORT = /too small\n\s+src\/check\.c?ts:4:3 in check\n[^]*n += 1\n[^]*at .*src\/check\.c?ts:4:3\)/;

let modules;

function createProject(type, files) {
  const from = type === "module" ? "./check.ts" : "./check";
  const compilerOptions = { module: "nodenext", target: "es2022", strict: true, types: [], skipLibCheck: true };
  const project = new Project({
    "package.json": { type, dependencies: { assertsite: "*" } },
    "tsconfig.json": { compilerOptions: { ...compilerOptions, sourceMap: true, allowImportingTsExtensions: true } },
    "src/check.ts": CHECK,
    "src/main.ts": `import { check } from "${from}";\ncheck(1);\nconsole.log(String(check));`,
    ...files,
  });
  for (const name of ["tsx", "ts-node", "typescript", "@swc", "@swc-node"]) {
    project.link(`node_modules/${name}`, path.join(modules, name));
  }
  return project;
}

function expectFailure({ status, output }) {
  expect(output).to.match(REPORT).and.not.include("assertsite:");
  expect(status).to.equal(1);
}

/** `run` takes a line of shell. */
function testRecipe(title, type, run) {
  it(`${title}: the recipe`, async () => {
    const project = createProject(type);
    const [debug, release] = recipeFor(title).commands.map(({ command }) => command);
    expectFailure(await run(project, debug));
    const { output, status } = await run(project, release);
    expect(output)
      .to.include("toFixed")
      .and.not.match(/assert|too small/);
    expect(status).to.equal(0);
  });
}

const shell = (project, command, folders) =>
  project.run("sh", ["-c", command.replace("npx ", "")], {
    env: { PATH: [...folders, path.join(modules, ".bin"), process.env.PATH].join(":"), DENO_NO_UPDATE_CHECK: "1" },
  });

describe("runners", function () {
  this.timeout(600_000);
  before(() => (modules = install(path.join(repository, "test/frameworks/runners"))));

  // `npm run test:latest` runs this file on a newer Node, and means to test that one.
  const current = Number.parseInt(process.versions.node);
  for (const version of current > 24 ? [current] : [20, 24]) {
    describe(`on Node ${version}`, () => {
      let folder = path.dirname(process.execPath);
      const run = (project, command) => shell(project, command, [folder]);
      before(async () => {
        if (version > 24) return;
        const args = ["--yes", "-p", `node@${version}`, "--", "node", "-p", "process.execPath"];
        folder = path.dirname((await new Project({}, { linked: false }).succeed("npx", args)).stdout.trim());
      });

      testRecipe("tsx", "module", run);
      testRecipe("tsx", "commonjs", run);
      testRecipe("ts-node", "commonjs", run);
      testRecipe("@swc-node/register", "commonjs", run);

      for (const [type, theirs, ours = "--import assertsite/register"] of [
        ["module", "--import tsx"],
        ["commonjs", "--import tsx"],
        ["module", "--import @swc-node/register/esm-register"],
        ["commonjs", "--require @swc-node/register", "--require assertsite/register"],
        ["commonjs", "--require ts-node/register", "--require assertsite/register"],
      ]) {
        it(`${theirs} for ${type}, in either order`, async () => {
          const project = createProject(type);
          expectFailure(await run(project, `node ${ours} ${theirs} src/main.ts`));
          expectFailure(await run(project, `node ${theirs} ${ours} src/main.ts`));
        });
      }

      it("tsx, for a CommonJS file that an ES module imports", async () => {
        const main = 'import { check } from "./check.cts";\ncheck(1);';
        const project = createProject("module", { "src/check.cts": CHECK, "src/main.ts": main });
        expectFailure(await run(project, "node --import assertsite/register --import tsx src/main.ts"));
        expectFailure(await run(project, "node --import tsx --import assertsite/register src/main.ts"));
      });

      it("ts-node's loader for ES modules", async () => {
        const [, command] = /`(node --loader.*)`/.exec(recipeFor("ts-node").text);
        const project = createProject("module", {
          "loader.js": 'import { register } from "node:module"; register("ts-node/esm", import.meta.url);',
        });
        expectFailure(await run(project, command));
        expectFailure(await run(project, command.replace("--loader ts-node/esm", "--import ./loader.js")));
      });

      it("ts-node still finds type errors, at their own place", async () => {
        const project = createProject("commonjs", { "src/check.ts": CHECK.replace(");\n", "); n.wrong;\n") });
        const { output } = await run(project, recipeFor("ts-node").commands[0].command);
        expect(output).to.include("src/check.ts(4,52): error TS2339");
      });

      it("Jest with @swc/jest: the recipe, and its cache", async () => {
        const { files, commands } = recipeFor("Jest with @swc/jest");
        const test = 'import { check } from "./src/check";\nit("checks", () => void check(1));';
        const project = createProject("module", { ...files, "a.test.ts": test });
        const command = `${commands[0].command} --cacheDirectory cache`;
        expectFailure(await run(project, command));
        expect((await run(project, `NODE_ENV=production ${command}`)).status).to.equal(0);
        project.write({ "assertsite.config.json": { values: false } });
        expect((await run(project, command)).output)
          .to.include("check.ts:4:3")
          .and.not.include("= 1");
      });

      for (const [tool, command] of Object.entries({
        c8: "c8 --reporter lcovonly --report-dir . node HOOK a.test.mjs",
        "c8 over a worker": "c8 --reporter lcovonly --report-dir . node HOOK worker.mjs",
        "Node's coverage":
          "node HOOK --test --experimental-test-coverage --test-reporter lcov --test-reporter-destination lcov.info",
        "Node's coverage in one process":
          "node HOOK --experimental-test-coverage --test-reporter lcov --test-reporter-destination lcov.info a.test.mjs",
      })) {
        it(`${tool} gives what it gives without the transform`, async () => {
          const project = createProject("module");
          project.copy("test/frameworks/runners/covered").write({ "a.test.mjs": project.read("main.mjs") });
          async function coverage(hook) {
            expect(await run(project, command.replace("HOOK", hook))).to.include({ status: 0, stderr: "" });
            const report = project.read("lcov.info");
            fs.rmSync(project.path("lcov.info"));
            return report.split("end_of_record\n").filter((record) => /^SF:\w+\.[cm]js$/m.test(record));
          }
          const plain = await coverage("");
          expect(plain.join()).to.include("FNDA:0,neverRun").and.include("FNDA:1,run");
          expect(await coverage("--import assertsite/register")).to.deep.equal(plain);
        });
      }
    });
  }

  describe("on Deno", () => {
    // The package's own launcher is put in place by a script, and scripts are not run.
    const folders = () => fs.readdirSync(path.join(modules, "@deno")).map((name) => path.join(modules, "@deno", name));
    testRecipe("Deno", "module", (project, command) => shell(project, command, folders()));
  });
});
