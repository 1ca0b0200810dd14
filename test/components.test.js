// Tests which text of a component counts as a script or as template code. test/frameworks runs the real compilers.
import { transform } from "assertsite/transform";
import { expect } from "chai";
import { sitesIn, withBabel, withTypeScript } from "./support/integrations.js";

const IMPORT = 'import { assert } from "assertsite";';
const REAL = `${IMPORT} assert(real);`;
const DECOY = "import { fail } from 'assertsite'; fail(decoy);";

function release(filename, source, options) {
  const { code = source, warnings = [] } = transform(source, { filename, mode: "release", ...options }) ?? {};
  return { code, warnings: warnings.map(({ line, column, message }) => `${line}:${column}: ${message}`) };
}

describe("the scripts of a component", () => {
  const script = `<script>${REAL}</script>`;
  const decoy = `<script>${DECOY}</script>`;
  const SOURCES = {
    "a.vue": [
      `<!-- ${decoy} -->${script}`,
      `<template><p title="${decoy}" :a="b > c">{{ "${decoy}" }}</p></template>${script}`,
      `<template><template v-if="a"><br><li>a</template><textarea><script></textarea></template>${script}`,
      `<template><code v-pre>{{</code></template>${script}<!-- }} -->`,
      `<template lang="pug">p <script> {{ <template></template>${script}`,
      `<docs>${decoy}</docs><style>a::after { content: "${decoy}" }</style>${script}`,
      `<script setup lang="ts" generic="T extends Array<string>">${REAL} const a = <T>b;</script\n>`,
      `<script src="./other.js" /><script lang=tsx>${REAL} const a = <p>it's</p>;</script>`,
      `<script>const a = 1 // the end</script><script setup>${REAL}</script>`,
    ],
    "a.svelte": [
      `<!-- ${decoy} -->{"${decoy}"}{@html \`\${"}"}${decoy}\`}${script}`,
      `{#if a < b}<p>it's {/}'/.test(a)}{:else}<input>{/if}${script}`,
      `<ul><li>a<li>b</ul><a href="{a ? "'" : '>'}" {...b} on:click={() => c > d}>a</a>${script}`,
      `<p // it's\n/* > */ a={b /* } */}>{a / b}/</p><Br />${script}`,
      `<svelte:head><script type="application/ld+json">{ "a": "${DECOY}" }</script></svelte:head>${script}`,
      `<script lang="ts" generics="T extends { a: Array<1> }">${REAL}</script>`,
    ],
    "a.astro": [
      `---\nconst a = \`\n---\n\`, b = "---", c = /---/; // ---\n/*\n---\n*/ const d = "${decoy}";\n${REAL}\n---\n<hr>`,
      `\n---${REAL}---`,
      `<p>a</p>\n---\n${DECOY}\n---\n${script}`,
      `{list.map((a) => <p>it's http://a {a < 1 && <><br></>}</p>)}{"${decoy}"}${script}`,
      `{shown && ${script}}`,
      `<pre is:raw>{ ${decoy}</pre><math>{</math><a b=\`>${decoy}\` /><script type="module">${REAL}</script>`,
    ],
  };

  for (const [name, sources] of Object.entries(SOURCES)) {
    for (const source of sources) {
      it(`${name}: ${JSON.stringify(source.replaceAll(DECOY, "…").replace(REAL, "…"))}`, () => {
        const { code, warnings } = release(name, source);
        const squeezed = (text) => text.replace(/[ ;]/g, "");
        expect(squeezed(code)).to.equal(squeezed(source.replace(REAL, "")));
        expect(warnings).to.deep.equal([]);
      });
    }
  }

  for (const [name, source, cause] of [
    ["a.svelte", `<svelte:head>\n<script type="module">${REAL}</script></svelte:head>`, "not bundled"],
    ["a.svelte", `{#if a}\n${script}{/if}`, "not bundled"],
    ["a.astro", `\n<script is:inline type="module">${REAL}</script>`, "not bundled"],
    ["a.astro", `\n<script define:vars={{ a }}>${REAL}</script>`, "not bundled"],
    ["a.astro", `<svg>\n${script}</svg>`, "not bundled"],
    ["a.vue", `<script lang="coffee">\n${IMPORT}\nassert real</script>`, "this language"],
    ["a.mdx", `\n${REAL}`, "this kind of file"],
  ]) {
    it(`${name}: warns of ${JSON.stringify(source.replace(REAL, "…"))}`, () => {
      const { code, warnings } = release(name, source);
      expect(code).to.equal(source);
      expect(warnings).to.have.length(1);
      expect(warnings[0]).to.match(/^2:/).and.include(cause);
    });
  }

  for (const [name, source] of [
    ["a.svelte", `{() => { if (a) /[{]/.test(b) }}\n${script}`],
    ["a.svelte", `<script module>${REAL}</script>{() => { if (a) /[{]/.test(b) }}\n<script>${DECOY}</script>`],
    ["a.svelte", `<script>const a = 1;</script><!--\nit's ${script}`],
    ["a.astro", `<br>\n---${REAL}---`],
    ["a.vue", `<template>\n<!-- ${script} --></template>`],
  ]) {
    it(`${name}: warns about an import outside the scripts that it finds, in ${JSON.stringify(source.replace(REAL, "…"))}`, () => {
      for (const mode of ["debug", "release"]) {
        const warnings = release(name, source, { mode }).warnings.filter((text) =>
          text.includes("No script block was found"),
        );
        expect(warnings, mode).to.have.length(1);
        expect(warnings[0]).to.match(/^2:/);
      }
      expect(release(name, source, { exclude: [name] }).warnings).to.deep.equal([]);
    });
  }

  it("gives identical calls in 300 scripts their own ids and lines", () => {
    const sites = sitesIn([transform(`${script}\n`.repeat(300), { filename: "a.astro" })]);
    expect(new Set(sites.map(({ id }) => id)).size).to.equal(300);
    expect(sites.map(({ line }) => line)).to.deep.equal(Array.from(sites.keys(), (index) => index + 1));
  });

  it("reports a syntax error at its position in the whole file", () => {
    expect(() => release("a.vue", `<template>\n</template><script>${IMPORT} const = 1</script>`)).to.throw(
      "a.vue:2:63: The file cannot be parsed",
    );
  });

  it("leaves a truncated file for its compiler to report", () => {
    for (const name of Object.keys(SOURCES)) {
      for (const end of ["<a b='", "<a b={`${", "{{", "<!--", "<a b=", "</", "<style>", "{a && <p>", "<a /", "{`\\"]) {
        expect(release(name, script + end).code, end).to.equal(`<script> ;</script>${end}`);
      }
    }
  });

  it("keeps a TypeScript import whose last use was removed, even before a closing comment", () => {
    const source = `<script lang="ts">${IMPORT} import { ready } from "./boot"; assert(ready) // end</script>`;
    const script = />([^]*)<\//.exec(release("a.vue", source).code)[1];
    expect(withTypeScript(script, "a.ts", null).code).to.include('from "./boot"');
  });

  it("keeps every line at its line number", () => {
    const source = `<script lang="ts">\n${IMPORT}\nimport { check } from "./a";\nassert(\ncheck,\n);\n</script>\n<p>end</p>`;
    for (const mode of ["debug", "release"]) {
      expect(transform(source, { filename: "a.svelte", mode }).code.split("\n")[7]).to.equal("<p>end</p>");
    }
  });
});

describe("two scripts of one component", () => {
  const both = (first, second) => release("a.vue", `<script>${first}</script><script setup>${second}</script>`);

  it("share their imports, in either direction", () => {
    for (const result of [both(REAL, "assert(real)"), both("assert(real)", REAL), both(REAL, REAL)]) {
      expect(result.code).not.to.match(/assert|real/);
      expect(result.warnings).to.deep.equal([]);
    }
  });

  it("leave alone a function that shadows the import", () => {
    const own = "const assert = (a) => a; assert(mine);";
    const { code, warnings } = both(REAL, own);
    expect(code).to.include(own).and.not.include("real");
    expect(warnings).to.deep.equal([]);
  });

  it("keep an import whose use in the other script cannot be followed, and warn", () => {
    const { code, warnings } = both(`${REAL} verify(a);`, 'import { assert, verify } from "assertsite"; assert(real);');
    expect(code)
      .to.match(/import \{\s*verify \}/)
      .and.not.include("real");
    expect(warnings.join()).to.include("The other script block uses `verify`");
  });
});

describe("a template", () => {
  const IMPORTS = 'import { assert, DEBUG, AssertionError } from "assertsite"; assert(real);';
  const wrap = (name, markup) =>
    name === "a.astro" ? `---\n${IMPORTS} ---\n${markup}` : `<script>\n${IMPORTS}</script>\n${markup}`;

  for (const [name, markup, used] of [
    ["a.vue", "<template>{{ assert(a) }}</template>", "assert"],
    ["a.vue", '<template><a @click="list.map(assert)" /></template>', "assert"],
    ["a.vue", '<template><a v-if="DEBUG" /></template>', "DEBUG"],
    ["a.vue", '<template><a :[assert(b)]="c" /></template>', "assert"],
    ["a.vue", "<template><a :assert /></template>", "assert"],
    ["a.vue", '<template lang="pug">p {{ assert(a) }}</template>', "assert"],
    ["a.vue", '<template lang="pug">p(:a="b()" :c="assert(d)")</template>', "assert"],
    ["a.svelte", "{`'${assert(a)}'`}", "assert"],
    ["a.vue", "<style>a { opacity: v-bind('DEBUG ? 1 : 0') }</style>", "DEBUG"],
    ["a.svelte", "{#if a ? DEBUG : b}a{/if}", "DEBUG"],
    ["a.svelte", '<a class="b {assert(c)}">a</a>', "assert"],
    ["a.astro", "{list.map((a) => <p>it's {assert(a)} isn't</p>)}", "assert"],
  ]) {
    it(`${name}: keeps what ${markup} uses, and warns`, () => {
      const { code, warnings } = release(name, wrap(name, markup));
      expect(/import \{(.*)\} from/.exec(code)[1].replace(/\W/g, "")).to.equal(used);
      expect(code).to.include(markup).and.not.include("real");
      expect(warnings).to.have.length(1);
      expect(warnings[0]).to.include(`3:${markup.indexOf(used) + 1}: \`${used}\` is used in the template`);
    });
  }

  it("silently keeps an import that is not a check", () => {
    const { code, warnings } = release("a.svelte", wrap("a.svelte", "{error instanceof AssertionError}"));
    expect(code).to.match(/import \{\s*AssertionError \}/);
    expect(warnings).to.deep.equal([]);
  });

  it("keeps every import for a template in another file", () => {
    expect(release("a.vue", wrap("a.vue", '<template src="./a.html" />')).code).to.include("assert, DEBUG");
  });

  it("does not mistake prose, a string, a key or a property for a use", () => {
    const prose = release("a.svelte", wrap("a.svelte", '<p class="assert">We assert, {a} DEBUG</p>'));
    expect(prose.code).not.to.include("import");
    const code = release("a.svelte", wrap("a.svelte", '{f("assert", a.assert, { DEBUG: 1 })}<!-- {assert(a)} -->'));
    expect([...prose.warnings, ...code.warnings]).to.deep.equal([]);
  });

  it("warns of an adopted console.assert, which has no import", () => {
    const { warnings } = release("a.svelte", "<p>{console.assert(a)}</p>", { adopt: ["console.assert"] });
    expect(warnings.join()).to.include("1:5: `console.assert` is used in the template");
  });

  it("gets no warning in a debug build", () => {
    expect(transform(wrap("a.svelte", "{assert(a)}"), { filename: "a.svelte" }).warnings).to.deep.equal([]);
  });
});

it("Babel warns that the sites in an already compiled component are wrong", () => {
  expect(withBabel(REAL, "a.vue", {}).warnings.join()).to.include(
    "sees this component only after it has been compiled",
  );
  expect(withBabel(REAL, "a.vue", { mode: "release" }).warnings).to.deep.equal([]);
});
