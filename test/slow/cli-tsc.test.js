import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { cli, production, Project, repository } from "../support/project.js";
import { modulesOf } from "../support/versions.js";

const CART = `import { assert } from "assertsite";
import { isSmall } from "./helper.js";

export function take(qty: number | undefined) {
  assert(
    qty !== undefined && isSmall(qty),
    "too many",
  );
  return qty.toFixed();
}
`;

const BASE = `{
  // Comments and trailing commas, as people write them.
  "compilerOptions": {
    "target": "es2022", "module": "nodenext", "strict": true, "types": [], "skipLibCheck": true,
    "declaration": true, "sourceMap": true,
    "plugins": [{ "transform": "assertsite/ts-transformer", "messages": "drop", }],
  },
}`;

for (const version of [5, 6, 7]) {
  describe(`assertsite tsc with TypeScript ${version}`, () => {
    function createProject(options, files) {
      const typescript = path.join(
        version === 6 ? path.join(repository, "node_modules") : modulesOf(`typescript-${version}`),
        "typescript",
      );
      const project = new Project({
        "package.json": { type: "module" },
        "base.json": `\uFEFF${BASE}`,
        "tsconfig.json": {
          extends: "./base.json",
          compilerOptions: { rootDir: "src", outDir: "dist", ...options },
          include: ["src"],
        },
        "src/cart.ts": CART,
        "src/helper.ts": 'console.log("loaded");\nexport const isSmall = (n: number) => n < 3;',
        "src/main.ts": 'import { take } from "./cart.js";\nconsole.log(take(5));',
        ...files,
      }).link("node_modules/typescript", typescript);
      project.build = (args = [], how = {}) => project.node([cli, "tsc", ...args], how);
      project.plainTsc = (args) => project.node([path.join(typescript, "bin/tsc"), ...args]);
      return project;
    }

    for (const maps of [{}, { sourceMap: false, inlineSourceMap: true, inlineSources: true }]) {
      it(`a debug build has the same sites as other integrations, and maps to the original text with ${JSON.stringify(maps)}`, async () => {
        const project = createProject(maps);
        expect(await project.build(["-p", "tsconfig.json"])).to.include({ status: 0, output: "" });
        const { stderr } = await project.node(["--enable-source-maps", "dist/main.js"]);
        expect(stderr)
          .to.include("too many\n  src/cart.ts:5:3 in take\n")
          .and.match(/at take \(.*src\/cart\.ts:5:3\)/);
        const { sites } = JSON.parse((await project.node([cli, "list", "--json"])).stdout);
        const code = project.read("dist/cart.js");
        expect(code).to.include(sites[0].id);
        const map = JSON.parse(
          maps.inlineSources ? atob(/base64,(.*)/.exec(code)[1]) : project.read("dist/cart.js.map"),
        );
        expect(map).to.deep.include({
          sources: ["../src/cart.ts"],
          ...(maps.inlineSources && { sourcesContent: [CART] }),
        });
      });
    }

    it("a release build removes the assert, keeps the import, and writes tsc's own declarations", async () => {
      const project = createProject();
      expect(await project.build(["--outDir", "../release"], { ...production, cwd: "src" })).to.include({
        status: 0,
        output: "",
      });
      await project.plainTsc(["--outDir", "plain"]);
      expect(project.read("release/cart.js")).not.to.match(/assert|too many/);
      expect((await project.node(["release/main.js"])).output).to.equal("loaded\n5\n");
      expect(project.read("release/cart.d.ts")).to.equal(project.read("plain/cart.d.ts"));
      expect(fs.readdirSync(project.path("release"))).to.deep.equal(fs.readdirSync(project.path("plain")));
    });

    for (const flags of [[], ["--noEmitOnError"], ["--noEmit"], ["--noSuchFlag"]]) {
      it(`reports tsc's errors and exit code ${flags}`, async () => {
        const project = createProject({}, { "src/cart.ts": `${CART}const wrong: string = 1;` });
        const [ours, theirs] = await Promise.all([
          project.build(["--mode", "release", ...flags]),
          project.plainTsc([...flags, "--outDir", "plain"]),
        ]);
        expect(theirs.output).to.include("error TS");
        expect(ours).to.deep.equal(theirs);
        expect(project.has("dist/cart.js")).to.equal(project.has("plain/cart.js"));
        if (project.has("dist/cart.js")) expect(project.read("dist/cart.js")).not.to.include("assert");
      });
    }

    it("leaves no output from earlier settings in an incremental build", async () => {
      const project = createProject({ composite: true });
      await project.build();
      expect(project.read("dist/cart.js")).to.include("assertsite/internal");
      await project.build(["--mode=release"]);
      expect(project.read("dist/cart.js")).not.to.include("assert");
      await project.build(["--exclude", "src/cart.ts"]);
      expect(project.read("dist/cart.js")).to.include('import { assert } from "assertsite"');
    });

    it("reads a UTF-16 source, and never writes over a source", async () => {
      const utf16 = createProject({}, { "src/cart.ts": Buffer.from(`\uFEFF${CART}`, "utf16le") });
      await utf16.build();
      expect((await utf16.node(["dist/main.js"])).stderr).to.include("src/cart.ts:5:3 in take");
      const script = 'import { assert } from "assertsite"; assert(1);';
      const inPlace = createProject({ allowJs: true, outDir: undefined }, { "src/script.js": script });
      expect((await inPlace.build()).output).to.include("TS5055");
      expect(inPlace.read("src/script.js")).to.equal(script);
    });

    it("refuses unsupported arguments and a forbidden side effect, and writes nothing", async () => {
      const project = createProject();
      for (const flag of ["--showConfig", "@flags", "src/main.ts"]) {
        const { status, stderr } = await project.build([flag]);
        expect([status, stderr.includes(flag)], stderr).to.deep.equal([2, true]);
      }
      project.write({ "src/work.ts": 'import { assert } from "assertsite"; assert(list.pop());' });
      expect((await project.build(["--mode", "release", "--effects", "error"])).stderr).to.include("src/work.ts:1:38");
      expect(project.has("dist")).to.equal(false);
    });
  });
}
