import fs from "node:fs";
import Ajv from "ajv";
import { transform } from "assertsite/transform";
import { expect } from "chai";
import esbuildPlugin from "assertsite/esbuild";
import esbuild from "esbuild";
import { withBabel, withTypeScript } from "./support/integrations.js";
import { cli, Project } from "./support/project.js";

const NAME = "assertsite.config.json";
const SOURCE = 'import { invariant } from "assertsite";\ninvariant(globalThis.ready, "not ready");\n';
const sitesOf = async (project, args = [], options = {}) =>
  JSON.parse((await project.succeed(process.execPath, [cli, "list", "--json", ...args], options)).stdout).sites;

/** Transforms a source file with a config file of this content, and returns the code or the error message. */
function outcome(content, options = {}) {
  const project = new Project({ [NAME]: content }, { linked: false });
  try {
    return transform(SOURCE, { filename: project.path("a.js"), root: project.root, ...options })?.code;
  } catch (error) {
    return error.message.replace(project.path("/"), "");
  }
}

describe("options in a place that is not read", () => {
  const places = ["assertsite.config.js", "assertsite.config.jsonc", "assertsite.config.ts"];
  const files = {
    ...Object.fromEntries(places.map((name) => [name, ""])),
    "package.json": { assertsite: { adopt: [] } },
    "src/a.mjs": 'import assert from "node:assert";\nassert(process.pid);',
  };
  const ways = {
    "a command": [cli, "list"],
    "an integration": ["--import", "assertsite/register", "a.mjs"],
    "an integration under run": [cli, "run", "node", "a.mjs"],
  };

  for (const [title, args] of Object.entries(ways)) {
    it(`get one warning from ${title}, which names the right file`, async () => {
      const project = new Project(files);
      const advice = `Move the options to ${project.path(NAME)}, which is JSON and may have comments.`;
      const named = [
        ...places.map((name) => project.path(name)),
        `the "assertsite" key of ${project.path("package.json")}`,
      ];
      const { stderr } = await project.succeed(process.execPath, args, { cwd: "src" });
      const warnings = stderr.split("\n").filter((line) => line.startsWith("assertsite: "));
      expect(warnings.sort()).to.deep.equal(
        named.map((place) => `assertsite: ${place} is not read. ${advice} [options-not-read]`).sort(),
      );
    });
  }

  it("are not looked for above the config file, nor among a package's dependencies", async () => {
    const project = new Project({
      ...files,
      [`src/${NAME}`]: "",
      "src/package.json": { dependencies: { assertsite: "*" } },
    });
    expect((await project.succeed(process.execPath, [cli, "list"], { cwd: "src" })).stderr).to.equal("");
  });
});

describe(NAME, () => {
  it("gives a site one id, in every integration and from any working directory", async () => {
    const project = new Project({
      [NAME]: '{ "mode": "release", "messages": "drop" }',
      "packages/app/tsconfig.json": { compilerOptions: { allowJs: true, module: "nodenext", outDir: "../../../out" } },
      "packages/app/a.mjs": SOURCE,
    });
    const [cwd, file] = [project.path("packages/app"), project.path("packages/app/a.mjs")];
    const sites = await sitesOf(project);
    expect(sites.map((site) => site.file)).to.deep.equal(["packages/app/a.mjs"]);
    expect(await sitesOf(project, [], { cwd: "packages/app" })).to.deep.equal(sites);

    const bundle = await esbuild.build({
      absWorkingDir: cwd,
      entryPoints: [file],
      write: false,
      plugins: [esbuildPlugin()],
    });
    const outputs = {
      babel: withBabel(SOURCE, file, {}, { cwd }).code,
      typescript: withTypeScript(SOURCE, file, {}, { configFilePath: `${cwd}/tsconfig.json` }).code,
      esbuild: bundle.outputFiles[0].text,
      register: (await project.node(["--import", "assertsite/register", "a.mjs"], { cwd: "packages/app" })).stderr
        .split("\n")
        .find((line) => line.includes("[assertsite:")),
    };
    for (const [integration, text] of Object.entries(outputs))
      expect(text, integration).to.include(sites[0].id).and.not.include("not ready");
  });

  it("is overridden by each option that an integration is given", () => {
    const content = { mode: "release", messages: "drop" };
    expect(outcome(content, { messages: undefined })).not.to.include("not ready");
    expect(outcome(content, { messages: "keep" }))
      .to.include("not ready")
      .and.not.include("a.js");
  });

  it("resolves root and paths from its own folder, even if an integration is given another root", async () => {
    const project = new Project({
      [NAME]: { root: "lib", include: ["src"], adopt: [{ module: "./src/ok", names: ["ok"] }] },
      "lib/src/ok.js": "export function ok() {}",
      "lib/src/a.js": 'import { ok } from "./ok.js"; ok(1);',
      "lib/b.js": SOURCE,
    });
    const files = async (...args) => (await sitesOf(project, args)).map(({ file }) => file);
    expect(await files()).to.deep.equal(["src/a.js"]);
    expect(await files("--root", ".")).to.deep.equal(["lib/src/a.js"]);
  });

  const CLEAN = '// Ours\n{\n  "$schema": "./schema.json", /* a\n  note */\n  "exclude": ["a.js", "käse",],\n}\n';
  for (const [how, content] of Object.entries({
    "comments and trailing commas": CLEAN,
    "a byte-order mark and CRLF": `\uFEFF${CLEAN.replaceAll("\n", "\r\n")}`,
    "UTF-16": Buffer.from(`\uFEFF${CLEAN}`, "utf16le"),
    "UTF-16, big-endian": Buffer.from(`\uFEFF${CLEAN}`, "utf16le").swap16(),
    "a comment in a legacy code page": Buffer.from('// für uns\n{ "exclude": ["a.js"] }', "latin1"),
  })) {
    it(`is read with ${how}`, () => expect(outcome(content)).to.equal(undefined));
  }

  it("may be empty", () => {
    for (const content of ["", "// Only to mark the root\n"]) expect(outcome(content)).to.equal(outcome({}));
    expect(outcome({})).to.include("a.js");
  });

  for (const [content, line, cause] of [
    ['{\n"mode": "debug"\n"values": false }', 3, "a comma is missing"],
    ["{\r\n\r\n“mode”: 1 }", 3, "straight double quotes"],
    ['{\n"include": ["src\\main"] }', 2, "Write paths with /"],
    ['{\n"adopt": [\n"node:assert",\n{ "module": "a",\n"name": [] }] }', 5, 'Did you mean "names"?'],
    ['{\n"adopt": [\n{ "names": ["a"] }] }', 3, "adopt[0].module"],
    ['{\n\n"mode": "production" }', 3, 'Did you mean "release"?'],
    ['{ "adopt": [],\n"adopt": [] }', 2, '"adopt" is given twice'],
    ['{\n"root": "nowhere" }', 2, "does not exist"],
    ["\n[]", 2, "must be an object"],
    [Buffer.from('{\n"include": ["käse"] }', "latin1"), 2, "Save the file as UTF-8"],
    [Buffer.from("{}", "utf16le"), 1, "Save the file as UTF-8"],
  ]) {
    it(`is refused with its path and line: ${cause}`, () => {
      expect(outcome(content)).to.include(`assertsite: ${NAME}:${line}: `).and.include(cause);
    });
  }

  describe("its schema", () => {
    const schema = JSON.parse(fs.readFileSync("schema.json", "utf8"));
    const isValid = new Ajv({ strict: false }).compile(schema);

    it("has every option", () => {
      const known = /known options are (.*)\./.exec(outcome({ nothing: 1 }))[1].split(", ");
      expect(Object.keys(schema.properties)).to.have.members(["$schema", ...known]);
    });

    it("accepts what the integrations accept, and nothing else", () => {
      const values = [true, false, 1, "", ".", "debug", "keep", "error", "drop", [], [""], ["a"], ["!a"], [1], {}];
      const entries = ["node:assert", "console.assert", "devlop", {}, { module: "a", names: [] }];
      for (const module of ["a", "node:assert", "assertsite"]) {
        for (const more of [
          {},
          { names: ["ok"] },
          { reexports: "assertsite" },
          { names: ["ok"], reexports: "assertsite" },
        ]) {
          if (module !== "node:assert" || !more.reexports)
            entries.push({ module, ...more }, { module, ...more, release: "keep" });
        }
      }
      const keys = Object.keys(schema.properties).filter((key) => key !== "$schema" && key !== "root");
      const samples = [
        ...keys.flatMap((key) => values.map((value) => ({ [key]: value }))),
        ...["@a/b.c@1.0", "a/", "/a", "a/../b", "a b", "a\\b", "a/test", "tests-a"].map((prefix) => ({ prefix })),
        ...entries.map((entry) => ({ adopt: [entry] })),
      ];
      expect(samples.filter(isValid)).to.have.length.above(20);
      for (const sample of samples) {
        expect(isValid(sample), JSON.stringify(sample)).to.equal(!outcome(sample)?.startsWith("assertsite:"));
      }
    });
  });
});

describe("a tsconfig that extends a package which is not installed", () => {
  const base = { extends: "@tsconfig/absent/tsconfig.json" };
  const files = {
    "app/a.cjs":
      'const no = 0;\ntry { require("assert")(no); } catch (error) { console.log(error.failure?.site.file); }',
  };
  const start = (more) =>
    new Project({ ...files, ...more }).node(["--import", "assertsite/register", "a.cjs"], { cwd: "app" });

  it("is ignored in a folder above, as is one that is not JSON", async () => {
    for (const tsconfig of [base, "{ not json"]) {
      expect(await start({ "tsconfig.json": tsconfig })).to.include({ status: 0, stdout: "a.cjs\n", stderr: "" });
    }
  });

  it("still supplies the options in its own plugin entry", async () => {
    const compilerOptions = { plugins: [{ transform: "assertsite/ts-transformer" }] };
    expect(await start({ "tsconfig.json": { ...base, compilerOptions } })).to.include({
      stdout: "app/a.cjs\n",
      stderr: "",
    });
  });

  it("gets a warning in the project's own folder, unless there is a config file", async () => {
    const { stdout, stderr } = await start({ "app/tsconfig.json": base });
    expect(stdout).to.equal("a.cjs\n");
    expect(stderr).to.include("@tsconfig/absent").and.include(NAME);
    expect(await start({ "app/tsconfig.json": base, [`app/${NAME}`]: "" })).to.include({
      stdout: "a.cjs\n",
      stderr: "",
    });
  });
});
