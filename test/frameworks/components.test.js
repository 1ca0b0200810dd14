// The recipes of docs/setup/components.md, through the real compilers and in Chromium.
import fs from "node:fs";
import path from "node:path";
import { AnyMap, originalPositionFor, sourceContentFor } from "@jridgewell/trace-mapping";
import { expect } from "chai";
import { install } from "../../scripts/install.js";
import { launchChromium } from "../browser/chromium.js";
import { cli, Project, repository } from "../support/project.js";
import { recipeFor } from "../support/recipes.js";
import { expectNotJudged, expectRecipeScan } from "../support/scan.js";
import { withoutPlugin } from "./check.js";
import { ASTRO, failuresIn, SVELTE, VUE } from "./components/samples.js";
import { withNode24 } from "./node-24.js";

const TOOLS = {
  Vue: { files: VUE, text: "8,false,true|1,1|both|options|external", flags: "--sourcemap" },
  "Vue with webpack": { files: VUE, text: "8,false,true|1,1|both|options|external", flags: "--devtool source-map" },
  Svelte: { files: SVELTE, text: "8,false,2,false|false,4,6", flags: "--sourcemap" },
  Astro: { files: ASTRO, text: "8,false", flags: "", page: "page/" },
};

const LOCAL = "--host 127.0.0.1 --port 0";

describe("components", function () {
  this.timeout(300_000);
  let browser, modules, env, server;

  before(async () => {
    modules = install(path.join(repository, "test/frameworks/components"));
    env = { ...(await withNode24()), ASTRO_TELEMETRY_DISABLED: "1" };
    browser = await launchChromium();
  });
  afterEach(() => server?.child.kill());
  after(() => browser?.close());

  /** The package is copied, as an install would, since tools treat a linked one as the project's own source. */
  function createProject(files) {
    const project = new Project(files, { linked: false });
    for (const name of fs.readdirSync(modules)) project.link(`node_modules/${name}`, path.join(modules, name));
    for (const name of ["dist", "package.json"]) project.copy(name, `node_modules/assertsite/${name}`);
    return project.link("node_modules/assertsite/node_modules", path.join(repository, "node_modules"));
  }

  const start = (project, command) => project.start("sh", ["-c", `exec ${command.replace("npx ", "")}`], { env });

  async function succeed(project, command) {
    const { status, output } = await start(project, command).done;
    expect(status, output).to.equal(0);
    return output;
  }

  /** Opens a page, and gives its paragraphs and all that it printed. With `folder`, files come from there. */
  async function visit(url, folder) {
    const page = await browser.newPage();
    const printed = [];
    page.on("console", (message) => printed.push(message.text()));
    page.on("pageerror", (error) => printed.push(`UNCAUGHT ${error.stack}`));
    if (folder) {
      await page.route("**", (route) => {
        const file = path.join(folder, new URL(route.request().url()).pathname.replace(/\/$/, "/index.html"));
        return route.fulfill(fs.existsSync(file) ? { path: file } : { status: 404 });
      });
    }
    await page.goto(url);
    // Unlike a locator's query, this outlasts the reload that a dev server may ask for as it starts.
    const paragraphs = () => [...document.querySelectorAll("main p")].map(({ textContent }) => textContent).join("|");
    const text = await page.waitForFunction(paragraphs).then((handle) => handle.jsonValue());
    await page.close();
    expect(printed.join("\n")).not.to.match(/UNCAUGHT|\[Vue warn|\[svelte\]/);
    return { text, printed: printed.join("\n") };
  }

  const failuresPrinted = (output) => [...output.matchAll(/FAILED (\{.*\})/g)].map(([, json]) => JSON.parse(json));

  function expectFailures(output, expected) {
    const failures = failuresPrinted(output);
    const placeOf = ({ file, line, column, message }) => `${file}:${line}:${column} ${message}`;
    expect([...new Set(failures.map(placeOf))], output).to.have.members(expected.map(placeOf));
    for (const { expression, values } of failures) {
      expect({ expression, values }).to.deep.equal({ expression: "n > 1", values: [{ expression: "n", value: 1 }] });
    }
  }

  /** The commands know each site under the id that it failed with, and no two sites share one. */
  async function expectListed(project, failures) {
    if (failures.length === 0) return;
    const { sites } = JSON.parse((await project.node([cli, "list", "--json", "src"])).stdout);
    expect(new Set(sites.map(({ id }) => id)).size).to.equal(sites.length);
    for (const { id, file, line, column } of failures) {
      expect(sites.find((site) => site.id === id)).to.include({ file, line, column });
    }
    const [{ id, file, line }] = failures;
    expect((await project.node([cli, "explain", id])).stdout).to.include(`${file}:${line}:`);
  }

  /** Each mark in the code maps to its own line and column, in the user's own text. */
  function expectMarks(code, map, files) {
    const traced = new AnyMap(map);
    const marks = code.split("\n").flatMap((text, index) =>
      [...text.matchAll(/["`](mark of \w+)/g)].map((match) => ({
        line: index + 1,
        column: match.index,
        mark: match[1],
      })),
    );
    for (const { mark, ...place } of marks) {
      const { source, line, column } = originalPositionFor(traced, place);
      const [name, text] = Object.entries(files).find(([, content]) => String(content).includes(mark));
      expect(decodeURI(source), mark).to.include(path.basename(name));
      const original = text.split("\n")[line - 1];
      expect(original).to.include(mark);
      // Svelte's plugin has an earlier plugin's map applied twice, which leaves only the line right.
      if (!name.endsWith(".svelte")) expect(column, mark).to.equal(original.indexOf(`"${mark}`));
      expect(sourceContentFor(traced, source).replace("\uFEFF", ""), mark).to.equal(text.replace("\uFEFF", ""));
    }
    return marks.length;
  }

  const builtFiles = (project, pattern) =>
    fs
      .readdirSync(project.path("dist"), { recursive: true })
      .filter((name) => pattern.test(name))
      .map((name) => `dist/${name}`);

  for (const [title, { files, text, flags, page = "" }] of Object.entries(TOOLS)) {
    const recipe = recipeFor(title);
    const expected = failuresIn(files);
    // Vue calls a prop's validator only in its own development build.
    const built = title === "Vue" ? expected.filter(({ message }) => message !== "!validator") : expected;

    const RUNS = {
      async serve(project, command) {
        server = start(project, `${command} ${LOCAL}`);
        let output = "";
        server.child.stdout.on("data", (more) => (output += more));
        const [url] = await server.until(/http:\/\/127\.0\.0\.1:\d+\//);
        const seen = await visit(url + page);
        expect(seen.text).to.equal(text);
        expectFailures(`${output}\n${seen.printed}`, expected);
        for (const name of Object.keys(files).filter((name) => /(App|Macros|Legacy)\./.test(name))) {
          const code = await (await fetch(url + name)).text();
          const map = Buffer.from(/base64,(\S+)\s*$/.exec(code)[1], "base64").toString();
          expect(expectMarks(code, map, files)).to.equal(1);
        }
      },
      async test(project, command) {
        const output = await succeed(project, command);
        const paragraphs = [...output.replace(/<!--.*?-->/g, "").matchAll(/<p>(.*?)<\/p>/g)];
        expect(paragraphs.map((match) => match[1]).join("|")).to.equal(text);
        expectFailures(output, expected);
      },
      async debug(project, command) {
        await build(project, command, built);
        await expectRecipeScan(project, "debug", recipe);
      },
      async release(project, command) {
        await build(project, command, []);
        const code = builtFiles(project, /\.(js|html)$/).map((name) => project.read(name));
        for (const { message } of expected) expect(code.join().includes(message), message).to.equal(false);
        await expectRecipeScan(project, "release", recipe);
      },
    };

    async function build(project, command, failures) {
      const output = await succeed(project, `${command} ${flags}`);
      expect(output).not.to.match(/assertsite[:\]]/);
      if (title.includes("webpack")) project.write({ "dist/index.html": files["index.html"].replace("/src", "") });
      const seen = await visit(`http://127.0.0.1/${page}`, project.path("dist"));
      expect(seen.text).to.equal(text);
      expectFailures(`${output}\n${seen.printed}`, failures);
      await expectListed(project, failuresPrinted(`${output}\n${seen.printed}`));
      if (!flags) return;
      const [script] = builtFiles(project, /\.js$/);
      expect(expectMarks(project.read(script), project.read(`${script}.map`), files)).to.equal(2);
    }

    for (const { command, kind } of recipe.commands) {
      it(`${title}: ${kind}`, () => RUNS[kind](createProject({ ...files, ...recipe.files }), command));
    }

    it(`${title}: without the plugin`, async () => {
      const project = createProject({ ...files, ...withoutPlugin(recipe.files) });
      await succeed(project, `${recipe.commands.find(({ kind }) => kind === "release").command} ${flags}`);
      await expectRecipeScan(project, "untransformed", recipe);
    });

    if (title !== "Astro") {
      it(`${title}: with the plugins in the other order`, () => {
        const [[name, config]] = Object.entries(recipe.files);
        const swapped = config.replace(/plugins: \[(.*), assertsite\(\)\]/, "plugins: [assertsite(), $1]");
        expect(swapped).not.to.equal(config);
        const { command } = recipe.commands.find(({ kind }) => kind === "debug");
        return RUNS.debug(createProject({ ...files, [name]: swapped }), command);
      });
    }
  }

  const projectFor = (title, more) => createProject({ ...TOOLS[title].files, ...recipeFor(title).files, ...more });

  it("Svelte: comes before a preprocessor that moves lines", async () => {
    const config = `import { vitePreprocess } from "@sveltejs/vite-plugin-svelte";
      export default { preprocess: vitePreprocess({ script: true }) };`;
    const output = await succeed(projectFor("Svelte", { "svelte.config.js": config }), "vitest run");
    expectFailures(output, failuresIn(SVELTE));
  });

  for (const [title, name, tag] of [
    ["Vue", "App.vue", "<script setup lang='ts'>"],
    ["Svelte", "App.svelte", "<script lang='ts'>"],
  ]) {
    const component = (code) =>
      `<!-- One -->\n${tag}\n  import { assert } from "assertsite";\n  const list: number[] = [1];\n  ${code}\n</script>`;

    it(`${title}: the stack of a failure points to its line`, async () => {
      const files = { "src/listener.js": "", [`src/${name}`]: component("assert(\n    list.length > 1,\n  );") };
      const { output } = await start(projectFor(title, files), "vitest run").done;
      expect(output).to.match(new RegExp(`❯ .*src/${name}:5:`));
    });
  }

  it("Astro: the stack of a failure points to its line", async () => {
    const project = projectFor("Astro", {
      "src/pages/index.astro": '---\nimport { assert } from "assertsite";\n\nassert(Astro.props.n > 1);\n---\n<p />',
    });
    server = start(project, `astro dev ${LOCAL}`);
    await fetch((await server.until(/http:\/\/127\.0\.0\.1:\d+\//))[0]);
    expect((await server.until(/ at .*index\.astro:(\d+):/))[1]).to.equal("4");
  });

  it("Vue: an assert in a template still checks in a release build, which warns of it", async () => {
    const project = projectFor("Vue", {
      "src/App.vue": `<script setup lang="ts">import { assert, verify } from "assertsite"; assert(1 > 2, "gone");</script>
<template><p>{{ verify(1 > 2, "stays") }}</p></template>`,
    });
    expect(await succeed(project, "vite build")).to.include("src/App.vue:2:17: `verify` is used in the template");
    const { printed } = await visit("http://127.0.0.1/", project.path("dist"));
    expect(failuresPrinted(printed).map(({ message }) => message)).to.deep.equal(["stays"]);
    await expectNotJudged(project, /`verify` is used in the template/);
  });

  it("Vue: audit finds an assert that a test needs, and fixes it", async () => {
    const project = createProject({
      "package.json": { type: "module" },
      ...recipeFor("Vue").files,
      "src/Price.vue": `<template><p /></template>
<script setup lang="ts">
import { assert } from "assertsite";
const { cents } = defineProps<{ cents: number }>();
assert(cents >= 0, "negative");
</script>`,
      "price.test.js": `import { expect, it } from "vitest";
        import Price from "./src/Price.vue";
        import { createSSRApp } from "vue";
        import { renderToString } from "vue/server-renderer";
        it("refuses", () => expect(renderToString(createSSRApp(Price, { cents: -1 }))).rejects.toThrow("negative"));`,
    });
    const { sites } = JSON.parse((await start(project, `node ${cli} audit --fix --json -- vitest run`).done).stdout);
    expect(sites).to.have.length(1);
    expect(sites[0]).to.include({ file: "src/Price.vue", line: 5, finding: "throw" });
    expect(project.read("src/Price.vue")).to.include('\ninvariant(cents >= 0, "negative");\n</script>');
  });
});
