// `assertsite/eslint` in the real linters, with the configurations of docs/lint.md.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { expect } from "chai";
import assertsite from "assertsite/eslint";
import { install } from "../../scripts/install.js";
import { cli, Project, repository } from "../support/project.js";
import { filesOfSection, read } from "../support/recipes.js";

const modules = install(path.join(repository, "test/frameworks/lint"));
const require = createRequire(path.join(modules, "any.js"));

const filesOf = (title) => filesOfSection("docs/lint.md", title);

const IMPORT = 'import { assert } from "assertsite";\n';
const EFFECT = `${IMPORT}assert(queue.shift());\n`;
const HELPER_CALL = 'import { ensure } from "checks";\nensure(queue.shift());\n';
const ADOPT_HELPER = { adopt: [{ module: "checks", names: ["ensure"] }] };

const COMPONENTS = {
  "a.vue": `<template><p /></template>\n<script setup lang="ts">\n${EFFECT}</script>\n`,
  "b.svelte": `<p></p>\n<script lang="ts">\n${EFFECT}</script>\n`,
};

/** `eslintPackage` is the installed package that the project gets as `eslint`. */
function createProject(files, eslintPackage = "eslint") {
  const project = new Project({ "package.json": { type: "module" }, ...files }, { linked: false });
  for (const name of fs.readdirSync(modules)) {
    project.link(`node_modules/${name}`, path.join(modules, name === "eslint" ? eslintPackage : name));
  }
  return project.link("node_modules/assertsite", repository);
}

const applyFix = (text, { range: [start, end], text: newText }) => text.slice(0, start) + newText + text.slice(end);

for (const eslintPackage of ["eslint-9", "eslint"]) {
  const { ESLint } = require(eslintPackage);

  describe(`the plugin in ESLint ${ESLint.version}`, function () {
    this.timeout(120_000);

    /** Runs the command line, and returns each message with the name of its file. */
    async function lint(files) {
      const project = createProject(files, eslintPackage);
      const { stdout, stderr } = await project.node(["node_modules/eslint/bin/eslint.js", "--format", "json"]);
      expect(stderr).to.equal("");
      const messages = JSON.parse(stdout).flatMap(({ filePath, messages: found }) =>
        found.map((message) => ({ file: path.basename(filePath), ...message })),
      );
      return { project, messages };
    }

    /** One instance of ESLint that lints unsaved text, as in an editor. */
    function createEditor(files, ...configs) {
      const project = new Project({ "package.json": {}, ...files });
      const overrideConfig = [assertsite.configs.recommended, ...configs];
      const eslint = new ESLint({ cwd: project.root, overrideConfigFile: true, overrideConfig });
      const messagesOf = async (text, filePath = "a.js") => (await eslint.lintText(text, { filePath }))[0].messages;
      const rulesOf = async (...args) => (await messagesOf(...args)).map(({ ruleId }) => ruleId);
      return { project, messagesOf, rulesOf };
    }

    it("reports what `assertsite check` reports, except the notice", async () => {
      const { project, messages } = await lint({
        ...filesOf("The ESLint plugin"),
        "a.js": `\uFEFF${IMPORT.trim()} assert("text");\r\nassert(0 < size < 9);\r\nassert(\r\n  queue.shift());`,
        "b.js": `${IMPORT}import { total } from "rows";\nassert(total());\nassert(isOk); // assertsite-keep`,
        "c.js": `${IMPORT}const before = structuredClone(state); update(state); assert(before.size);`,
        "d.js": 'export * from "assertsite";',
        "e.js": 'import assert from "node:assert"; assert(isOk);',
        "f.js": `${IMPORT}// assertsite-ignore side-effect\nassert(queue.shift());`,
      });
      const { diagnostics } = JSON.parse((await project.node([cli, "check", "--json"])).stdout);
      const reported = messages.map(({ ruleId, file, line, column, endLine, endColumn, message }) => {
        return { code: ruleId.replace("assertsite/", ""), file, line, column, endLine, endColumn, message };
      });
      expect(diagnostics).to.have.length(8);
      expect(reported).to.deep.equal(diagnostics.filter(({ code }) => code !== "default-adoption"));
    });

    it("works beside typescript-eslint, and in Vue and Svelte files", async () => {
      const sources = { ...COMPONENTS, "c.ts": `export let size: any;\n\n${EFFECT}` };
      const { messages } = await lint({ ...filesOf("TypeScript, Vue and Svelte"), ...sources });
      expect(messages.map(({ file, line, ruleId }) => `${file}:${line} ${ruleId}`)).to.deep.equal([
        "a.vue:4 assertsite/side-effect",
        "b.svelte:4 assertsite/side-effect",
        "c.ts:1 @typescript-eslint/no-explicit-any",
        "c.ts:4 assertsite/side-effect",
      ]);
      for (const { file, suggestions } of messages.filter(({ line }) => line === 4)) {
        const expected = sources[file].replace("{ assert }", "{ verify }").replace("assert(", "verify(");
        expect(applyFix(sources[file], suggestions[0].fix)).to.equal(expected);
      }
    });

    it("offers suggestions that end the warning, and no automatic fix", async () => {
      const { messagesOf } = createEditor();
      const postcondition = `${IMPORT}const before = structuredClone(state); update(state); assert(before.size);`;
      for (const [text, count] of [
        [EFFECT, 3],
        [postcondition, 1],
      ]) {
        const [{ suggestions, fix }] = await messagesOf(text);
        expect([suggestions.length, fix]).to.deep.equal([count, undefined]);
        for (const suggestion of suggestions)
          expect(await messagesOf(applyFix(text, suggestion.fix))).to.deep.equal([]);
      }
    });

    it("lints the unsaved text, and not the file on disk", async () => {
      const { rulesOf } = createEditor({ "a.js": EFFECT });
      expect(await rulesOf(`${IMPORT}assert(isOk);`)).to.deep.equal([]);
      expect(await rulesOf(`${IMPORT}assert("text");`)).to.deep.equal(["assertsite/always-passes"]);
      expect(await rulesOf(EFFECT, "new/unsaved.js")).to.deep.equal(["assertsite/side-effect"]);
    });

    it("follows a config file that is created, broken and changed", async () => {
      const { project, messagesOf, rulesOf } = createEditor();
      expect(await rulesOf(HELPER_CALL)).to.deep.equal([]);
      project.write({ "assertsite.config.json": ADOPT_HELPER });
      expect(await rulesOf(HELPER_CALL)).to.deep.equal(["assertsite/side-effect"]);

      project.write({ "assertsite.config.json": { adpot: [] } });
      const messages = await messagesOf(HELPER_CALL);
      expect(messages).to.have.length(1);
      expect(messages[0].message).to.include("assertsite.config.json").and.include("adpot");

      project.write({ "assertsite.config.json": { ...ADOPT_HELPER, exclude: ["a.js"] } });
      expect(await rulesOf(HELPER_CALL)).to.deep.equal([]);
    });

    it("gives each package of a monorepo its own options, from a config file or a tsconfig", async () => {
      const plugins = [{ transform: "assertsite/ts-transformer", ...ADOPT_HELPER }];
      const { rulesOf } = createEditor({
        "one/assertsite.config.json": ADOPT_HELPER,
        "two/package.json": {},
        "two/tsconfig.json": { compilerOptions: { plugins } },
      });
      expect(await rulesOf(HELPER_CALL, "one/src/a.js")).to.deep.equal(["assertsite/side-effect"]);
      expect(await rulesOf(HELPER_CALL, "two/src/a.js")).to.deep.equal(["assertsite/side-effect"]);
      expect(await rulesOf(HELPER_CALL, "three/src/a.js")).to.deep.equal([]);
    });

    it("reports a file that only the linter's parser accepts", async () => {
      // This stands for a parser that knows a new operator before assertsite's parser does.
      const parser = { parse: (text, options) => require("espree").parse(text.replace("<=>", "==="), options) };
      const { messagesOf } = createEditor({}, { languageOptions: { parser } });
      const [message, ...others] = await messagesOf(`${IMPORT}assert(a <=> b);`);
      expect(message).to.include({ ruleId: "assertsite/parse-error", line: 2 });
      expect(others).to.deep.equal([]);
    });

    it("leaves alone the code that a processor takes out of another file", async () => {
      const processor = { preprocess: (text) => [{ text, filename: "0.js" }], postprocess: (lists) => lists.flat() };
      const { rulesOf } = createEditor({}, { files: ["**/*.md"], processor }, { rules: { "no-undef": "error" } });
      expect(await rulesOf(EFFECT, "guide.md")).to.deep.equal(["no-undef"]);
    });

    it("fits with typescript-eslint's rules as the manual says", async () => {
      const lintWith = async (conditionOptions) => {
        const rules = {
          "@typescript-eslint/no-unnecessary-condition": ["error", conditionOptions],
          "@typescript-eslint/no-non-null-assertion": "error",
        };
        const { messages } = await lint({
          ...filesOf("With typescript-eslint's rules"),
          "tsconfig.json": { compilerOptions: { strict: true, module: "nodenext", lib: ["es2022"], types: [] } },
          "eslint.config.js": `import assertsite from "assertsite/eslint";
            import typescript from "typescript-eslint";
            const languageOptions = { parserOptions: { projectService: true } };
            const typed = { files: ["**/*.ts"], languageOptions, rules: ${JSON.stringify(rules)} };
            export default [typescript.configs.base, typed, assertsite.configs.recommended];`,
        });
        return messages.map(({ line, ruleId }) => `${line} ${ruleId.replace("@typescript-eslint/", "")}`);
      };
      expect(await lintWith({})).to.deep.equal(["6 no-non-null-assertion"]);
      expect(await lintWith({ checkTypePredicates: true })).to.deep.equal([
        "5 no-unnecessary-condition",
        "6 no-non-null-assertion",
      ]);
    });
  });
}

describe("the plugin", function () {
  this.timeout(120_000);

  it("has the rules that the manual lists", () => {
    const listed = [.../^\| Rule [^]*?\n\n/m.exec(read("docs/lint.md"))[0].matchAll(/^\| `(.+?)`/gm)].map(
      (row) => row[1],
    );
    expect(Object.keys(assertsite.configs.recommended.rules)).to.have.members(
      listed.map((code) => `assertsite/${code}`),
    );
    expect(Object.keys(assertsite.rules)).to.have.members([...listed, "default-adoption"]);
  });

  it("can be loaded with require", () => {
    expect(createRequire(import.meta.url)("assertsite/eslint")).to.equal(assertsite);
  });

  it("has types that ESLint's own accept", async () => {
    const project = createProject({
      "eslint.config.ts": `import assertsite from "assertsite/eslint";
        import { defineConfig } from "eslint/config";
        export default defineConfig(assertsite.configs.recommended, { plugins: { assertsite } });`,
    });
    const flags = ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext"];
    const { output, status } = await project.node(["node_modules/typescript/bin/tsc", ...flags, "eslint.config.ts"]);
    expect([status, output]).to.deep.equal([0, ""]);
  });
});

describe("the plugin in oxlint", function () {
  this.timeout(120_000);

  async function lint(files, ...flags) {
    const project = createProject({ ...filesOf("oxlint"), ...files });
    const args = ["node_modules/oxlint/bin/oxlint", "--format", "json", ...flags, ...Object.keys(files)];
    const { stdout, output } = await project.node(args);
    expect(stdout, output).to.match(/^{/);
    const reports = JSON.parse(stdout).diagnostics.map(
      ({ filename, labels, code, message }) => `${filename}:${labels[0]?.span.line} ${code ?? message}`,
    );
    return { project, reports: reports.sort() };
  }

  it("reports the problems of each file", async () => {
    const { reports } = await lint({
      "a.js": EFFECT,
      "b.ts": `${IMPORT}\nassert("é" as string);`,
      "c.js": "export let a = 1;",
    });
    expect(reports).to.deep.equal(["a.js:2 assertsite(side-effect)", "b.ts:3 assertsite(always-passes)"]);
  });

  it("applies the first suggestion with --fix-suggestions", async () => {
    const { project } = await lint({ "a.js": `// é\n${EFFECT}` }, "--fix-suggestions");
    expect(project.read("a.js")).to.equal('// é\nimport { verify } from "assertsite";\nverify(queue.shift());\n');
  });

  it("reports the problems in the scripts of components", async () => {
    const { reports } = await lint(COMPONENTS);
    expect(reports).to.deep.equal(["a.vue:4 assertsite(side-effect)", "b.svelte:4 assertsite(side-effect)"]);
  });

  it("allows for a template that it cannot see", async () => {
    const script = `${EFFECT}const before = structuredClone(state); update(state); assert(before.size);`;
    const { reports } = await lint({ "a.vue": `<template>{{ before }}</template><script setup>${script}</script>` });
    expect(reports).to.deep.equal(["a.vue:2 assertsite(side-effect)"]);

    const files = { "a.vue": `<template>{{ assert(isOk) }}</template><script setup>${EFFECT}</script>` };
    const { project } = await lint(files, "--fix-suggestions");
    expect(project.read("a.vue")).to.include('import { assert, verify } from "assertsite";\nverify(queue.shift());');
  });
});
