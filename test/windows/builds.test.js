// What Windows does to variables and paths.
import { expect } from "chai";
import { asText, sitesIn, withBabel, withTypeScript } from "../support/integrations.js";
import { Project } from "../support/project.js";

const FAILS = 'import { assert } from "assertsite";\nconst n = 1;\nassert(n > 1);\nconsole.log("went on");\n';

describe("cmd's `set NAME=value && …`", () => {
  const project = new Project({ "a.mjs": FAILS, "babel.config.json": { plugins: ["assertsite/babel-plugin"] } });
  const set = (variable, command) => project.shell(`set ${variable} && ${command}`);
  const RUN = "node --import assertsite/register a.mjs";

  it("leaves a space, and gives a release build anyway", async () => {
    expect((await set("NODE_ENV=production", 'node -p "[process.env.NODE_ENV]"')).stdout).to.include("'production '");
    expect(await set("NODE_ENV=production", RUN)).to.include({ output: "went on\n", status: 0 });
  });

  it("sets Babel's environment", async () => {
    const { stdout, stderr } = await set("BABEL_ENV=production", "babel a.mjs");
    expect(stdout, stderr).to.include('const n = 1;\nconsole.log("went on");').and.not.include("assert");
  });

  it("chooses the listener and the report", async () => {
    const { stdout, stderr } = await set("ASSERTSITE_REPORT=full && set ASSERTSITE_ON_FAILURE=log", RUN);
    expect(stdout).to.equal("went on\n");
    expect(stderr).to.include("a.mjs:3:1").and.not.include("ASSERTSITE_REPORT");
  });
});

describe("a disk that ignores letter case", () => {
  const project = new Project({
    "lib/checks.js": 'export { assert } from "assertsite";',
    "lib/Must.js": "export function must(value) { if (!value) throw new Error(); }",
    "tsconfig.json": { compilerOptions: { paths: { "@/*": ["./*"] } } },
  });
  const adopt = [
    { module: "./lib/checks.js", reexports: "assertsite" },
    { module: "./LIB/must", names: ["must"] },
  ];
  const importing = (barrel, helper) =>
    `import { assert } from "${barrel}";\nimport { must } from "${helper}";\nassert(a > 1);\nmust(a > 2);\nwork();\n`;

  for (const [integration, compile] of Object.entries({ withBabel, withTypeScript, asText })) {
    it(`resolves each spelling to the adopted file (${integration})`, () => {
      const build = (mode, ...from) =>
        compile(importing(...from), project.path("a.js"), { root: project.root, adopt, mode });
      const idsOf = (...from) => sitesIn([build("debug", ...from)]).map(({ id }) => id);
      const ids = idsOf("./lib/checks.js", "./lib/Must.js");
      expect(ids).to.have.length(2);
      for (const from of [
        ["./Lib/Checks.js", "./lib/must.js"],
        ["@/lib/CHECKS", "@/Lib/MUST"],
      ]) {
        expect(build("release", ...from).code)
          .to.include("work()")
          .and.not.include("a >");
        expect(idsOf(...from)).to.deep.equal(ids);
      }
    });
  }
});
