// Transformed components, compiled by each framework's own compiler and rendered on the server.
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { transform } from "assertsite/transform";
import { expect } from "chai";
import { install } from "../../scripts/install.js";
import { withTypeScript } from "../support/integrations.js";
import { Project, repository } from "../support/project.js";

const IMPORT = 'import { assert, defined, verify } from "assertsite";';

describe("the frameworks' compilers", function () {
  this.timeout(120_000);
  let project, load;
  let count = 0;

  before(() => {
    const modules = install(path.join(repository, "test/frameworks/components"));
    load = createRequire(path.join(modules, "any.js"));
    project = new Project({
      "check.mjs": "export const check = (a, b) => { if (a !== b) throw new Error(`${a}, ${b}`); };",
    });
    for (const name of ["vue", "svelte"]) project.link(`node_modules/${name}`, path.join(modules, name));
  });

  function run(code) {
    const name = `${++count}.mjs`;
    return import(pathToFileURL(project.write({ [name]: code }).path(name)));
  }

  function transformed(source, name, mode) {
    const adopt = [{ module: "./check.mjs", names: ["check"] }];
    const { code, warnings } = transform(source, { filename: project.path(name), root: project.root, mode, adopt });
    expect(warnings).to.deep.equal([]);
    return code;
  }

  /** Each gives the text that a component renders. */
  const RENDER = {
    async vue(source) {
      const { compileScript, parse } = load("vue/compiler-sfc");
      const { content } = compileScript(parse(source).descriptor, { id: "a", inlineTemplate: true });
      const { default: component } = await run(withTypeScript(content, "a.ts", null).code);
      return load("vue/server-renderer").renderToString(load("vue").createSSRApp(component));
    },
    async svelte(source) {
      const { compile } = load("svelte/compiler");
      compile(source, { generate: "client", dev: true });
      const { default: component } = await run(compile(source, { generate: "server" }).js.code);
      const { render } = await run('export { render } from "svelte/server";');
      return render(component).body;
    },
    /** Astro 6 and before. Only the frontmatter runs. */
    async astro(source) {
      project.write({
        "astro.mjs": `export const createComponent = (run) => run, render = String.raw, maybeRenderHead = () => "", createMetadata = () => {};
          export const Fragment = 0, createAstro = 0, renderComponent = 0, renderHead = 0, unescapeHTML = 0, renderSlot = 0, mergeSlots = 0,
            addAttribute = 0, spreadAttributes = 0, defineStyleVars = 0, defineScriptVars = 0, renderTransition = 0, createTransitionScope = 0, renderScript = 0;`,
      });
      const { code } = await load("@astrojs/compiler").transform(source, { internalURL: "./astro.mjs" });
      return (await run(code)).default();
    },
  };

  const textOf = async (framework, source) => (await RENDER[framework](source)).replace(/<!--.*?-->|<.*?>|\s/g, "");

  const vue = (code, shown) =>
    `<script setup lang="ts">${IMPORT}\n${code}\n</script><template>{{ ${shown} }}</template>`;
  const svelte = (code, shown) => `<script>${IMPORT}\n${code}\n</script>{${shown}}`;

  for (const [framework, source, text] of [
    ["vue", vue("const box = { a: 1 }; defineExpose({ input: defined(box.a) })", "box.a"), "1"],
    ["vue", vue("defineExpose({ input: defined(await 1) }); const a = 2", "a"), "2"],
    ["vue", vue("defineProps({ a: { default: defined(Math.abs(3)) } })", "a"), "3"],
    ["vue", vue("withDefaults(defineProps<{ a?: number }>(), { a: defined(Math.abs(4)) })", "a"), "4"],
    ["vue", vue("defineEmits(defined(Array.of('a')))", "$options.emits[0]"), "a"],
    ["vue", vue("defineOptions({ name: defined(String(5)) }) satisfies void", "$options.name"), "5"],
    ["vue", vue("defineModel({ default: verify(Math.abs(6)) })", "modelValue"), "6"],
    ["svelte", svelte("let a = $state({ b: 1 }); $inspect(defined(a.b)).with(defined(Math.abs));", "a.b"), "1"],
    ["svelte", svelte("let { a = $bindable(defined(Math.abs(2))) } = $props(); $effect(defined(Math.abs));", "a"), "2"],
    [
      "svelte",
      svelte("function f(a) { $inspect.trace(defined(a.b)); assert(a.b.length); return a.b; }", "f({ b: 'c' })"),
      "c",
    ],
    ["svelte", svelte("function f(a) { $inspect.trace(); assert(a.b > 0); return a.b; }", "f({ b: 3 })"), "3"],
    ["svelte", svelte("verify(!$effect.tracking() && $state.snapshot({ a: 1 }).a);", "4"), "4"],
    ["svelte", svelte("class A { constructor(a) { this.b = $state(defined(a.b)); } }", "new A({ b: 5 }).b"), "5"],
    [
      "svelte",
      svelte(
        'import { check } from "./check.mjs"; function f(a) { const b = $derived(defined(a.b) + 1); check(a.c, b + 0); return b; }',
        "f({ b: 5, c: 6 })",
      ),
      "6",
    ],
  ]) {
    it(`${framework}: ${source.split("\n")[1]}`, async () => {
      expect(await textOf(framework, source)).to.equal(text);
      for (const mode of ["debug", "release"])
        expect(await textOf(framework, transformed(source, `a.${framework}`, mode)), mode).to.equal(text);
    });
  }

  const FAILING = `${IMPORT} const a = "b"; assert(a.length > 1);`;
  const after = (markup) => ["svelte", markup, `${markup}<script>${FAILING}</script>{a}`];
  const below = (lead) => ["astro", lead, `${lead}\n---\n${FAILING}\n---\n<p>{a}</p>`];

  for (const [framework, lead, source] of [
    after("{#if /[{]/.test(a)}{:else if /'{/.test(a)}{/if}"),
    after("{#each /[{]/.exec(a) ?? [] as c}{@const d = /{/}{/each}{@html /{/.test(a)}"),
    after("<p>one<p>two</p>"),
    after("<p>one<div>two</div><li>a<li>b</li><dt>c<dd>d</dd>"),
    below("<!-- comment -->"),
    below("<!-- --- <p> {a} --><!-- b -->\n<!doctype html>"),
  ]) {
    it(`${framework}: the script after ${JSON.stringify(lead)}`, async () => {
      const built = (mode) => textOf(framework, transformed(source, `a.${framework}`, mode));
      const { failure } = await built("debug").catch((error) => error);
      expect(failure.site).to.include({ file: `a.${framework}`, expression: "a.length > 1" });
      expect(await built("release")).to.match(/b$/);
    });
  }
});
