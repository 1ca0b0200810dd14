import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { cli, Project, repository } from "../support/project.js";
import { modulesOf } from "../support/versions.js";

const lib = (limit) => `import { assert } from "assertsite";
export const enum Size { Small = ${limit} }
export function check(n: number | undefined) {
  assert(n !== undefined && n > ${limit}, "lib says no");
  return n.toFixed(${limit});
}
`;

const APP = `import { assert } from "assertsite";
import { check, Size } from "#lib";
assert(Size.Small > 0, "app says no");
console.log(check(Size.Small));
`;

const READY = /Found (\d+) errors?\. Watching for file changes/;

for (const version of [5, 6, 7]) {
  describe(`assertsite tsc --build and --watch with TypeScript ${version}`, () => {
    /** `app` is not composite, and has no tsBuildInfoFile of its own. */
    function createProject(options) {
      const modules = version === 6 ? path.join(repository, "node_modules") : modulesOf(`typescript-${version}`);
      const shared = { module: "nodenext", lib: ["es5"], types: [], strict: true, skipLibCheck: true, sourceMap: true };
      const compilerOptions = { ...shared, rootDir: ".", outDir: "dist", ...options };
      const project = new Project({
        "package.json": { type: "module", imports: { "#lib": "./lib/dist/index.js" } },
        "tsconfig.json": { files: [], references: [{ path: "app" }] },
        "app/tsconfig.json": { compilerOptions, references: [{ path: "../lib" }] },
        "app/main.ts": `${APP}declare const console: any;`,
        "lib/tsconfig.json": { compilerOptions: { ...compilerOptions, composite: true } },
        "lib/index.ts": lib(1),
      }).link("node_modules/typescript", path.join(modules, "typescript"));
      project.tsc = (...args) => project.node([cli, "tsc", ...args]);
      project.plainTsc = (...args) => project.node(["node_modules/typescript/bin/tsc", ...args]);
      return project;
    }

    function kindOf(code) {
      if (code.includes("assertsite/internal")) return "debug";
      return /assert|says no/.test(code) ? "untransformed" : "release";
    }
    const OUTPUTS = ["lib/dist/index.js", "app/dist/main.js"];
    const kinds = (project) => OUTPUTS.map((name) => kindOf(project.read(name))).join();
    const times = (project) => OUTPUTS.map((name) => fs.statSync(project.path(name)).mtimeMs);

    it("builds referenced projects, skips those that are up to date, and rebuilds after new settings or a plain tsc", async () => {
      const project = createProject();
      expect((await project.tsc()).stderr)
        .to.include("nothing was built")
        .and.include("--build");
      expect(await project.tsc("-b")).to.include({ status: 0, output: "" });
      const { stderr } = await project.node(["--enable-source-maps", "app/dist/main.js"]);
      expect(stderr).to.match(/lib says no\n +index\.ts:4:3 in check\n[^]*at check \(.*lib\/index\.ts:4:3\)/);

      const before = times(project);
      expect((await project.tsc("-b", "--verbose")).output)
        .to.include("up to date")
        .and.not.include("assertsite:");
      const { stdout } = await project.tsc("-b", "--dry", "--mode", "release");
      expect(stdout).to.include("would transform lib/tsconfig.json for release");
      expect(times(project)).to.deep.equal(before);

      await project.tsc("app", "--build", "--mode", "release");
      expect(kinds(project)).to.equal("release,release");
      await project.plainTsc("-p", "app");
      expect(kinds(project)).to.equal("release,untransformed");
      project.write({ "lib/assertsite.config.json": { exclude: ["index.ts"] } });
      await project.tsc("-b", "--mode", "release");
      expect(kinds(project)).to.equal("untransformed,release");

      await project.tsc("-b", "app", "--force");
      expect(kinds(project)).to.equal("untransformed,debug");
      await project.tsc("-b", "--clean");
      expect(["lib", "app"].flatMap((name) => fs.readdirSync(project.path(name, "dist")))).to.deep.equal([]);
    });

    it("reports tsc's errors, and warns if they leave output from other settings", async () => {
      const project = createProject({ noEmitOnError: true });
      await project.tsc("-b");
      project.write({ "app/main.ts": `${APP}declare const console: any;\nconst wrong: string = 1;` });
      const ours = await project.tsc("-b", "--mode", "release");
      expect(await project.plainTsc("-b")).to.include({ status: ours.status, stdout: ours.stdout });
      expect(ours.stdout).to.include("TS2322");
      expect(ours.stderr).to.include("app/tsconfig.json was not built").and.not.include("lib/");
      expect(kinds(project)).to.equal("release,debug");
      expect(project.read("app/dist/main.js")).not.to.include("wrong");

      project.write({
        "lib/work.ts": 'import { assert } from "assertsite"; assert(list.pop()); declare var list: 1[];',
      });
      const { stderr } = await project.tsc("-b", "lib", "--mode", "release", "--effects", "error");
      expect(stderr).to.include("work.ts:1:38").and.include("lib/tsconfig.json is not a release build");
    });

    for (const args of [
      ["--build", "--watch"],
      ["-w", "-p", "lib", "--composite", "false"],
    ]) {
      it(`${args.join(" ")} rebuilds after an edit to a source or to the config file`, async () => {
        const project = createProject();
        const library = () => project.read("lib/dist/index.js");
        const { child, until, done } = project.start(process.execPath, [cli, "tsc", ...args]);
        try {
          expect((await until(READY))[1]).to.equal("0");
          expect(kindOf(library())).to.equal("debug");
          project.write({ "lib/index.ts": lib(22) });
          do await until(READY);
          while (!library().includes("22"));
          expect(kindOf(library())).to.equal("debug");
          project.write({ "assertsite.config.json": "{ mode" });
          await until(/assertsite.config.json:1[^]*not transformed until/);
          project.write({ "assertsite.config.json": { mode: "release" } });
          await until(/follows the changed options/);
          expect([kindOf(library()), library().includes("22")]).to.deep.equal(["release", true]);
          if (args.includes("--build")) expect(kinds(project)).to.equal("release,release");
        } finally {
          child.kill();
        }
        expect((await done).status).to.equal(143);
      });
    }
  });
}
